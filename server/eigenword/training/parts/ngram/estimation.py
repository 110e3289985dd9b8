"""Counting n-grams, and the three ways of discounting them that Wu and others compare (Chen and Goodman, 1998)."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.judges.ngram.model import BackoffModel
from eigenword.judges.sparse import SparseTable, run_starts
from eigenword.text.stream import BOUNDARY

SMOOTHINGS = ("good-turing", "absolute", "kneser-ney")
_RELIABLE = 5
"""Good-Turing takes counts from here up as they are, as Katz does."""
_PLAIN_DISCOUNT = 0.5
"""Serves where a text is too small for its counts of counts to give a discount."""

Chooser = Callable[[int, SparseTable], Bools]
"""Given an order and its counts, says which n-grams the model is to list."""


def count_keys(keys: Ints) -> SparseTable:
    """Sorts `keys` in place, as there may be no room for a copy."""
    keys.sort()
    starts = run_starts(keys)
    return SparseTable(keys[starts].astype(np.int64, copy=False), np.diff(starts, append=len(keys)).astype(np.int32))


class NgramCounts:
    """Of word numbers below `size`, with a boundary around each sentence. No n-gram reaches across one."""

    def __init__(self, words: Ints, size: int) -> None:
        self.size = size
        self._words = words

    def of_order(self, order: int) -> SparseTable:
        return self._trigrams if order == 3 else self._bigrams

    @cached_property
    def unigrams(self) -> Floats:
        return np.bincount(self._bigrams.keys % self.size, self._bigrams.values, self.size)

    @cached_property
    def continued_unigrams(self) -> Floats:
        """For Kneser-Ney: after how many different words each word is seen."""
        return np.bincount(self._bigrams.keys % self.size, minlength=self.size)

    @cached_property
    def continued_bigrams(self) -> SparseTable:
        """The same for pairs. One that opens a sentence follows nothing, and keeps its count."""
        opening = self._bigrams.keys // self.size == BOUNDARY
        counts = self._bigrams.values.copy()
        counts[~opening] = count_keys(self._trigrams.keys % self.size**2).values
        return SparseTable(self._bigrams.keys, counts)

    @cached_property
    def _bigrams(self) -> SparseTable:
        return count_keys(self._keys(2))

    @cached_property
    def _trigrams(self) -> SparseTable:
        return count_keys(self._keys(3)[self._words[1:-1] != BOUNDARY])

    def _keys(self, order: int) -> Ints:
        length = max(0, len(self._words) - order + 1)
        keys: Ints = self._words[:length].astype(np.int32 if self.size**order < 2**31 else np.int64)
        for offset in range(1, order):
            keys *= self.size
            keys += self._words[offset : offset + length]
        return keys


def estimate(counts: NgramCounts, order: int, smoothing: str, choose: Chooser | None = None) -> BackoffModel:
    """Good-Turing backs off as Katz does; the other two interpolate, which the back-off form can express."""
    is_kneser_ney = smoothing == "kneser-ney"
    unigrams = (counts.continued_unigrams if is_kneser_ney else counts.unigrams) + _PLAIN_DISCOUNT
    model = BackoffModel(np.log(unigrams / unigrams.sum()))
    for length in range(2, order + 1):
        table = counts.continued_bigrams if is_kneser_ney and length < order else counts.of_order(length)
        capped = np.minimum(table.values, _RELIABLE + 1).astype(np.uint8)
        discounts = _discounts(np.bincount(np.minimum(table.values, _RELIABLE + 1), minlength=7), smoothing)
        starts = run_starts(table.keys // counts.size)
        totals = np.add.reduceat(table.values, starts, dtype=np.float64)
        freed = np.add.reduceat(discounts[capped], starts)
        # Katz frees nothing where every count is reliable, which would make any other word impossible there.
        totals += freed == 0
        listed = np.flatnonzero(choose(length, table)) if choose else np.arange(len(table))
        keys, context = table.keys[listed], np.searchsorted(starts, listed, side="right") - 1
        kept = table.values[listed] - discounts[capped[listed]]
        if smoothing != "good-turing":
            kept += freed[context] * np.exp(model.below(keys, length))
        model.extend(SparseTable(keys, np.log(kept / totals[context])))
    return model


def _discounts(seen: Ints, smoothing: str) -> Floats:
    """What is taken from each count up to one past `_RELIABLE`. `seen[r]` n-grams were seen r times."""
    count, n = np.arange(_RELIABLE + 2), seen.astype(np.float64)
    discounts = np.zeros(len(count))
    with np.errstate(all="ignore"):
        absolute = n[1] / (n[1] + 2 * n[2])
        if smoothing == "good-turing":
            r = count[1:_RELIABLE]
            discounts[r] = (r - (r + 1) * n[r + 1] / n[r]) / (1 - _RELIABLE * n[_RELIABLE] / n[1])
            discounted = count < _RELIABLE
        elif smoothing == "kneser-ney":
            r = np.minimum(count[1:], 3)
            discounts[1:], discounted = r - (r + 1) * absolute * n[r + 1] / n[r], count > 0
        else:
            discounts[1:], discounted = absolute, count > 0
    return np.where((discounts > 0) & (discounts < count), discounts, _PLAIN_DISCOUNT * discounted)


def prune(model: BackoffModel, counts: NgramCounts, size: int, favour: Floats) -> BackoffModel:
    """Entropy pruning: keeps the `size` n-grams that the next lower order predicts worst, by their words' favour."""
    worths = []
    for order, table in enumerate(model.tables, 2):
        seen = counts.of_order(order).find(table.keys)[0]
        favoured = np.max([favour[table.keys // model.size**place % model.size] for place in range(order)], axis=0)
        worths.append(favoured * deviance(seen, seen * np.exp(model.below(table.keys, order) - table.values)))
    least = np.sort(np.concatenate([[-np.inf], *worths]))[::-1][: size + 1][-1]
    kept = [SparseTable(t.keys[w > least], t.values[w > least]) for t, w in zip(model.tables, worths, strict=True)]
    return BackoffModel(model.unigrams, kept)


def deviance(seen: Floats, expected: Floats) -> Floats:
    """The log likelihood that is lost by taking a Poisson count for what was expected of it."""
    lost: Floats = seen * np.log(seen / expected) - seen + expected
    return lost
