"""LaTeX."""

import re
import unicodedata
from collections.abc import Callable

from eigenword.markup.inline import Inline, between, code, comment, drop, escaped, keep, opaque, reads_as
from eigenword.markup.latex import names
from eigenword.markup.latex.definitions import own_code_names
from eigenword.markup.latex.listings import is_listing, names_a_language
from eigenword.markup.limits import check_nesting
from eigenword.markup.scanner import Scanner

_COMMENT = r"%[^\n]*+"
_VERBATIM = r"(?:verb\*?|(?:Verb|lstinline)(?:\[[^\[\]]*+\])?|mint(?:inline)?(?:\[[^\[\]]*+\])?\{\w++\})"
_BRACES = re.compile(rf"\\(?:url|href)\{{[^{{}}\n]*+\}}|\\verb\*?([^\w\s]).{{0,200}}?\1|\\.|{_COMMENT}|[{{}}]")
_OPTION = re.compile(r"\*|\[(?:[^\[\]]|\[[^\[\]]*+\])*+\]|<[\d+,.|@ -]++>")
_BEFORE_ARGUMENT = re.compile(rf"[ \t]*+(?:(?:{_COMMENT})?\n[ \t]*+)?(?=\{{)")
_URL_ARGUMENT = re.compile(r"\{[^{}\n]*+\}")
_SENTENCE_LIKE = re.compile(r"[^{}=]{0,80}?(?:\b[^\W\d_]{1,30}+,?\s){3}")
_IN_PREAMBLE = re.compile(rf"\\(?:title\{{([^{{}}\\$%~]++)\}}|begin\{{(?:document|abstract)\}}|.)|{_COMMENT}")
_BEGIN_DOCUMENT = re.compile(r"\\begin\{document\}")
_END_IF = re.compile(r"\\(?:fi|else)\b")
_END_OF_CHUNK = re.compile(r"^@", re.MULTILINE)
_END_OF_CODE = re.compile(rf"\\end\{{{names.NAMED_LIKE_CODE}\*?\}}")
_QUOTE_END = re.compile(rf"\\end ?\{{(?:{'|'.join(sorted(names.QUOTES))})\*?\}}")
_EDGE_OF_ENVIRONMENT = re.compile(r"\\(?:begin|end) ?\{|\Z")
_INITIAL = re.compile(r"(?<=\{)[^\W\d_a-z][^\W\d_]?\}\Z")
_FINAL_MARK = re.compile(
    r"(?<![\\!])(?<!\\right)([.,;])(?:\s|\\[\\,;]|\\nonumber|\\label\{[^{}]*\}|\\end\{[\w*]+\}|\\\]|\$\$)*\Z"
)


