"""How a line of a document lies on a terminal's grid."""

import unicodedata
from typing import NamedTuple

from eigenword.cli.terminal import printable

_JOINER = "\u200d"
_EMOJI_STYLE = "\ufe0f"
_STAND_INS = {"\t": "    ", "\xad": "", "\f": " "}


class Cell(NamedTuple):
    offset: int
    text: str
    width: int


def cells(source: str, start: int, end: int) -> list[Cell]:
    """One for each character that a reader sees, with its accents or the rest of its emoji."""
    laid: list[Cell] = []
    for offset, character in enumerate(source[start:end], start):
        text = _STAND_INS.get(character, printable(character))
        if text != character:
            laid.append(Cell(offset, text, len(text)))
        elif character.isascii():
            laid.append(Cell(offset, text, 1))
        elif laid and _clings(character, laid[-1]):
            last = laid[-1]
            laid[-1] = Cell(last.offset, last.text + text, 2 if character == _EMOJI_STYLE else last.width)
        else:
            laid.append(Cell(offset, text, _width(character)))
    return laid


def _clings(character: str, previous: Cell) -> bool:
    is_skin_tone = "\U0001f3fb" <= character <= "\U0001f3ff"
    return not _width(character) or (previous.width == 2 and (is_skin_tone or previous.text.endswith(_JOINER)))


def _width(character: str) -> int:
    is_hangul_tail = "\u1160" <= character <= "\u11ff"
    if is_hangul_tail or unicodedata.category(character) in ("Mn", "Me", "Cf"):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1
