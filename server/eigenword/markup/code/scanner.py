"""Finding the comments and docstrings in source code."""

import re
from functools import cache
from typing import ClassVar, NamedTuple

from eigenword.markup.code.comments import CommentScanner
from eigenword.markup.code.lexicon import LEXICONS

_HEREDOC = r"""<<<?[-~]?[ ]?["']?(?P<heredoc>[A-Z][A-Z_]{1,30}+)\b"""
_HEREDOC_END = re.compile(r"^[ \t]*+[A-Z][A-Z_]++[;,)]?[ \t]*+$", re.MULTILINE)
_DECORATION = re.compile(r"[ \t]*+\*++(?!\S)")
_LOOKBEHIND = 200


class _Lexer(NamedTuple):
    tokens: re.Pattern[str]
    closers: dict[str, re.Pattern[str]]
    """By the name of the group that matches the opener."""
    docstring_after: re.Pattern[str] | None


@cache
def _lexer(syntax: str) -> _Lexer:
    lexicon = LEXICONS[syntax]
    spans = {f"comment{i}": pair for i, pair in enumerate(lexicon.block_comments)}
    spans |= {f"string{i}": pair for i, pair in enumerate(lexicon.long_strings)}
    tokens = [f"(?P<{name}>{opener})" for name, (opener, _) in spans.items()]
    tokens += [f"(?P<line>{lexicon.line_comment})", *lexicon.skipped, *([_HEREDOC] if lexicon.has_heredocs else [])]
    return _Lexer(
        re.compile("|".join(tokens)),
        {name: re.compile(closer) for name, (_, closer) in spans.items()},
        re.compile(lexicon.docstring_after) if lexicon.docstring_after else None,
    )


class CodeScanner(CommentScanner):
    carried: ClassVar[tuple[str, ...]] = (*CommentScanner.carried, "open_span")
    open_span: str | None = None
    """The kind of block comment or docstring that the last block ended in."""

    def read_block(self) -> None:
        lexer, block = _lexer(self.syntax), self.block
        position = self._read_span(self.open_span, 0) if self.open_span else self.position
        previous_end = previous_column = -1
        while token := lexer.tokens.search(block, position):
            self.pass_code(position, token.start())
            kind, position = token.lastgroup, token.end()
            if kind == "line":
                line_start = block.rfind("\n", 0, token.start()) + 1
                column, is_alone = token.start() - line_start, not block[line_start : token.start()].strip()
                if not (is_alone and line_start == previous_end and column >= previous_column):
                    self.end_comment()
                previous_end, previous_column = block.find("\n", position) + 1 or len(block), 0 if is_alone else column
                self.read_comment_line(position, block[position:previous_end].rstrip())
                position = previous_end
            elif kind == "heredoc":
                position = self.skip_to(_HEREDOC_END, position)
            elif kind and (kind.startswith("comment") or self.is_docstring(token)):
                self.end_comment()
                position = self._read_span(kind, position)
            elif kind:
                position = self.skip_to(lexer.closers[kind], position)
            else:
                self.read_short_string(token)
        self.pass_code(position, len(block))
        if not self.open_span:
            self.end_comment()

    def pass_code(self, start: int, end: int) -> None:
        """Sees what lies between the comments and strings, for a language that has to follow its brackets."""

    def read_short_string(self, string: re.Match[str]) -> None:
        """Sees a string or the like that ends on its line."""

    def is_docstring(self, opener: re.Match[str]) -> bool:
        """Asked once of each long string."""
        pattern = _lexer(self.syntax).docstring_after
        return bool(pattern and pattern.search(self.block, max(0, opener.start() - _LOOKBEHIND), opener.start()))

    def _read_span(self, kind: str, start: int) -> int:
        """Reads a block comment or a docstring, as far as this block has it."""
        closer = _lexer(self.syntax).closers[kind]
        closing = closer.search(self.block, start)
        self.open_span = kind if not closing and self.occurs_later(closer) else None
        for line in self.block[start : closing.start() if closing else None].split("\n"):
            stars = _DECORATION.match(line) if kind.startswith("comment") else None
            skipped = stars.end() if stars else 0
            self.read_comment_line(start + skipped, line[skipped:].rstrip())
            start += len(line) + 1
        if not self.open_span:
            self.end_comment()
        return closing.end() if closing else len(self.block)
