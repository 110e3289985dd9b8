"""Typst, in which markup and code hold one another to any depth."""

import re

from eigenword.markup.inline import CODE_SPAN, Inline, comment, cut, drop, escaped, keep, opaque, reads_as
from eigenword.markup.limits import check_nesting
from eigenword.markup.scanner import Scanner

# What can be open: content that is part of its sentence, a passage of its own, or a footnote; a bracket in markup;
# brackets of code; a statement, which ends with its line; content of a function whose effect we do not know.
_RUN_IN, _APART, _ASIDE, _LITERAL, _CODE, _STATEMENT, _UNKNOWN = "ran[(;?"
_QUOTED = "q"
"""The content of `quote(block: true)`."""
_REMEMBERED_DEPTH = 64

_STYLES = frozenset("box emph highlight link lower overline quote smallcaps strike strong text underline upper".split())
_SILENT = frozenset("h index label linebreak metadata super v".split())
_OF_PASSAGES = frozenset("align block caption cell figure grid heading item list pad table terms title".split())
_SHORT_ARGUMENTS = re.compile(r"(?:\[(?![^\[\]]*?(?:\b[^\W\d_]{1,30}+,?\s){2})[^\[\]\n]{0,60}+\])++(?![\[(])")
_NAME = r"[^\W\d][\w-]*+(?:\.[^\W\d][\w-]*+)*+"
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
_IN_CODE = re.compile(rf"{_STRING}?|//.*|/\*|`++|\$[^$]*+\$|[\[\](){{}}\n;]")
_BLOCK_QUOTE = re.compile(r"\([^#]{0,200}?\bblock: *+true")
_COMMENT_END = re.compile(r"\*/")
_CONTENT_END = re.compile(r"\]")
_MARKER = re.compile(r"[ \t]*+(?:=++|[-+]|/(?: [^:\n]{1,80}+:)?|\d{1,3}\.) ")


