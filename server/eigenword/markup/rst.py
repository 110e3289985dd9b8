"""reStructuredText, with Sphinx's directives and roles."""

import re
from itertools import pairwise

from eigenword.markup import sphinx
from eigenword.markup.inline import Inline, Rule, code, cut, descend, drop, escaped, keep, macro, opaque
from eigenword.markup.quotations import Indents
from eigenword.markup.scanner import Line, Scanner, indentation

_LINE = re.compile(
    r"""
      \.\.[ ]++(?:\|[^|]++\|[ ]++)?(?P<directive>[\w.+-]++(?::[\w.+-]++)*+)[ ]?::(?:[ ]++|\Z)
    | (?P<footnote>\.\.[ ]++\[[^\s\]]++\](?:[ ]++|\Z))
    | (?P<comment>\.\.(?:[ ]|\Z)|__[ ])
    | (?P<doctest>>>>)
    | (?P<grid>\+[-=][-=+]*\+\Z)
    | (?P<columns>=++(?:[ ]++=++)++\Z)
    | (?P<rule>(?P<mark>[!-/:-@\[-`{-~])(?P=mark){2,}+\Z|--\Z|==\Z)
    | (?P<field>:(?![ :])[^:`]++:(?:[ ]++|\Z))
    | (?P<item>(?:(?:[-*+•]|\(?(?:\d{1,3}|\#|[a-z])[.)])[ \t]++)++)
    | (?P<option>--?\w\S*+(?:,?[ ]\S++){0,3}?[ ]{2,}+)
    | (?P<verse>\|(?:[ ]++|\Z))
    """,
    re.VERBOSE,
)
_FIELDS_OF_CODE = re.compile(r":(?:r?type|vartype|class|name|meta|orphan|tocdepth)\b")
_BLANK_LINE = re.compile(r"[ \t]*+\n")
_QUOTED_LINE = re.compile(r"[ \t]*+[>$%#|!](?!\. )")
_MOST_COLUMNS = 12

ROLES: tuple[Rule, ...] = (
    (":", r"(?<![\w:]):([\w.+-]++(?::[\w.+-]++){0,3}+):`([^`]++)`", sphinx.role),
    ("`", r"`([^`<]*[^`<\s])\s++<[^`<>]++>`__?", keep),
)
_INLINE = Inline(
    ("`", r"``(?!\s)((?:[^`]++|`(?!`))++)``++", code),
    *ROLES,
    ("`", r"`([^`<]++)`__?", keep),
    ("`", r"`[^`]++`(?:__?|:[\w.:+-]++)", opaque),
    ("`", r"`([^`]++)`", code),
    ("*", r"(?<![\w*])\*(\w++)\*(?!\*)", lambda scanner, match: scanner.emphasised_word(match)),
    ("*", r"(?<![\w*])(\*\*?+)(?=\S)([^*]++)(?<!\s)\1", descend),
    ("*", r"(?<!\*)\*++\w++", opaque),
    ("|", r"(?<!\w)\|(?=\S)[^|]++(?<!\s)\|_{0,2}", macro),
    ("[", r"\[(?:\d++|[#*][\w-]*+)\]_", drop),
    ("[", r"\[[\w.-]++\]_", opaque),
    ("_", r"(?<!\w)_\w++", opaque),
    ("_", r"(?<=[^\W_])__?(?!\w)|(?<!\w)_(?=`)", drop),
    (":", r"(?<=\S):(?=:\Z)|::\Z", drop),
    ("\\", r"\\\s", drop),
    ("\\", r"\\(.)", escaped),
)
_ROW = Inline((" ", r"  ++", cut), *_INLINE.rules)


