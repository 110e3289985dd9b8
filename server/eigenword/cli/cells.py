"""How a line of a document lies on a terminal's grid."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from eigenword.cli.terminal import printable

_STAND_INS = {"\t": "    ", "\xad": "", "\f": " "}
# Latin letters, dashes and quotes take one cell each, and most lines need not wait for wcwidth's tables to load.
_NARROW = re.compile("[\0-\u02ff\u2010-\u2027]*")


class Cell(NamedTuple):
    offset: int
    text: str
    width: int


def cells(source: str, start: int, end: int) -> list[Cell]:
    """One for each character that a reader sees, with its accents or the rest of its emoji."""
    laid = []
    for grapheme, width in _graphemes(source[start:end]):
        text = _STAND_INS.get(grapheme, printable(grapheme))
        laid.append(Cell(start, text, width if text == grapheme else len(text)))
        start += len(grapheme)
    return laid


def _graphemes(text: str) -> Iterator[tuple[str, int]]:
    if _NARROW.fullmatch(text):
        return ((character, 1) for character in text)
    from wcwidth import iter_graphemes, wcswidth

    return ((grapheme, max(0, wcswidth(grapheme))) for grapheme in iter_graphemes(text))
