"""The words that a pack knows, numbered."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import repeat

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.text.stream import MARKS

UNKNOWN, NOTHING = 2, 3
"""Numbers of any word outside the vocabulary, and of no word at all. The stream's marks come first."""
RESERVED = (*MARKS, "<unknown>", "<nothing>")
NO_WORD = ""
"""In a pair of words, what was typed for a missing word or meant by an extra one. It is numbered `NOTHING`."""


class Vocabulary:
    """Folded words, and phrases of two words that are also written as one ("may be"), with their counts."""

    def __init__(self, words: Sequence[str], counts: Ints) -> None:
        self.words = words
        self.counts = counts
        self.numbers = dict(zip(words, range(len(words)), strict=True))

    @classmethod
    def of(cls, counted: Iterable[tuple[str, int]]) -> Vocabulary:
        words, counts = zip(*((word, 1) for word in RESERVED), *counted, strict=True)
        return cls(words, np.array(counts, np.uint32))

    def __len__(self) -> int:
        return len(self.words)

    @cached_property
    def log_shares(self) -> Floats:
        """The logarithm of each word's share of the tokens. There is a gap, with nothing in it, beside every token."""
        log_shares: Floats = np.log(self.counts / np.float32(self.counts.sum()), dtype=np.float32)
        log_shares[NOTHING] = 0
        return log_shares

    def encode(self, forms: Iterable[str]) -> Ints:
        return np.fromiter(map(self.numbers.get, forms, repeat(UNKNOWN)), np.int32)

    def count(self, word: str) -> int:
        return int(self.counts[self.numbers[word]]) if word in self.numbers else 0