class RstScanner(Scanner):
    inline = _INLINE
    carried = ("hidden_beyond", "in_signature_of", "figure_indent", "awaits_literal", "indents")
    indents = Indents()
    figure_indent: int | None = None
    """That of a figure whose caption has not come yet."""
    hidden_beyond: int | None = None
    """Lines indented further than this are code or a comment."""
    awaits_literal = False
    """Whether the last paragraph ended in "::". What follows is literal without indentation too, if it is quoted."""
    in_signature_of: int | None = None
    """The indentation of the function or class whose description is being read."""

    def read_block(self) -> None:
        self._margin = 0
        self._columns_indent: int | None = None
        self._in_options = False
        self._indents_at: dict[int, Indents] = {}
        for start, line in self.lines():
            text, indent = line.lstrip(), indentation(line)
            is_literal, self.awaits_literal = self.awaits_literal, self.awaits_literal and not text
            if not text:
                self._end_at_literal_marker()
                self._in_options = False
            elif is_literal and indent == self.hidden_beyond and text[0] in ">$%#|!":
                self.awaits_literal = bool(_QUOTED_LINE.match(self.block, self.position))
            elif self._in_options and indent > self._margin:
                self._read_option(start + len(line) - len(text), text)
            elif self.hidden_beyond is None or indent <= self.hidden_beyond:
                self.hidden_beyond = None
                if self.in_signature_of is not None and indent <= self.in_signature_of:
                    self.end_paragraph()
                    self.in_signature_of = None
                self.indents = self.indents.at_line(indent, follows_blank=not self._indents_at)
                self._read_line(start + len(line) - len(text), text, indent)
                self._indents_at[start] = self.indents

    def is_paragraph_quoted(self) -> bool:
        line_start = self.block.rfind("\n", 0, self.paragraph[0][0]) + 1
        return self._indents_at.get(line_start, self.indents).is_quoted

    def emphasised_word(self, match: re.Match[str]) -> None:
        """It names an argument if a function is being described, or if it echoes its noun: "the name *name*"."""
        is_echo = match.string.endswith(match[1], 0, max(0, match.start() - 1))
        (opaque if is_echo or self.in_signature_of is not None else keep)(self, match)

    def _end_at_literal_marker(self) -> None:
        if self.paragraph and self.paragraph[-1][1].endswith("::"):
            self.hidden_beyond, self.awaits_literal = self._margin, True
        self.end_paragraph()

    def _read_option(self, start: int, text: str) -> None:
        if text.startswith(":"):
            self.end_paragraph()
        if option := sphinx.PROSE_OPTION.match(text):
            self.begin_clipped(start + option.end(), text[option.end() :])
        elif self.paragraph:
            self.paragraph.append((start, text))

    def _read_line(self, start: int, text: str, indent: int) -> None:
        match = _LINE.match(text)
        kind = match and match.lastgroup
        if kind == "item" and self.paragraph and indent == self._margin and text[0].isalnum():
            match = None  # a number at the start of a wrapped line
        self._in_options = False
        if self._columns_indent is not None and indent < self._columns_indent:
            self._columns_indent = None
        if self._columns_indent is not None and kind not in ("columns", "rule"):
            self.read_alone(start, text, _ROW)
        elif match:
            self._read_marked(match, start, indent)
        else:
            if indent != self._margin and self._margin >= 0 and not (len(self.paragraph) > 1 and text[0].islower()):
                self.prose.clipped |= len(self.paragraph) == 1
                self.end_paragraph()  # a term, and then its definition
            self._margin = indent
            self.paragraph.append((start, text))
            self.prose.clipped |= self.figure_indent is not None and indent > self.figure_indent
            self.figure_indent = None

    def _read_marked(self, match: re.Match[str], start: int, indent: int) -> None:
        kind, text = match.lastgroup, match.string
        rest = (start + match.end(), text[match.end() :])
        if kind == "comment" and self.comment(rest[1], start + len(text)):
            return
        self.prose.clipped |= kind == "rule" and len(self.paragraph) == 1
        if not (kind == "verse" and rest[1][:1].islower()):
            self.end_paragraph()
        self._margin = indent + match.end() if kind == "item" else -1
        if kind in ("directive", "field", "footnote", "item", "option"):
            margin = self._margin if kind == "item" else None
            self.indents = self.indents.opening(indent, margin, match["directive"] in sphinx.QUOTES)
        if kind == "directive":
            self._read_directive(match[kind].lower(), rest, indent)
        elif kind == "comment" or (kind == "field" and _FIELDS_OF_CODE.match(text)):
            self.hidden_beyond = indent if text != ".." or not _BLANK_LINE.match(self.block, self.position) else None
        elif kind == "doctest":
            self.skip_block()
        elif kind == "grid":
            self._read_grid()
        elif kind == "columns":
            self._columns_indent = indent
        elif kind != "rule" and rest[1]:
            if kind == "item" and rest[1].startswith(".. "):
                self._read_line(*rest, self._margin)
            else:
                self.paragraph.append(rest)
                self.prose.clipped = kind in ("item", "field", "option")
                self._margin = max(self._margin, indent) if text.endswith("::") else self._margin

    def _read_directive(self, name: str, argument: Line, indent: int) -> None:
        start, text = argument
        self.figure_indent = indent if name == "figure" else None
        if name in sphinx.ADMONITIONS or name in sphinx.VERSIONED:
            version = len(text.partition(" ")[0]) if name in sphinx.VERSIONED else 0
            if text[version:]:
                self.paragraph.append((start + version, text[version:]))
            return
        self._in_options, self._margin = True, indent
        if name in sphinx.TITLED or name == "csv-table":
            self.begin_clipped(start, text)
        if not sphinx.holds_prose(name):
            self.hidden_beyond = indent
        elif name.endswith(("function", "method", "class")) and self.in_signature_of is None:
            self.in_signature_of = indent

    def _read_grid(self) -> None:
        """Reads the rows of a grid table, whose cells each run over several lines."""
        cells: list[list[Line]] = []
        for start, line in self.lines():
            if not line.lstrip().startswith(("|", "+-", "+=")):
                self.position = start
                break
            bars = [bar.start() for bar in re.finditer(r"(?<!\S)\||\|(?!\S)", line)]
            if len(bars) != len(cells) + 1 or len(cells) > _MOST_COLUMNS:
                self._read_cells(cells)
                cells = [[] for _ in bars[1:]]
            for cell, (left, right) in zip(cells, pairwise(bars), strict=True):
                cell.append((start + left + 1, line[left + 1 : right]))
        self._read_cells(cells)

    def _read_cells(self, cells: list[list[Line]]) -> None:
        for cell in cells:
            for start, text in cell:
                if text.isspace() or text.lstrip().startswith(("- ", "* ")):
                    self.end_paragraph()
                self.prose.clipped = True
                self.paragraph.append((start, text))
            self.end_paragraph()
