"""Many sentences as one array, which is how judges read both a document and a corpus."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count

import numpy as np

from eigenword.arrays import Bools, Ints
from eigenword.text.shapes import shape_of
from eigenword.text.tokens import fold

BOUNDARY, CUT = 0, 1
"""Type numbers of the mark between sentences, and of the mark where part of one is hidden."""
MARKS = ("<boundary>", "<cut>")


@dataclass(frozen=True)
class Stream:
    """`tokens` indexes `types`, the distinct tokens as written. A boundary stands at each end.

    Whatever depends on a token alone is computed once for each type, then gathered.
    """

    types: Sequence[str]
    tokens: Ints

    @classmethod
    def of(cls, sentences: Iterable[Sequence[str]]) -> Stream:
        numbers: defaultdict[str, int] = defaultdict(count().__next__)
        tokens = [numbers[mark] for mark in MARKS][:1]
        for sentence in sentences:
            tokens += map(numbers.__getitem__, sentence)
            tokens.append(BOUNDARY)
        return cls(list(numbers), np.array(tokens, np.int32))

    @cached_property
    def forms(self) -> list[str]:
        """The folded form of each type."""
        return [fold(token) for token in self.types]

    @cached_property
    def shapes(self) -> Ints:
        """The shape of each type."""
        return np.array(list(map(shape_of, self.types, self.forms)), np.uint8)

    @cached_property
    def boundaries(self) -> Ints:
        return np.flatnonzero(self.tokens == BOUNDARY)

    def is_among(self, forms: Container[str]) -> Bools:
        """For each token, whether its folded form is one of these."""
        is_among: Bools = np.fromiter(map(forms.__contains__, self.forms), np.bool_).take(self.tokens)
        return is_among

    def sentence_around(self, position: int) -> tuple[int, int]:
        """The range of tokens, boundaries left out, of the sentence that holds `position`."""
        after = int(np.searchsorted(self.boundaries, position))
        return int(self.boundaries[after - 1]) + 1, int(self.boundaries[after])

    def written(self, start: int, end: int) -> list[str]:
        return [self.types[token] for token in self.tokens[start:end].tolist()]
