"""Tables of word sequences, which the judges `ngram` and `tags` keep compressed until they are used."""

from __future__ import annotations

import zlib
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from eigenword.arrays import Array, Bools, Floats, Ints


@dataclass(frozen=True)
class SparseTable:
    """A value for each of some 64-bit keys, which are sorted and found by binary search."""

    keys: Ints
    values: Floats

    def __len__(self) -> int:
        return len(self.keys)

    def find(self, keys: Ints) -> tuple[Floats, Bools]:
        """The value of each key, or 0, and whether the table has it."""
        if not len(self):
            return np.zeros(keys.shape), np.zeros(keys.shape, np.bool_)
        nearest = np.minimum(np.searchsorted(self.keys, keys), len(self) - 1)
        found = self.keys[nearest] == keys
        return np.where(found, self.values[nearest], 0), found

    def stored(self, name: str) -> dict[str, Array]:
        """For values that are whole numbers from 0 to 255. Gaps between keys are small, and deflate well by byte."""
        gap_bytes = np.diff(self.keys, prepend=0).astype("<i8").view(np.uint8).reshape(-1, 8)
        return {name: deflate(np.vstack((gap_bytes.T, self.values.astype(np.uint8))))}

    @classmethod
    def load(cls, arrays: Mapping[str, Array], name: str, meanings: Floats) -> SparseTable:
        """`meanings` gives the value that each stored byte stands for."""
        planes = inflate(arrays[name]).reshape(9, -1)  # [8 bytes of the gap and 1 of the value, keys]
        return cls(np.cumsum(planes[:8].T.copy().view("<i8")), meanings[planes[8]])


def deflate(array: Array) -> Array:
    return np.frombuffer(zlib.compress(array.astype(np.uint8).tobytes()), np.uint8)


def inflate(array: Array) -> Array:
    try:
        return np.frombuffer(zlib.decompress(array.tobytes()), np.uint8)
    except zlib.error as error:
        raise ValueError(error) from error


def run_starts(values: Ints) -> Ints:
    """Where each run of equal values begins."""
    return np.flatnonzero(np.concatenate(([len(values) > 0], values[1:] != values[:-1])))
