"""Where two texts, or two lists of words or lines, differ."""

from collections.abc import Sequence
from itertools import takewhile


def shared_ends(one: Sequence[str], other: Sequence[str]) -> tuple[int, int]:
    """How many items the two share at their start, and how many of the rest at their end."""
    head = _shared_start(one, other)
    return head, _shared_start(one[head:][::-1], other[head:][::-1])


def _shared_start(one: Sequence[str], other: Sequence[str]) -> int:
    return sum(takewhile(bool, (a == b for a, b in zip(one, other, strict=False))))
