"""A change to a text in its one smallest form, so that two findings that would give the same words are equal."""

import re
from typing import NamedTuple

from eigenword.text.differences import shared_ends

# A line break takes with it the marks that carry a comment or a quotation on to the next line.
_GAP = re.compile(r"\s*\n(?:[ \t]*(?:[#>*;%]+|//[/!]?|--+)(?=\s))*\s*|\s+")
_UNIT = re.compile(rf"{_GAP.pattern}|\w+(?:['’]\w+)*|.")
_REACH = 200
"""Characters on each side, which is more than any word, gap or run of repeated words."""


class MinimalEdit(NamedTuple):
    """`text[start:end]` reads `old` and becomes `new`. Each is made of whole words, marks and gaps, or is empty."""

    start: int
    end: int
    old: str
    new: str

    def fits(self, text: str) -> bool:
        old = text[self.start : self.end]
        return self.end <= len(text) and self.old in (old, on_one_line(old))


def on_one_line(text: str) -> str:
    return _GAP.sub(" ", text)


def minimal_edit(text: str, start: int, end: int, replacement: str) -> MinimalEdit:
    """Of the places where the same words could be put in or taken out, it takes the last.

    One gap is as good as another, unless nothing else changes.
    """
    left = max(0, start - _REACH)
    before, after = text[left:start], text[end : end + _REACH]
    typed, mended = (_UNIT.findall(before + middle + after) for middle in (text[start:end], replacement))
    old, new = ([on_one_line(unit) for unit in units] for units in (typed, mended))
    if old == new:
        old, new = typed, mended
    head, tail = shared_ends(old, new)
    first, last = (left + sum(map(len, typed[:count])) for count in (head, len(old) - tail))
    return MinimalEdit(first, last, "".join(old[head : len(old) - tail]), "".join(new[head : len(new) - tail]))
