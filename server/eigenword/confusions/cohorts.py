"""For each word, the words that it may have been meant as, and the candidates that this gives in a text."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from eigenword.arrays import Bools, Floats, Ints, ranges
from eigenword.confusions.candidates import WIDTHS, Candidates
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NO_WORD, NOTHING, UNKNOWN, Vocabulary
from eigenword.pack import Part, pack_strings, unpack_strings

NO_PHRASE = UNKNOWN


@dataclass(frozen=True)
class Cohorts:
    """A CSR table: rows `first[w]` to `first[w + 1]` are the slips that end in typing word `w`."""

    VERSION: ClassVar[int] = 3

    vocabulary: Vocabulary
    first: Ints
    meant: Ints
    slip: Ints
    prior: Floats
    is_lower_case: Bools
    """Whether each word is mostly written without a capital, and so is no name."""

    @classmethod
    def of(cls, vocabulary: Vocabulary, slips: Mapping[tuple[str, str], tuple[Slip, float]]) -> Cohorts:
        """From the slip and the prior of each pair of a typed and a meant word."""
        number = vocabulary.numbers | {NO_WORD: NOTHING}
        rows = np.array(sorted((number[typed], number[meant], *how) for (typed, meant), how in slips.items()))
        typed, meant, slip, prior = rows.reshape(-1, 4).T
        first = np.searchsorted(typed, np.arange(len(vocabulary) + 1)).astype(np.int32)
        narrowest = np.min_scalar_type(len(vocabulary))
        columns = meant.astype(narrowest), slip.astype(np.uint8), prior.astype(np.float16)
        return cls(vocabulary, first, *columns, np.zeros(len(vocabulary), np.bool_))

    @classmethod
    def from_part(cls, part: Part) -> Cohorts:
        arrays = part.arrays
        vocabulary = Vocabulary(unpack_strings(arrays["words"]), arrays["counts"])
        is_lower_case = arrays["is_lower_case"].view(np.bool_)
        return cls(vocabulary, arrays["first"], arrays["meant"], arrays["slip"], arrays["prior"], is_lower_case)

    def to_part(self) -> Part:
        arrays = {"first": self.first, "meant": self.meant, "slip": self.slip, "prior": self.prior}
        arrays["is_lower_case"] = self.is_lower_case.view(np.uint8)
        words = {"words": pack_strings(self.vocabulary.words), "counts": self.vocabulary.counts}
        return Part(self.VERSION, words | arrays)

    @cached_property
    def typed(self) -> Ints:
        return np.repeat(np.arange(len(self.vocabulary)), np.diff(self.first))

    @property
    def missing(self) -> slice:
        """The rows of the words that may be missing."""
        return slice(int(self.first[NOTHING]), int(self.first[NOTHING + 1]))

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

    def spans_in(self, words: Ints) -> Ints:
        """What is typed in the span of each width at each of the words but the last: [words - 1, 3], flattened."""
        return np.column_stack((np.full(len(words) - 1, NOTHING), words[:-1], self.phrases_in(words))).ravel()

    def candidates(self, words: Ints, eligible: Bools) -> Candidates:
        """Every row of the table whose typed word or phrase stands in a stream, on eligible tokens."""
        typed = self.spans_in(words)
        sizes = self.first[typed + 1] - self.first[typed]
        sizes *= np.column_stack((np.zeros_like(eligible[1:]), eligible[:-1], eligible[:-1] & eligible[1:])).ravel()
        rows, place = ranges(self.first[typed], sizes), np.repeat(np.arange(len(typed)), sizes)
        return self.of_rows(rows, place // WIDTHS, place % WIDTHS, typed[place])

    def of_rows(self, rows: Ints, start: Ints, width: Ints, typed: Ints) -> Candidates:
        meant, prior = self.meant[rows].astype(np.int32), self.prior[rows].astype(np.float32)
        return Candidates(start, width, typed, meant, self.slip[rows], prior)

    def holds(self, candidates: Candidates) -> Bools:
        """Whether the table has each pair of a typed and a meant word."""
        pairs = zip(candidates.typed.tolist(), candidates.meant.tolist(), strict=True)
        return np.array([meant in self.meant[self.first[w] : self.first[w + 1]] for w, meant in pairs], np.bool_)

    def candidate(self, start: int, typed: str, meant: str) -> Candidates:
        """The slip of one word or phrase for another, if the cohorts hold it, at position `start`."""
        word = self.vocabulary.numbers[typed]
        rows = np.arange(self.first[word], self.first[word + 1])
        rows = rows[self.meant[rows] == self.vocabulary.numbers[meant]]
        starts, widths, words = np.array([[start], [typed.count(" ") + 1], [word]])
        return self.of_rows(rows, starts, widths, words)