class LatexScanner(Scanner):
    carried = ("in_preamble", "own_code", "expects_listing")
    expects_listing: bool | None = None
    """In an unknown environment, whether its arguments name a programming language. Elsewhere None."""
    own_code: frozenset[str] = frozenset()
    """The environments for code that the document has defined, and its commands for code with their backslash."""
    in_preamble = False

    def read_block(self) -> None:
        self._closers: dict[int, int] | None = None
        self._on_closing: dict[int, Callable[[], None]] = {}
        self._is_table = "&" in self.block
        self.own_code = own_code_names(self.block, self.own_code)
        skip = self._skip_preamble if self.in_preamble else self._skip_listing
        self.inline.scan(self, self.block, skip(self.position))

    def _skip_listing(self, position: int) -> int:
        """Each paragraph of an unknown environment is judged by itself, so that code does not hide prose after it."""
        if self.expects_listing is None:
            return position
        edge = _EDGE_OF_ENVIRONMENT.search(self.block, position)
        assert edge
        return edge.start() if is_listing(self.block[position : edge.start()], self.expects_listing) else position

    def _skip_preamble(self, position: int) -> int:
        while match := _IN_PREAMBLE.search(self.block, position):
            position = match.end()
            if match[0].startswith("%"):
                self.comment(match[0], position)
            elif match[0].startswith("\\begin"):
                self.in_preamble = False
                return position
            elif match[1]:
                self.prose.end_passage()
                self.prose.clipped = True
                keep(self, match)
                self._end_clipped()
        return len(self.block)

    def _end_clipped(self) -> None:
        self.prose.end_passage()
        self.prose.clipped = False

    def _closer_of(self, opener: int) -> int | None:
        if self._closers is None:
            self._closers = _closing_braces(self.block, opener)
        return self._closers.get(opener)

    def _after_arguments(self, position: int, most: int = 9, *, until_prose: bool = False) -> int:
        """The end of a command's options and of its first few arguments. An unclosed argument is left to be read."""
        while True:
            if option := _OPTION.match(self.block, position):
                position = option.end()
            elif most and self.block.startswith("{", position):
                closer = self._closer_of(position)
                if closer is None or (until_prose and _SENTENCE_LIKE.match(self.block, position + 1, closer)):
                    return position
                position, most = closer + 1, most - 1
            else:
                return position

    def _command(self, match: re.Match[str]) -> int:
        name, end = match[1], match.end()
        if name in names.CODE_COMMANDS or f"\\{name}" in self.own_code:
            return self._code(match)
        if name in names.DROP_CAPITALS:
            return self._after_arguments(end, 0)
        if name in names.OF_PROSE:
            url = _URL_ARGUMENT.match(self.block, end) if name == "href" else None
            return url.end() if url else self._after_arguments(end, names.OF_PROSE[name])
        if name in names.OF_PASSAGES:
            return self._read_apart(
                self._after_arguments(end, names.OF_PASSAGES[name]), "note" in name or name in ("todo", "thanks")
            )
        if name in names.DECLARATIONS:
            return end
        if name in names.SYMBOLS:
            self.put(*match.span(), names.SYMBOLS[name])
            return end
        if name in names.SILENT:
            return self._after_arguments(end)
        if name in names.BREAKS or name == "item":
            self.prose.end_passage()
            self.prose.clipped = name == "item" or (self.prose.clipped and name != "par")
            end = self._after_arguments(end, 0 if name in ("item", "par") else 9)
            is_unfinished_definition = "new" in name and self.block.startswith("{", end)
            return len(self.block) if is_unfinished_definition else end
        if "cite" in name.lower() or name in names.OPAQUE_COMMANDS:
            argument = _BEFORE_ARGUMENT.match(self.block, end)
            end = self._after_arguments(argument.end() if argument else end)
            self.put(match.start(), end)
            return end
        return self._unknown(match)

    def _code(self, match: re.Match[str]) -> int:
        argument = _BEFORE_ARGUMENT.match(self.block, match.end())
        end = self._after_arguments(argument.end() if argument else match.end())
        literal = self.block[match.end() : end].rpartition("{")[2].rstrip("}")
        self.put_unknown(match.start(), end, literal.replace("\\_", "_").replace("\\-", ""))
        return end

    def _unknown(self, match: re.Match[str]) -> int:
        """A macro of the writer's own is opaque, up to an argument that reads like prose."""
        start = self._after_arguments(match.end(), 0)
        end = self._after_arguments(start, until_prose=True)
        closer = self._closer_of(end) if self.block.startswith("{", end) else None
        if closer is None or end > start:
            self.put_unknown(match.start(), end)
        if closer is not None:
            if end > start and not _INITIAL.search(self.block, max(start, end - 4), end):
                self.put(end, end + 1, " ")
            self.mark_macro(end)
            self._on_closing[closer] = lambda: self._after_unknown(closer)
        return end

    def _after_unknown(self, closer: int) -> None:
        self.mark_macro(closer)
        if self.block.startswith("{", closer + 1) and not self.block.startswith("{}", closer + 1):
            self.put(closer, closer + 1, " ")
            self.put(closer + 1, closer + 2)  # what stands between two arguments on the page is not known
            self.put(closer + 1, closer + 2, " ")

    def _read_apart(self, position: int, is_aside: bool) -> int:
        argument = _BEFORE_ARGUMENT.match(self.block, position)
        closer = self._closer_of(argument.end()) if argument else None
        if closer is not None and is_aside:
            self.prose.begin_aside()
            self._on_closing[closer] = self.prose.end_aside
        else:
            self.prose.end_passage()
            if closer is not None:
                self.prose.clipped = True
                self._on_closing[closer] = self._end_clipped
        return position

    def _closing_brace(self, match: re.Match[str]) -> None:
        if action := self._on_closing.pop(match.start(), None):
            action()

    def _typewriter_group(self, match: re.Match[str]) -> int:
        end = (self._closer_of(match.start()) or match.end() - 1) + 1
        self.put_unknown(match.start(), end, self.block[match.end() : end].removesuffix("}"))
        return end

    def _definition(self, match: re.Match[str]) -> int:
        self.prose.end_passage()
        end = self._after_arguments(match.end())
        return len(self.block) if self.block.startswith("{", end) else end

    def _begin(self, match: re.Match[str]) -> int:
        name, closer = match[1], f"\\end{{{match[1]}{match[2]}}}"
        self.expects_listing = None
        if name in names.MATH_ENVIRONMENTS:
            found = self.block.find(closer, match.end())
            return self._display(match.start(), found + len(closer) if found >= 0 else len(self.block))
        self.prose.end_passage()
        self.prose.clipped = name in names.TABLES
        if name in names.RAW_ENVIRONMENTS or name in names.FOREIGN_ENVIRONMENTS or name in self.own_code:
            return self.skip_to(re.compile(re.escape(closer)), match.end())
        if _END_OF_CODE.match(closer):
            return self.skip_to(_END_OF_CODE, match.end())
        if name in names.TITLED_ENVIRONMENTS:
            return self._read_apart(self._after_arguments(match.end(), 0), is_aside=False)
        end = self._after_arguments(match.end())
        if name in names.QUOTES:
            self.begin_quote(_QUOTE_END)
        elif name not in names.PROSE_ENVIRONMENTS and name not in names.TABLES:
            self.expects_listing = names_a_language(self.block[match.end() : end])
        return self._skip_listing(end)

    def _end(self, match: re.Match[str]) -> None:
        self._end_clipped()
        self.expects_listing = None
        if _QUOTE_END.match(match[0]):
            self.end_quote()

    def _display(self, start: int, end: int) -> int:
        """Displayed mathematics is part of its sentence, and often holds the mark that ends it."""
        mark = _FINAL_MARK.search(self.block, max(start + 1, end - 80), end)
        self.put(start, mark.start() if mark else end)
        if mark:
            self.put(*mark.span(1), mark[1])
        return end

    def _delimited_display(self, match: re.Match[str]) -> int:
        return self._display(*match.span())

    def _cell(self, match: re.Match[str]) -> None:
        self.prose.clipped = True
        self.prose.end_passage()

    def _line_break(self, match: re.Match[str]) -> None:
        if self._is_table or not self.block[match.end() : match.end() + 40].lstrip()[:1].islower():
            self.prose.end_passage()
        self.put(*match.span(), " ")

    def _document_class(self, match: re.Match[str]) -> int:
        self.in_preamble = bool(_BEGIN_DOCUMENT.search(self.block, match.end())) or self.occurs_later(_BEGIN_DOCUMENT)
        return self._skip_preamble(match.end()) if self.in_preamble else len(self.block)

    def _end_document(self, match: re.Match[str]) -> int:
        self.skip_document()
        return len(self.block)

    def _accent(self, match: re.Match[str]) -> None:
        letter = match[2].strip("{}\\ ")
        self.put(*match.span(), unicodedata.normalize("NFC", letter + names.ACCENTS[match[1]]))

    inline = Inline(
        ("%", _COMMENT, comment),
        ("$", between(r"\$\$", r"\$\$"), _delimited_display),
        ("$", r"\$(?:[^$\\]|\\.)++\$", opaque),
        ("\\", r"\\\\\*?(?:\[[^\[\]]*+\])?", _line_break),
        ("\\", between(r"\\\(", r"\\\)"), opaque),
        ("\\", between(r"\\\[", r"\\\]"), _delimited_display),
        ("\\", between(r"\\be(?:q|a|qa|qn)?\b", r"\\ee(?:q|a|qa|qn)?\b"), _delimited_display),
        ("\\", rf"\\{_VERBATIM}([^\w\s{{\[])([^\n]{{0,500}}?)\1", code),
        ("\\", r"\\url\{[^{}\n]*+\}", opaque),
        ("\\", r"\\end\{document\}", _end_document),
        ("\\", r"\\begin ?\{([^{}*\s]++)(\*?)\}", _begin),
        ("\\", r"\\end ?\{[^{}]*+\}", _end),
        ("\\", r"\\documentclass\b", _document_class),
        ("\\", r"\\iffalse\b", lambda scanner, match: scanner.skip_to(_END_IF, match.end())),
        ("\\", r"\\(?:[gex]?def|(?:re)?newcommand\*?)\s*+\\[A-Za-z@]++[#\d ]*+", _definition),
        ("\\", r"""\\([`'^~=."]|[urHvck](?=[ {]))(\{\\?[A-Za-z]\}| ?[A-Za-z]|\\i\b)""", _accent),
        (
            "\\",
            rf"\\({'|'.join(names.LETTERS)})(?![A-Za-z]) ?",
            lambda scanner, match: scanner.put(*match.span(), names.LETTERS[match[1]]),
        ),
        ("\\", r"\\([A-Za-z]++)", _command),
        ("\\", r"\\([%&$#_{}])", escaped),
        ("\\~", r"\\[\s,;:]|~", reads_as(" ")),
        ("\\", r"\\.", drop),
        ("{", r"\{\\(?:tt|ttfamily)\b", _typewriter_group),
        ("{", r"\{++", drop),
        ("}", r"\}", _closing_brace),
        ("&", r"&", _cell),
        ("`", r"``", reads_as("“")),
        ("`", r"`", reads_as("‘")),
        ("'", r"''", reads_as("”")),
        ("<", r"(?<![^\n])<<[^\n<>]*+>>=", lambda scanner, match: scanner.skip_to(_END_OF_CHUNK, match.end())),
    )


def _closing_braces(block: str, start: int) -> dict[int, int]:
    """For each group from `start` on that is closed, the position of its closing brace by that of its opening one."""
    closers, open_groups = {}, []
    for match in _BRACES.finditer(block, start):
        if match[0] == "{":
            open_groups.append(match.start())
            check_nesting(len(open_groups))
        elif match[0] == "}" and open_groups:
            closers[open_groups.pop()] = match.start()
    return closers
