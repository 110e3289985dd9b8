"""The part `counts`: runs of words with their mistyped twins, for the slips that writers make most often.

A contest is a run of the corpus, such as "came from", against what one slip makes of it, such as "came form".
Its worth is the number of such slips to expect in a text like the corpus.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Floats, Ints, ranges
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.vocabulary import RESERVED, Vocabulary
from eigenword.judges.counts import LEAST_COUNT, LONGEST_RUN, speaks_for, to_part
from eigenword.judges.loaded_pack import read_cohorts
from eigenword.judges.sparse import SparseTable
from eigenword.pack import Part
from eigenword.text.stream import BOUNDARY, Stream
from eigenword.text.tokens import is_word
from eigenword.training.job import Job
from eigenword.training.parts.ngram.estimation import NgramCounts
from eigenword.training.settings import Size

_SMALL_WORDS = 60
"""So many of the commonest words are taken to be those that writers leave out or leave in."""
_RATE_OF_LEAVING_OUT = 3e-4
"""Only ranks these contests among the others; it is near the prior of a common slip of the keys."""
_TRIED_FOR_EACH_KEPT = 8
"""Most contests are dropped, because they convince nobody or a shorter one says the same."""
_COUNT_BITS = 24
_MOST = (1 << _COUNT_BITS) - 1


@dataclass(frozen=True, kw_only=True)
class CountsSettings:
    runs: Size = 800_000


def train(job: Job, settings: CountsSettings) -> Part:
    return count_runs(job.corpus.stream, read_cohorts(job.pack), settings.runs)


def count_runs(stream: Stream, cohorts: Cohorts, most: int) -> Part:
    """The runs of the worthiest contests, `most` of them or fewer."""
    vocabulary = cohorts.vocabulary
    is_plain = np.array([is_word(word) for word in vocabulary.words])
    counts = _RunCounts(stream, vocabulary, is_plain)
    small = np.flatnonzero(is_plain)[:_SMALL_WORDS]
    groups = list(_groups(counts, cohorts, small))
    least_worth = 1e3
    while least_worth > 1e-6 and sum(g.spans(least_worth)[1].sum() for g in groups) < _TRIED_FOR_EACH_KEPT * most:
        least_worth /= 1.5
    found = [group.convincing(counts, least_worth) for group in groups]
    contests, worth = (np.concatenate(each) for each in zip(*found, strict=True))
    keys = contests[np.argsort(-worth, kind="stable")].ravel()
    keys = np.sort(keys[np.sort(np.unique(keys, return_index=True)[1])[:most]])
    return to_part(keys, counts.of(keys))


class _RunCounts:
    """Of every run of the vocabulary's words that nothing else interrupts."""

    def __init__(self, stream: Stream, vocabulary: Vocabulary, is_plain: Bools) -> None:
        self.vocabulary, self.size = vocabulary, len(vocabulary)
        of_type = vocabulary.encode(stream.forms)
        words = np.where(is_plain[of_type], of_type, BOUNDARY).astype(np.int32)[stream.tokens]
        ngrams = NgramCounts(words, self.size)
        self._tables = [SparseTable(np.arange(self.size), ngrams.unigrams), ngrams.of_order(2), ngrams.of_order(3)]

    def of(self, keys: Ints) -> Ints:
        counts = np.zeros(len(keys), np.int64)
        lengths = np.searchsorted([self.size, self.size**2], keys, "right")
        for length, table in enumerate(self._tables):
            counts[lengths == length] = table.find(keys[lengths == length])[0]
        return counts

    def common(self, length: int) -> SparseTable:
        table = self._tables[length - 1]
        rows = np.flatnonzero(table.values >= LEAST_COUNT)
        for place in range(length):
            rows = rows[table.keys[rows] // self.size**place % self.size != BOUNDARY]
        return SparseTable(table.keys[rows], table.values[rows])


class _Edits(NamedTuple):
    """Slips from so many words meant to so many typed, each side as the key of a run."""

    meant_length: int
    typed_length: int
    meant: Ints
    typed: Ints
    rate: Floats


class _Group:
    """The contests of some edits, with so many words of context `before` and `after`."""

    def __init__(self, counts: _RunCounts, edits: _Edits, before: int, after: int) -> None:
        self._edits, self._before, self._after, self._size = edits, before, after, counts.size
        runs = counts.common(before + edits.meant_length + after)
        middles = runs.keys // self._size**after % self._size**edits.meant_length
        ranks = middles << _COUNT_BITS | _MOST - np.minimum(runs.values, _MOST)  # by the words meant, commonest first
        order = np.argsort(ranks, kind="stable")
        self._ranks, self._runs = ranks[order], SparseTable(runs.keys[order], runs.values[order])
        self._starts = np.searchsorted(self._ranks, edits.meant << _COUNT_BITS)

    def spans(self, least_worth: float) -> tuple[Ints, Ints]:
        """For each edit, the first of the runs that are common enough for it, and their number."""
        least_count = np.clip(least_worth / self._edits.rate, 1, _MOST).astype(np.int64)
        ends = np.searchsorted(self._ranks, self._edits.meant << _COUNT_BITS | _MOST - least_count, "right")
        return self._starts, ends - self._starts

    def convincing(self, counts: _RunCounts, least_worth: float) -> tuple[Ints, Floats]:
        """The keys of each contest, as [contests, 2], and its worth."""
        starts, lengths = self.spans(least_worth)
        runs, edits = ranges(starts, lengths), np.repeat(np.arange(len(starts)), lengths)
        meant, typed = self._keys(runs, edits, self._before, self._after)
        kept = np.flatnonzero(speaks_for(self._runs.values[runs], counts.of(typed)))
        if self._edits.typed_length and self._before + self._after > 1:
            for context in {(min(self._before, 1), 0), (0, min(self._after, 1))} - {(0, 0)}:
                kept = kept[~speaks_for(*map(counts.of, self._keys(runs[kept], edits[kept], *context)))]
        return np.column_stack((meant, typed))[kept], (self._runs.values[runs] * self._edits.rate[edits])[kept]

    def _keys(self, runs: Ints, edits: Ints, before: int, after: int) -> tuple[Ints, Ints]:
        """Of the words meant and the words typed, with that much of their runs' context."""
        size, keys, all_edits = self._size, self._runs.keys[runs], self._edits
        left = keys // size ** (all_edits.meant_length + self._after) % size**before
        right = keys % size**self._after // size ** (self._after - after)
        meant = (left * size**all_edits.meant_length + all_edits.meant[edits]) * size**after + right
        typed = (left * size**all_edits.typed_length + all_edits.typed[edits]) * size**after + right
        return meant, typed


def _groups(counts: _RunCounts, cohorts: Cohorts, small: Ints) -> Iterator[_Group]:
    vocabulary = cohorts.vocabulary
    keys, lengths = np.zeros((2, len(vocabulary)), np.int64)
    for number, entry in enumerate(vocabulary.words[len(RESERVED) :], len(RESERVED)):
        if all(map(is_word, words := entry.split(" "))):
            lengths[number] = len(words)
            for word in words:
                keys[number] = keys[number] * len(vocabulary) + vocabulary.numbers[word]
    for shape in (1, 1), (1, 2), (2, 1):
        rows = (lengths[cohorts.meant] == shape[0]) & (lengths[cohorts.typed] == shape[1])
        rates = np.exp(cohorts.prior[rows].astype(np.float64))
        edits = _Edits(*shape, keys[cohorts.meant[rows]], keys[cohorts.typed[rows]], rates)
        for context in range(1, LONGEST_RUN - max(shape) + 1):
            yield from (_Group(counts, edits, before, context - before) for before in range(context + 1))
    yield _Group(counts, _Edits(1, 0, small, 0 * small, np.full(len(small), _RATE_OF_LEAVING_OUT)), 1, 1)
