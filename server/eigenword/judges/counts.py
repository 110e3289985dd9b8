"""The part `counts`: how often the corpus has some runs of one to three words. No verdict rests on it.

Every count is exact. A run that the table lacks may have any count, so one that never occurs is stored with 0.
The key of a run is its word numbers read as digits, with the size of the vocabulary as the base.
"""

from collections.abc import Sequence

import numpy as np

from eigenword.arrays import Array, Bools, Ints
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.judges.sparse import deflate, inflate
from eigenword.pack import Part

VERSION = 1
LONGEST_RUN = 3
LEAST_COUNT = 8
"""Fewer uses of the replacement than this persuade nobody."""
_LEAST_RATIO = 10
_RISING_BAR = 1.2
"""The commoner the writer's own wording, the further it must trail: 30 to 1 is telling, 300,000 to 10,000 is not."""
_BLOCK = 512
"""Runs are deflated so many at a time, so that a look-up inflates next to nothing."""


def speaks_for(meant: Ints, typed: Ints) -> Bools:
    """Whether these counts, of the mended and of the typed wording, would convince a reader of a slip."""
    return np.asarray(meant >= np.maximum(LEAST_COUNT, _LEAST_RATIO * typed**_RISING_BAR))


def to_part(keys: Ints, counts: Ints) -> Part:
    """`keys` are sorted. A block holds the gaps between its keys, then its counts, as planes of like bytes."""
    blocks = []
    for start in range(0, len(keys), _BLOCK):
        some = slice(start, start + _BLOCK)
        numbers = np.concatenate((np.diff(keys[some], prepend=keys[start]), counts[some])).astype("<i8")
        blocks.append(deflate(numbers.view(np.uint8).reshape(-1, 8).T))  # [8 bytes, 2 × runs]
    arrays: dict[str, Array] = {
        "first_keys": keys[::_BLOCK].astype(np.int64),
        "offsets": np.cumsum([0, *map(len, blocks)]).astype(np.uint32),
        "blocks": np.concatenate([np.zeros(0, np.uint8), *blocks]),
    }
    return Part(VERSION, arrays)


class CountTable:
    def __init__(self, part: Part, vocabulary: Vocabulary) -> None:
        self._first_keys, self._offsets, self._blocks = (part.arrays[n] for n in ("first_keys", "offsets", "blocks"))
        self._vocabulary = vocabulary

    def count(self, words: Sequence[str]) -> int | None:
        """Of a run of folded words; None if the table does not say."""
        numbers, key = self._vocabulary.numbers, 0
        if len(words) > LONGEST_RUN or not all(word in numbers for word in words):
            return None
        for word in words:
            key = key * len(numbers) + numbers[word]
        if (block := int(np.searchsorted(self._first_keys, key, "right")) - 1) < 0:
            return None
        planes = inflate(self._blocks[self._offsets[block] : self._offsets[block + 1]]).reshape(8, -1)
        gaps, counts = planes.T.copy().view("<i8").reshape(2, -1)
        found = np.flatnonzero(np.cumsum(gaps) == key - self._first_keys[block])
        return int(counts[found[0]]) if len(found) else None
