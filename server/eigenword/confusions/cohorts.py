"""For each word, the words that it may have been meant as, and the candidates that this gives in a text."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import ClassVar

import numpy as np

from eigenword.arrays import Array, Bools, Floats, Ints, ranges
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NO_WORD, NOTHING, UNKNOWN, Vocabulary
from eigenword.pack import Part, pack_strings, unpack_strings

NO_PHRASE = UNKNOWN
WIDTHS = 3
"""A candidate spans no token, one or two."""


@dataclass(frozen=True)
class Candidates:
    """Spans of a stream with a replacement for each, as parallel arrays in order of `start`.

    `typed` and `meant` are numbers in the vocabulary. An extra word, or the second copy of a doubled one, is meant as
    nothing. A missing word is nothing typed, with a `width` of 0, at the token that it should go before.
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
        if not isinstance(chosen, slice) and chosen.dtype == np.bool_:
            chosen = np.flatnonzero(chosen)
        return Candidates(*(column[chosen] for column in vars(self).values()))

    @classmethod
    def joined(cls, parts: Sequence[Candidates]) -> Candidates:
        return cls(*(np.concatenate([getattr(part, field.name) for part in parts]) for field in fields(cls)))

    @property
    def end(self) -> Ints:
        end: Ints = self.start + self.width
        return end


@dataclass(frozen=True)
class Cohorts:
    """A CSR table: rows `first[w]` to `first[w + 1]` are the slips that end in typing word `w`."""

    VERSION: ClassVar[int] = 2
    """Version 1 has no `is_lower_case` and no slip after `INFLECTION`, and is read as it is."""

    vocabulary: Vocabulary
    first: Ints
    meant: Ints
    slip: Ints
    prior: Floats
    is_lower_case: Bools | None = None
    """Whether each word is mostly written without a capital, and so is no name."""

    @classmethod
    def of(cls, vocabulary: Vocabulary, slips: Mapping[tuple[str, str], tuple[Slip, float]]) -> Cohorts:
        """From the slip and the prior of each pair of a typed and a meant word."""
        number = vocabulary.numbers | {NO_WORD: NOTHING}
        rows = np.array(sorted((number[typed], number[meant], *how) for (typed, meant), how in slips.items()))
        typed, meant, slip, prior = rows.reshape(-1, 4).T
        first = np.searchsorted(typed, np.arange(len(vocabulary) + 1)).astype(np.int32)
        narrowest = np.min_scalar_type(len(vocabulary))
        return cls(vocabulary, first, meant.astype(narrowest), slip.astype(np.uint8), prior.astype(np.float16))

    @classmethod
    def from_part(cls, part: Part) -> Cohorts:
        arrays = part.arrays
        vocabulary = Vocabulary(unpack_strings(arrays["words"]), arrays["counts"])
        is_lower_case = arrays["is_lower_case"].view(np.bool_) if "is_lower_case" in arrays else None
        return cls(vocabulary, arrays["first"], arrays["meant"], arrays["slip"], arrays["prior"], is_lower_case)

    def to_part(self) -> Part:
        arrays = {"first": self.first, "meant": self.meant, "slip": self.slip, "prior": self.prior}
        if self.is_lower_case is not None:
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

    def candidates(self, words: Ints, eligible: Bools, gaps: Bools | None = None) -> Candidates:
        """Every slip that may stand in a stream, given as numbers in the vocabulary, on its eligible tokens.

        `gaps` is [token, row of `missing`]: which may be missing before each. Without it, no word is missing or extra.
        """
        typed = self.spans_in(words)
        sizes = self.first[typed + 1] - self.first[typed]
        sizes *= np.column_stack((np.zeros_like(eligible[1:]), eligible[:-1], eligible[:-1] & eligible[1:])).ravel()
        rows, place = ranges(self.first[typed], sizes), np.repeat(np.arange(len(typed)), sizes)
        if gaps is not None and gaps.size:
            before, column = np.divmod(np.flatnonzero(gaps), gaps.shape[1])
            at = np.searchsorted(place, WIDTHS * before)
            rows, place = np.insert(rows, at, self.missing.start + column), np.insert(place, at, WIDTHS * before)
        deletions = np.flatnonzero(self.meant[rows] == NOTHING)
        start = place[deletions] // WIDTHS
        is_second_copy, is_first_copy = words[start - 1] == words[start], words[start + 1] == words[start]
        is_extra = ~is_second_copy & ~is_first_copy & (gaps is not None)
        keep = np.ones(len(rows), np.bool_)
        keep[deletions] = np.where(self.slip[rows[deletions]] == Slip.DOUBLED, is_second_copy, is_extra)
        rows, place = rows[keep], place[keep]
        return Candidates(
            start=place // WIDTHS,
            width=place % WIDTHS,
            typed=typed[place],
            meant=self.meant[rows].astype(np.int32),
            slip=self.slip[rows],
            prior=self.prior[rows].astype(np.float32),
        )

    def candidate(self, start: int, typed: str, meant: str) -> Candidates:
        """The slip of one word or phrase for another, if the cohorts hold it, at position `start`."""
        word = self.vocabulary.numbers[typed]
        rows = np.arange(self.first[word], self.first[word + 1])
        rows = rows[self.meant[rows] == self.vocabulary.numbers[meant]]
        starts, widths, words = np.array([[start], [typed.count(" ") + 1], [word]])
        meant_words, priors = self.meant[rows].astype(np.int32), self.prior[rows].astype(np.float32)
        return Candidates(starts, widths, words, meant_words, self.slip[rows], priors)
