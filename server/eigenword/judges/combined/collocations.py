"""Collocations that belong to one word of a listed set, as "havoc" does to "wreak" and not to "wreck"."""

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.sparse import SparseTable
from eigenword.text.stream import BOUNDARY

VERSION = 1
OFFSETS = (-2, -1, 1, 2)
"""Where the other word of a collocation may stand."""


def keys_of(owners: Ints, rivals: Ints, place: int, neighbours: Ints, size: int) -> Ints:
    """`place` indexes `OFFSETS`, and `size` is the vocabulary's."""
    keys: Ints = ((owners.astype(np.int64) * size + rivals) * len(OFFSETS) + place) * size + neighbours
    return keys


class Collocations:
    def __init__(self, loaded: LoadedPack) -> None:
        arrays = loaded.pack.part("collocations", VERSION).arrays
        self._table = SparseTable(arrays["keys"], arrays["log_ratios"].astype(np.float32))
        self._size = size = len(loaded.cohorts.vocabulary)
        self._has_any = np.zeros(size, np.bool_)
        self._has_any[np.concatenate(np.divmod(self._table.keys // (size * len(OFFSETS)), size))] = True

    def log_odds(self, words: Ints, candidates: Candidates) -> Floats:
        """How much the strongest collocation of the replacement outweighs that of the typed word, in a stream."""
        log_odds = np.zeros(len(candidates), np.float32)
        rows = np.flatnonzero(self._has_any[candidates.typed] & self._has_any[candidates.meant])
        start, typed, meant = candidates.start[rows], candidates.typed[rows], candidates.meant[rows]
        log_odds[rows] = self._strongest(words, start, meant, typed) - self._strongest(words, start, typed, meant)
        return log_odds

    def _strongest(self, words: Ints, start: Ints, owners: Ints, rivals: Ints) -> Floats:
        keys = [
            keys_of(owners, rivals, place, neighbours_at(words, start, offset), self._size)
            for place, offset in enumerate(OFFSETS)
        ]
        strongest: Floats = self._table.find(np.stack(keys))[0].max(axis=0)
        return strongest


def neighbours_at(words: Ints, positions: Ints, offset: int) -> Ints:
    """The word at an offset of one or two from each position, or the boundary if that comes first."""
    neighbours: Ints = words.take(positions + offset, mode="clip") * (words[positions + np.sign(offset)] != BOUNDARY)
    return neighbours
