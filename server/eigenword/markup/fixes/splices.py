"""Changes to a source."""

from collections.abc import Iterable
from typing import NamedTuple

from eigenword.markup.blocks import normalised


class Splice(NamedTuple):
    start: int
    end: int
    text: str


class Excerpt(NamedTuple):
    """The source around a change, normalised, before and after it."""

    old: str
    new: str
    start: int
    end: int
    """What changes of `old`."""


def merged(splices: Iterable[Splice]) -> list[Splice]:
    """In order, with those that touch made one."""
    result: list[Splice] = []
    for splice in sorted(splices, key=lambda each: each[:2]):
        if result and result[-1].end == splice.start:
            result[-1] = Splice(result[-1].start, splice.end, result[-1].text + splice.text)
        else:
            result.append(splice)
    return result


def spliced(source: str, start: int, end: int, splices: Iterable[Splice]) -> str:
    """`source[start:end]`, with the splices that lie in it made."""
    parts: list[str] = []
    for splice in merged(splices):
        parts += source[start : splice.start], splice.text
        start = splice.end
    return "".join(parts) + source[start:end]


def excerpt(source: str, splices: list[Splice], before: int, after: int) -> Excerpt:
    start, end = splices[0].start, splices[-1].end
    left, right = max(0, start - before), end + after
    old, new = source[left:right], spliced(source, left, right, splices)
    return Excerpt(normalised(old), normalised(new), start - left, end - left)