class TypstScanner(Scanner):
    carried = ("opened",)
    opened = ""

    def read_block(self) -> None:
        self._opened = list(self.opened)
        self._content_kind = _APART
        self._in_heading = False
        position = self.position
        if self._in_code() and position == 0 and self.block[0] not in " \t)}]/":
            self._opened.clear()  # a bracket was left open
            self.quote_depth = 0
        if not self._in_code() and (marker := _MARKER.match(self.block, position)):
            self._line_start(marker)
            position = marker.end()
        self.inline.scan(self, self.block, self._read_code(position))
        self.opened = "".join(self._opened[-_REMEMBERED_DEPTH:])

    def _in_code(self) -> bool:
        return bool(self._opened) and self._opened[-1] in (_CODE, _STATEMENT)

    def _open(self, kind: str) -> None:
        self._opened.append(kind)
        check_nesting(len(self._opened))
        if kind == _ASIDE:
            self.prose.begin_aside()
        elif kind == _QUOTED:
            self.begin_quote(_CONTENT_END)
        elif kind == _APART:
            self.prose.end_passage()
            self.prose.clipped = len(self._opened) > 1 and self._opened[-2] == _CODE  # a caption, a cell or the like

    def _read_code(self, position: int) -> int:
        """Passes over code, if that is where we are, and returns where markup begins again."""
        while self._in_code():
            token = _IN_CODE.search(self.block, position)
            if not token:
                return len(self.block)
            text, position = token[0], token.end()
            if text == "[":
                self._open(_ASIDE if self._content_kind == _ASIDE else _APART)
            elif text in ("(", "{"):
                self._open(_CODE)
            elif text in (")", "}", "]") or (text in ("\n", ";") and self._opened[-1] == _STATEMENT):
                if self._opened.pop() == _STATEMENT:
                    position = token.start()
                elif not self._in_code():
                    position = self._read_arguments(position)
            elif text.startswith("//"):
                self.comment(text, position)
            elif text == "/*" or text.startswith("`"):
                position = self._skip_raw(token)
        return position

    def _read_arguments(self, position: int) -> int:
        following = self.block[position : position + 1]
        if following not in ("(", "["):
            return position
        self._open(_CODE if following == "(" else self._content_kind)
        return position + 1

    def _call(self, match: re.Match[str]) -> int:
        name = match[1] or ""
        self._content_kind = _RUN_IN if name in _STYLES else _ASIDE if name == "footnote" else _APART
        if name == "quote" and _BLOCK_QUOTE.match(self.block, match.end()):
            self._content_kind = _QUOTED
        if match[2] and name and self._content_kind == _APART and name.rpartition(".")[2] not in _OF_PASSAGES:
            if arguments := _SHORT_ARGUMENTS.match(self.block, match.start(2)):
                self.put_unknown(match.start(), arguments.end())
                return arguments.end()
            if self.block[match.start() - 1 : match.start()] not in "\n":
                self._content_kind = _UNKNOWN
                self.mark_macro(match.start())
        if match[2]:
            self._open(self._content_kind)
            return match.end()
        end = match.end()
        if self.block.startswith("{", end) and not name:
            self._open(_CODE)
            end += 1
        else:
            end = self._read_arguments(end)
        depth = len(self._opened)
        is_word = name not in _SILENT and self._content_kind != _ASIDE
        if is_word and name not in _STYLES:
            self.put_unknown(*match.span())
        end = self._read_code(end)
        if is_word and name in _STYLES and len(self._opened) < depth:
            self.put(*match.span())
        return end

    def _statement(self, match: re.Match[str]) -> int:
        self.prose.end_passage()
        self._content_kind = _APART
        self._open(_STATEMENT)
        return self._read_code(match.end())

    def _opening_bracket(self, match: re.Match[str]) -> None:
        self._open(_LITERAL)
        keep(self, match)

    def _closing_bracket(self, match: re.Match[str]) -> int:
        kind = self._opened.pop() if self._opened else _LITERAL
        if kind == _LITERAL:
            keep(self, match)
        elif kind == _ASIDE:
            self.prose.end_aside()
        elif kind == _QUOTED:
            self.end_quote()
        elif kind == _APART:
            self.prose.end_passage()
            self.prose.clipped = False
        elif kind == _UNKNOWN:
            self.mark_macro(match.start())
            if arguments := _SHORT_ARGUMENTS.match(self.block, match.end()):
                self.put_unknown(*arguments.span())
                return arguments.end()
        return self._read_code(match.end())

    def _skip_raw(self, match: re.Match[str]) -> int:
        if match[0] == "``":
            return match.end()
        is_comment = match[0] == "/*"
        end = self.skip_to(_COMMENT_END if is_comment else re.compile(match[0][:12]), match.end())
        if is_comment:
            self.comment(self.block[match.start() : end], end)
        return end

    def _raw_block(self, match: re.Match[str]) -> int:
        self.prose.end_passage()
        return self._skip_raw(match)

    def _line_start(self, match: re.Match[str]) -> None:
        self.prose.end_passage()
        self.prose.clipped = True
        self._in_heading = match[0].endswith("= ")

    def _line_end(self, match: re.Match[str]) -> None:
        if self._in_heading:
            self._in_heading = False
            self.prose.end_passage()
            self.prose.clipped = False
        self.put(*match.span(), " ")

    inline = Inline(
        ("\n", rf"\n{_MARKER.pattern}", _line_start),
        ("\n", r"\n", _line_end),
        ("-", r"(?<=[a-z])- *+\n *+(?=[a-z])", reads_as("-")),
        ("`", r"(?<![^\s])`{3,}+(?=\w*+[ \t]*+\n)", _raw_block),
        CODE_SPAN,
        ("`", r"`++", drop),
        ("$", r"\$(?:[^$\\]|\\.)*+\$", opaque),
        (":", r"://[^\s\[\]<>]*+", keep),
        ("/", r"//[^\n]*+", comment),
        ("/", r"/\*", _skip_raw),
        ("#", r"#(?:let|set|show|import|include|if|for|while|context)\b(?!-)", _statement),
        ("#", rf"#{_STRING}", opaque),
        ("#", rf"#(?:({_NAME})|(?=[\[({{]))(\[)?", _call),
        ("[", r"\[", _opening_bracket),
        ("]", r"\]", _closing_bracket),
        ("@", r"(?<!\w)@\w++(?:[-:.]\w++)*+(?:\[[^\[\]]*+\])?", opaque),
        ("<", r"<[\w:.-]++>", drop),
        ("*_", r"(?<![^\W_])[*_]|[*_](?![^\W_])", drop),
        ("~", r"~", reads_as(" ")),
        ("\\", r"\\(?=\s++[a-z])", drop),
        ("\\", r"\\(?=\s)", cut),
        ("\\", r"\\u\{\w++\}", opaque),
        ("\\", r"\\(.)", escaped),
    )
