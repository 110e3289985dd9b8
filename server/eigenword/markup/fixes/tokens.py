"""A range of a passage as the whole pieces of source that it is read from."""

import re
from functools import cache
from itertools import groupby
from typing import NamedTuple

from eigenword.markup.code.lexicon import LEXICONS
from eigenword.markup.fixes import delimiters
from eigenword.markup.passage import SOFT_HYPHEN, Passage
from eigenword.markup.syntaxes import MARKDOWNS

TOKEN = re.compile(rf"[\w{SOFT_HYPHEN}]++(?:['’ʼ][\w{SOFT_HYPHEN}]++)*+|(?s:.)")

_NAMED_SPACE = re.compile(r"&#?\w+;|~|\\[ ,;:t]|\\nbsp(?:\{\})?|@tie\{\}|@ |\{(?:nbsp|sp)\}|=20|=09|=(?:C2=)?A0")
_LINE_END = re.compile(r"\r\n?|\n")
_HARD_BREAK = re.compile(r"  [\r\n]")
_SPACES = r"[^\S\r\n]*+"
_QUOTING = ("text", "commit", "mail", *MARKDOWNS)
_REACH = 2000
"""How far markup is sought before a passage's first character and after its last."""


class SourceUnit(NamedTuple):
    """A character of a passage, or several that one escape stands for, and its span of the source.

    A space is all of its white space, with a line end and the marks that continue a quote or a comment after that.
    """

    text: str
    start: int
    end: int
    must_stay: bool = False
    """Whether it is more than it reads as, such as a hard line break."""


class SourceToken(NamedTuple):
    """A word, a mark or a space."""

    text: str
    units: list[SourceUnit]
    before: str
    after: str
    """The markup between it and its neighbours."""

    @property
    def start(self) -> int:
        return self.units[0].start

    @property
    def end(self) -> int:
        return self.units[-1].end


def tokens_of(source: str, passage: Passage, start: int, end: int) -> list[SourceToken]:
    tokens = []
    for match in TOKEN.finditer(passage.text, start, end):
        groups = groupby(range(*match.span()), key=lambda index: passage.source_span(index, index + 1))
        runs = [list(indices) for _, indices in groups]
        units = [_unit(source, passage, run[0], run[-1] + 1) for run in runs]
        left, right = units[0].start, units[-1].end
        before = source[_end_before(source, passage, match.start(), left) : left]
        after = source[right : _start_after(passage, match.end(), right)]
        tokens.append(SourceToken(match[0], units, before, after))
    return tokens


def _end_before(source: str, passage: Passage, index: int, position: int) -> int:
    return _unit(source, passage, index - 1, index).end if index else max(0, position - _REACH)


def _start_after(passage: Passage, index: int, position: int) -> int:
    return passage.source_span(index, index + 1)[0] if index < len(passage.text) else position + _REACH


def _unit(source: str, passage: Passage, first: int, last: int) -> SourceUnit:
    text, (start, end) = passage.text[first:last], passage.source_span(first, last)
    written, layout = source[start:end], _layout(passage.syntax)
    if text != " ":
        # A hyphen at the end of a line holds all that stands before the rest of its word.
        is_broken = text in ("-", SOFT_HYPHEN) and bool(_LINE_END.search(written))
        return SourceUnit(text, start, end, is_broken and not layout.fullmatch(written, 1))
    if not (written.isspace() or _NAMED_SPACE.fullmatch(written)):
        return SourceUnit(text, start, end, must_stay=True)
    following = _start_after(passage, last, end)
    space = layout.match(source, start if written.isspace() else end, max(end, following))
    assert space
    end = space.end()
    if not _LINE_END.search(space[0]):
        return SourceUnit(text, start, end)
    # Lines may be joined only if nothing but delimiters stands between their words: no comment, and no other line.
    closers = source[passage.source_span(first - 1, first)[1] : start] if first else ""
    openers = source[end:following]
    is_bare = delimiters.leading_closers(closers) == closers and delimiters.trailing_openers(openers) == openers
    is_hard = passage.syntax in MARKDOWNS and bool(_HARD_BREAK.search(space[0]))
    return SourceUnit(text, start, end, is_hard or not is_bare)


@cache
def _layout(syntax: str) -> re.Pattern[str]:
    """White space with one line end at most, and the marks with which the next line goes on."""
    marks = ""
    if syntax in LEXICONS:
        marks = rf"(?:(?:{LEXICONS[syntax].line_comment}|\*++)(?=\s))?{_SPACES}"
    elif syntax in _QUOTING:
        marks = rf"(?:>{_SPACES})*+"
    return re.compile(rf"{_SPACES}(?:(?:{_LINE_END.pattern}){_SPACES}{marks})?")
