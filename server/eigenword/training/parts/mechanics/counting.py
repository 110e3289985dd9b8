"""Reading a corpus one source at a time, so that each source has a vote, and no large one has the last word."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.detectors.mechanics.usage import NEIGHBOUR_OF_SHAPE
from eigenword.text.shapes import Shape
from eigenword.text.stream import BOUNDARY
from eigenword.training.data.corpus import Corpus

_LEAST_LOWER_WORDS = 3


class Ballot(NamedTuple):
    """How often one source has each of some keys, in each of a few forms."""

    keys: Ints
    counts: Ints
    """[keys, forms]"""

    @classmethod
    def of(cls, keys: Ints, forms: Ints | Bools, size: int) -> "Ballot":
        pairs, counts = np.unique(keys.astype(np.int64) * size + forms, return_counts=True)
        distinct, rows = np.unique(pairs // size, return_inverse=True)
        table = np.zeros((len(distinct), size), np.int32)
        table[rows, pairs % size] = counts
        return cls(distinct, table)


class Poll:
    """The ballots of all sources. A source's vote on a key is the logarithm of its count, shared among the forms."""

    def __init__(self, ballots: Iterable[Ballot]) -> None:
        keys, counts = zip(*ballots, strict=True)
        self.source: Ints = np.repeat(np.arange(len(keys)), list(map(len, keys)))
        self.keys, self._rows = np.unique(np.concatenate(keys), return_inverse=True)
        self.by_source: Ints = np.concatenate(counts)  # [each key of each source, forms]

    def summed(self, values: Floats | Ints | Bools) -> Floats:
        """For each key, the sum of `values` [each key of each source]."""
        return np.bincount(self._rows, values, len(self.keys))

    @cached_property
    def counts(self) -> Floats:
        return np.column_stack([self.summed(column) for column in self.by_source.T])

    @cached_property
    def votes(self) -> Floats:
        totals = self.by_source.sum(axis=1)
        return np.column_stack([self.summed(column * np.log2(1 + totals) / totals) for column in self.by_source.T])

    @cached_property
    def sources(self) -> Floats:
        """[keys, forms]"""
        return np.column_stack([self.summed(column > 0) for column in self.by_source.T])


class Reading:
    """The corpus's edited sources. Arrays are indexed by type, and give the numbers of `words`, which are folded."""

    def __init__(self, corpus: Corpus, sources: Iterable[int], pronoun: str) -> None:
        stream = self._stream = corpus.stream
        self.types, self.shapes = stream.types, stream.shapes
        self.numbers: defaultdict[str, int] = defaultdict(count().__next__)
        self.word_of = np.fromiter(map(self.numbers.__getitem__, stream.forms), np.int32)
        self.neighbour_of = self.word_of.copy()
        for shape, neighbour in NEIGHBOUR_OF_SHAPE.items():
            self.neighbour_of[self.shapes == shape] = self.numbers[neighbour]
        self.has_capital = np.isin(self.shapes, (Shape.CAPITALISED, Shape.CAPITALS, Shape.MIXED_CASE))
        self.is_word = self.has_capital | (self.shapes == Shape.LOWER)
        self.is_pronoun = self.has_capital & self.is_among([pronoun])
        self.words = list(self.numbers)
        edges = corpus.source_edges()
        sources = [each for each in sources if edges[each] < edges[each + 1]]
        self.names = [corpus.sources[each] for each in sources]
        self._spans = [(edges[each], edges[each + 1] + 1) for each in sources]

    def is_among(self, forms: Iterable[str]) -> Bools:
        return np.isin(self.word_of, [self.numbers[form] for form in forms if form in self.numbers])

    def sources(self) -> Iterator[Ints]:
        """The tokens of each, between two boundaries."""
        return (self._stream.tokens[start:end] for start, end in self._spans)

    def in_mid_sentence(self, tokens: Ints) -> Ints:
        """The positions of words that nothing but their own nature gives a capital: not titles, nor after a quote."""
        starts = np.flatnonzero(tokens == BOUNDARY)
        lower = np.add.reduceat(self.shapes.take(tokens) == Shape.LOWER, starts, dtype=np.int32)
        capitals = np.add.reduceat(self.has_capital.take(tokens), starts, dtype=np.int32)
        is_prose = np.repeat(lower >= np.maximum(_LEAST_LOWER_WORDS, capitals), np.diff(starts, append=len(tokens)))
        is_wanted = is_prose[1:-1] & self.is_word.take(tokens[1:-1])
        return 1 + np.flatnonzero(is_wanted & self._may_precede.take(tokens[:-2]) & self._may_follow.take(tokens[2:]))

    @cached_property
    def _may_precede(self) -> Bools:
        may_precede: Bools = (self.shapes != Shape.SYMBOL) | self.is_among(",")
        return may_precede

    @cached_property
    def _may_follow(self) -> Bools:
        return ~self.is_among("-/=_")
