"""Writing a replacement into the source, so that the markup, line ends and escapes around its letters stay."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import groupby, takewhile
from typing import NamedTuple

from eigenword.markup.passage import SOFT_HYPHEN, Passage

_LAYOUT = re.compile(r"""(?:\s|\\[nrt]|",\s*+"|(?<=[\s"])[>#;%|/*!'-]++(?=\s))++""")
"""Space, with the marks that begin a line of a quote or a comment, and the joints between a notebook's lines."""
_LINE_END = re.compile(r"[\n\r]|\\n")
_SPELT_CHARACTER = re.compile(r"&#?\w+;|\\u[0-9a-fA-F]{4}")
_COMMAND_AT_END = re.compile(r"\\(?:aa|ae|oe|ss|[ilo])\Z", re.IGNORECASE)
_ONE_APOSTROPHE = str.maketrans("’ʼ", "''")
_SHORTEST_HALF = 2


class _Unit(NamedTuple):
    """A character of a passage, or several that one escape stands for."""

    text: str
    written: str
    markup: str
    """The source between this unit and the next, which reads as nothing."""


def has_markup(passage: Passage, source: str, start: int, end: int) -> bool:
    touches_macro = bisect_left(passage.macros, start - 1) < bisect_right(passage.macros, end + 1)
    return touches_macro or any(
        unit.text == SOFT_HYPHEN or (unit.markup and not _is_layout(unit))
        for unit in _units(passage, source, start, end)
    )


def rewrite(passage: Passage, source: str, start: int, end: int, new: str) -> str:
    units = list(_units(passage, source, start, end))
    new = new.replace(SOFT_HYPHEN, "")
    first, last, inserted = _change(units, new)
    if _leaves_no_place_for_hyphen(units, first, last, inserted):
        units = [unit for unit in units if unit.text != SOFT_HYPHEN]
        first, last, inserted = _change(units, new)
    removed = units[first:last]
    if last < len(units) and removed and all(map(_must_stay, removed)):
        # Two words become one across a line end that has to stay, so the whole of it goes on the first line.
        inserted, last = inserted + "".join(unit.text for unit in units[last:]), len(units)
    before = "".join(unit.written + unit.markup for unit in units[:first])
    if first == last > 0:  # added letters belong inside the markup of the word that they extend
        before, left_over = before.removesuffix(units[first - 1].markup), units[first - 1].markup
    else:
        left_over = "".join(map(_remains, units[first:last]))
    if inserted and _COMMAND_AT_END.search(before):
        before += "{}"
    after = "".join(unit.written + unit.markup for unit in units[last:])
    return before + _spelt(inserted, passage, source) + left_over + after


def _units(passage: Passage, source: str, start: int, end: int) -> Iterator[_Unit]:
    groups = groupby(range(start, end), key=lambda index: passage.source_span(index, index + 1))
    spans = [(*span, "".join(passage.text[index] for index in indices)) for span, indices in groups]
    for (left, right, text), following in zip(spans, [*(span[0] for span in spans[1:]), spans[-1][1]], strict=True):
        yield _Unit(text, source[left:right], source[right:following])


def _change(units: list[_Unit], new: str) -> tuple[int, int, str]:
    """The least run of units to take out, and the text to put there."""
    texts = [unit.text.replace(SOFT_HYPHEN, "").translate(_ONE_APOSTROPHE) for unit in units]
    old, wanted = "".join(texts), new.translate(_ONE_APOSTROPHE)
    head = _shared(old, wanted)
    if old.endswith(" " + wanted) and not (old.startswith(wanted + " ") and _first_word_is_marked_up(units)):
        head = 0  # the first word goes whole
    tail = _shared(old[head:][::-1], wanted[head:][::-1])
    first, last, left, right = 0, len(units), 0, len(new)
    while first < last and left + len(texts[first]) <= head:
        left, first = left + len(texts[first]), first + 1
    while first < last and len(new) - right + len(texts[last - 1]) <= tail:
        right, last = right - len(texts[last - 1]), last - 1
    return first, last, new[left:right]


def _shared(one: str, other: str) -> int:
    """The length of their common beginning."""
    return len(list(takewhile(bool, map(str.__eq__, one, other))))


def _first_word_is_marked_up(units: list[_Unit]) -> bool:
    space = [unit.text for unit in units].index(" ")
    return bool(units[space - 1].markup)


def _leaves_no_place_for_hyphen(units: list[_Unit], first: int, last: int, inserted: str) -> bool:
    texts = [unit.text for unit in units]
    halves = ("".join(texts[:first]) + inserted + "".join(texts[last:])).split(SOFT_HYPHEN)
    if SOFT_HYPHEN in texts[first:last]:
        return True
    words = [halves[0].rpartition(" ")[2], halves[-1].partition(" ")[0]]
    return len(halves) > 1 and min(map(len, words)) < _SHORTEST_HALF


def _is_layout(unit: _Unit) -> bool:
    return unit.text == " " and bool(_LAYOUT.fullmatch(unit.written + unit.markup))


def _must_stay(unit: _Unit) -> bool:
    """A line end, if without it the marks that begin the next line would stand in the middle of this one."""
    return unit.text == " " and bool(unit.markup and _LINE_END.search(unit.written)) and not _is_layout(unit)


def _remains(unit: _Unit) -> str:
    if _is_layout(unit):
        return ""
    return unit.written + unit.markup if _must_stay(unit) else unit.markup


def _spelt(text: str, passage: Passage, source: str) -> str:
    """New text, with the entities that the passage has for its characters, and escaped where it has none."""
    spellings = {}
    for offset in () if text.isascii() and "'" not in text else passage.offsets:
        written = source[slice(*passage.source_span(offset, offset + 1))]
        if _SPELT_CHARACTER.fullmatch(written) and not passage.text[offset].isspace():
            spellings[passage.text[offset].translate(_ONE_APOSTROPHE)] = written
    return "".join(spellings.get(each.translate(_ONE_APOSTROPHE)) or _escaped(each, passage) for each in text)


def _escaped(text: str, passage: Passage) -> str:
    for escape in passage.escapes:
        text = escape(text)
    return text
