"""What can be told of a token without knowing it: its capitals, digits, ending and first sound."""

import zlib
from enum import IntEnum

from eigenword.text.tokens import OPAQUE, is_word


class Shape(IntEnum):
    """Packs store these numbers, so new members go at the end."""

    LOWER = 0
    CAPITALISED = 1
    CAPITALS = 2
    MIXED_CASE = 3
    NUMBER = 4
    IDENTIFIER = 5
    SYMBOL = 6
    OPAQUE = 7


def shape_of(token: str, form: str) -> Shape:
    if is_word(form):
        if token.islower():
            return Shape.LOWER
        if token[0].isupper() and (len(token) == 1 or token[1:].islower()):
            return Shape.CAPITALISED
        return Shape.CAPITALS if token.isupper() else Shape.MIXED_CASE
    if form[0] == OPAQUE:
        return Shape.OPAQUE
    if form[0].isdigit():
        return Shape.NUMBER
    return Shape.IDENTIFIER if form[-1].isalnum() else Shape.SYMBOL


def ending_bucket(form: str, letters: int, buckets: int) -> int:
    """A number below `buckets` that is the same for all tokens that end alike, in every process."""
    return zlib.crc32(form[-letters:].encode("utf-8", "replace")) % buckets
