"""A language model of bigrams or trigrams in back-off form, as in an ARPA file."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from eigenword.arrays import Array, Floats, Ints
from eigenword.judges.sparse import SparseTable, run_starts

# Stored log probabilities are finest near certainty, where what is left for other words depends on them most.
_STORED = -((np.arange(256) / 60) ** 2)
_STORED[0] = -1e-4  # certainty would leave nothing to back off with
_LEAST_MASS = 1e-12
"""Keeps a back-off weight finite where rounding has used up a context's probability."""


class BackoffModel:
    """An n-gram that is listed has its own probability. The rest share what is left as the next lower order does.

    The key of an n-gram is its word numbers read as digits, with the size of the vocabulary as the base.
    """

    def __init__(self, unigrams: Floats, tables: Sequence[SparseTable] = ()) -> None:
        """Takes natural logarithms of probabilities: of each word, then of the listed bigrams and trigrams."""
        self.size = len(unigrams)
        self.unigrams = unigrams
        self.tables: list[SparseTable] = []
        self._backoffs: list[SparseTable] = []
        for table in tables:
            self.extend(table)

    @property
    def order(self) -> int:
        return len(self.tables) + 1

    def extend(self, table: SparseTable) -> None:
        """Adds the next order. Back-off weights are derived here, so pruning and rounding lose no probability."""
        contexts = table.keys // self.size
        starts = run_starts(contexts)
        left, left_below = (
            np.maximum(1 - np.add.reduceat(np.exp(values), starts), _LEAST_MASS)
            for values in (table.values, self.below(table.keys, self.order + 1))
        )
        self._backoffs.append(SparseTable(contexts[starts], np.log(left / left_below)))
        self.tables.append(table)

    def below(self, keys: Ints, order: int) -> Floats:
        """The log probability of n-grams of an order, were their first word forgotten."""
        return self._score_keys(keys, order - 1)[0]

    def score(self, ngrams: Ints) -> tuple[Floats, Ints]:
        """The log probability of the last word of each row after the others, and the longest n-gram listed."""
        order = min(self.order, ngrams.shape[-1])
        keys = np.zeros(ngrams.shape[:-1], np.int64)
        for column in range(-order, 0):
            keys = keys * self.size + ngrams[..., column]
        return self._score_keys(keys, order)

    def _score_keys(self, keys: Ints, order: int) -> tuple[Floats, Ints]:
        log_chance, longest = self.unigrams[keys % self.size], np.ones(keys.shape, np.int8)
        for length in range(2, order + 1):
            ending = keys % self.size**length
            listed, found = self.tables[length - 2].find(ending)
            log_chance = np.where(found, listed, log_chance + self._backoffs[length - 2].find(ending // self.size)[0])
            longest[found] = length
        return log_chance, longest

    def stored(self) -> dict[str, Array]:
        """Probabilities are rounded down, so that those of one context never exceed one."""
        arrays = {"unigrams": self.unigrams.astype(np.float16)}
        for order, table in enumerate(self.tables, 2):
            codes = np.minimum(np.searchsorted(-_STORED, -table.values), len(_STORED) - 1)
            arrays |= SparseTable(table.keys, codes).stored(f"order{order}")
        return arrays

    @classmethod
    def load(cls, arrays: Mapping[str, Array]) -> BackoffModel:
        unigrams = arrays["unigrams"].astype(np.float64)
        tables = [SparseTable.load(arrays, name, _STORED) for name in ("order2", "order3") if name in arrays]
        return cls(unigrams - np.logaddexp.reduce(unigrams), tables)
