"""Reading a block again with a change made, to see that only the intended words differ."""

import re
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from eigenword.markup.blocks import normalised
from eigenword.markup.fixes.rewriting import ONE_APOSTROPHE
from eigenword.markup.fixes.splices import Splice, spliced
from eigenword.markup.loading import scanner_for
from eigenword.markup.passage import SOFT_HYPHEN, Block, Passage, State

_REACH = 1000
"""Of a longer block, this much on either side is read, so that a book without blank lines costs no more."""
_REMEMBERED_LENGTH = 3 * _REACH
_HYPHENS = re.compile(f"[-{SOFT_HYPHEN}]")


class _Reading(NamedTuple):
    passages: list[Passage]
    text: str
    """That of all the passages. Where prose is cut into them can hang on a line's length or a capital."""
    code: list[str]
    state: State


def reads_as_intended(source: str, passage: Passage, start: int, end: int, new: str, splices: list[Splice]) -> bool:
    """Whether the splices turn `passage.text[start:end]` into `new`, and leave all else as it is read now."""
    assert passage.block
    span = passage.source_span(start, end)
    extent = min(span[0], splices[0].start), max(span[1], splices[-1].end)
    for left, right in _windows(source, passage, *extent):
        before = _read(passage.block, source[left:right])
        found = _offset_in(before, span[0] - left, span[1] - left, passage.text[start:end])
        if found is not None:
            after = _read(passage.block, spliced(source, left, right, splices))
            intended = before.text[:found] + new + before.text[found + end - start :]
            is_same_code = sorted(after.code) == sorted(before.code)
            return is_same_code and after.state == before.state and _are_same(intended, after.text)
    return False


def _windows(source: str, passage: Passage, start: int, end: int) -> Iterator[tuple[int, int]]:
    """Ever more of the block, since a part of it can be misread."""
    assert passage.block
    first = passage.start - passage.block_offset
    last, reach = first + passage.block.length, _REACH
    while start - reach > first or end + reach < last:
        left, right = max(first, start - reach), min(last, end + reach)
        if left > first:
            left = source.find("\n", left, start - reach // 2) + 1 or left
        if right < last:
            right = source.rfind("\n", end + reach // 2, right) + 1 or right
        yield left, right
        reach *= 8
    yield first, last


def _offset_in(reading: _Reading, start: int, end: int, words: str) -> int | None:
    """Where in the text the words stand that are read from this span."""
    offset = 0
    for passage in reading.passages:
        index = passage.text_offset(start)
        if passage.text.startswith(words, index) and passage.source_span(index, index + len(words)) == (start, end):
            return offset + index
        offset += len(passage.text) + 1
    return None


def _are_same(one: str, other: str) -> bool:
    if SOFT_HYPHEN in one or SOFT_HYPHEN in other:  # which kind ends a line depends on the letters around it
        one, other = _HYPHENS.sub("", one), _HYPHENS.sub("", other)
    return one.translate(ONE_APOSTROPHE) == other.translate(ONE_APOSTROPHE)


def _read(block: Block, text: str) -> _Reading:
    return (_read_remembered if len(text) <= _REMEMBERED_LENGTH else _read_anew)(block, text)


def _read_anew(block: Block, text: str) -> _Reading:
    scanner = scanner_for(block.syntax)(block.syntax, block.later.__contains__, scanner_for)
    scanner.restore(block.state)
    passages = scanner.read(0, normalised(text))
    code = [literal for passage in passages for _, literal in passage.code]
    return _Reading(passages, " ".join(passage.text for passage in passages), code, scanner.save())


# An editor asks about the same blocks at each keystroke.
_read_remembered = lru_cache(maxsize=1024)(_read_anew)
