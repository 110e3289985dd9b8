"""For each word, the words that it may have been meant as, and the candidates that this gives in a text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import ClassVar

import numpy as np

from eigenword.arrays import Array, Bools, Floats, Ints, ranges
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NOTHING, UNKNOWN, Vocabulary
from eigenword.pack import Part, pack_strings, unpack_strings

NO_PHRASE = UNKNOWN


@dataclass(frozen=True)
class Candidates:
    """Spans of a stream with a replacement for each, as parallel arrays in order of `start`.

    `typed` and `meant` are numbers in the vocabulary. A doubled word is its second copy, meant as nothing.
    """

    start: Ints
    width: Ints
    typed: Ints
    meant: Ints
    slip: Ints
    prior: Floats
    """The logarithm of the chance that a writer who means `meant` types `typed`."""

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, chosen: Array | slice) -> Candidates:
        return Candidates(*(getattr(self, field.name)[chosen] for field in fields(self)))

    @classmethod
    def joined(cls, parts: Sequence[Candidates]) -> Candidates:
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    @property
    def end(self) -> Ints:
        end: Ints = self.start + self.width
        return end


@dataclass(frozen=True)
class Cohorts:
    """Rows `first[w]` to `first[w + 1]` of the other arrays are the slips that end in typing word `w`."""

    VERSION: ClassVar[int] = 1

    vocabulary: Vocabulary
    first: Ints
    meant: Ints
    slip: Ints
    prior: Floats

    @classmethod
    def of(cls, vocabulary: Vocabulary, slips: Mapping[tuple[str, str], tuple[Slip, float]]) -> Cohorts:
        """From the slip and the prior of each pair of a typed and a meant word."""
        number = vocabulary.numbers
        rows = np.array(sorted((number[typed], number[meant], *how) for (typed, meant), how in slips.items()))
        typed, meant, slip, prior = rows.reshape(-1, 4).T
        first = np.searchsorted(typed, np.arange(len(vocabulary) + 1)).astype(np.int32)
        narrowest = np.min_scalar_type(len(vocabulary))
        return cls(vocabulary, first, meant.astype(narrowest), slip.astype(np.uint8), prior.astype(np.float16))

    @classmethod
    def from_part(cls, part: Part) -> Cohorts:
        arrays = part.arrays
        vocabulary = Vocabulary(unpack_strings(arrays["words"]), arrays["counts"])
        return cls(vocabulary, arrays["first"], arrays["meant"], arrays["slip"], arrays["prior"])

    def to_part(self) -> Part:
        arrays = {"first": self.first, "meant": self.meant, "slip": self.slip, "prior": self.prior}
        words = {"words": pack_strings(self.vocabulary.words), "counts": self.vocabulary.counts}
        return Part(self.VERSION, words | arrays)

    @cached_property
    def typed(self) -> Ints:
        return np.repeat(np.arange(len(self.vocabulary)), np.diff(self.first))

    @cached_property
    def _phrases(self) -> tuple[Ints, Ints]:
        """Sorted keys of the word pairs that are phrases, and the number of each phrase."""
        numbers, size = self.vocabulary.numbers, len(self.vocabulary)
        pairs = ((word.split(" "), number) for word, number in numbers.items() if " " in word)
        keyed = sorted((numbers[one] * size + numbers[other], number) for (one, other), number in pairs)
        table = np.array([*keyed, (size * size, NO_PHRASE)])
        return table[:, 0], table[:, 1]

    def phrases_in(self, words: Ints) -> Ints:
        """The phrase that starts at each of the words but the last, or `NO_PHRASE`."""
        keys, phrases = self._phrases
        pairs = words[:-1].astype(np.int64) * len(self.vocabulary) + words[1:]
        nearest = np.searchsorted(keys, pairs)
        return np.where(keys[nearest] == pairs, phrases[nearest], NO_PHRASE)

    def candidates(self, words: Ints, eligible: Bools) -> Candidates:
        """Every slip that may stand in a stream, given as numbers in the vocabulary, on its eligible tokens."""
        typed = np.column_stack((words[:-1], self.phrases_in(words))).ravel()
        sizes = self.first[typed + 1] - self.first[typed]
        sizes *= np.column_stack((eligible[:-1], eligible[:-1] & eligible[1:])).ravel()
        rows, place = ranges(self.first[typed], sizes), np.repeat(np.arange(len(typed)), sizes)
        found = Candidates(
            start=place // 2,
            width=place % 2 + 1,
            typed=typed[place],
            meant=self.meant[rows].astype(np.int32),
            slip=self.slip[rows],
            prior=self.prior[rows].astype(np.float32),
        )
        return found[(found.meant != NOTHING) | (words[found.start - 1] == found.typed)]

    def candidate(self, start: int, typed: str, meant: str | None) -> Candidates:
        """One slip that the cohorts hold, at position `start`. A `meant` of None is no word at all."""
        word = self.vocabulary.numbers[typed]
        rows = np.arange(self.first[word], self.first[word + 1])
        rows = rows[self.meant[rows] == (NOTHING if meant is None else self.vocabulary.numbers[meant])]
        starts, widths, words = np.array([[start], [typed.count(" ") + 1], [word]])
        meant_words, priors = self.meant[rows].astype(np.int32), self.prior[rows].astype(np.float32)
        return Candidates(starts, widths, words, meant_words, self.slip[rows], priors)
