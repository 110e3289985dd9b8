"""Edits that are to be weighed: one as a value, and many as parallel arrays."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Array, Floats, Ints
from eigenword.confusions.edit import Edit
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NOTHING, Vocabulary
from eigenword.text.stream import Stream

WIDTHS = 3
"""A candidate spans no token, one or two."""


class Candidate(NamedTuple):
    """One row of `Candidates`, with its edit counted from the start of its sentence."""

    edit: Edit
    typed: int
    meant: int
    slip: Slip
    prior: float


@dataclass(frozen=True)
class Candidates:
    """Edits of a stream, in order of `start`.

    `typed` and `meant` are the old and the new content as the judges know them: numbers in the vocabulary, which may be
    `NOTHING` or `UNKNOWN`. An insertion has a `width` of 0, and starts at the token that it goes before.
    """

    start: Ints
    width: Ints
    typed: Ints
    meant: Ints
    slip: Ints
    prior: Floats
    """The logarithm of the chance that a writer who means `meant` types `typed`."""
    new: Array | None = None
    """The new tokens of each edit that `meant` cannot spell, such as a change of case or order; None for the others."""

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, chosen: Array | slice) -> Candidates:
        if not isinstance(chosen, slice) and chosen.dtype == np.bool_:
            chosen = np.flatnonzero(chosen)
        return Candidates(*(column[chosen] for column in vars(self).values() if column is not None))

    @classmethod
    def of(cls, candidates: Sequence[Candidate], sentence_starts: Ints) -> Candidates:
        """`sentence_starts` is where the first token of each one's sentence stands in a stream."""
        edits, *numbers, prior = zip(*candidates, strict=True)
        start, end, new = zip(*edits, strict=True)
        typed, meant, slip = map(np.array, numbers)
        starts, widths = np.array(start) + sentence_starts, np.subtract(end, start)
        return cls(starts, widths, typed, meant, slip, np.array(prior, np.float32), np.fromiter(new, object, len(new)))

    @classmethod
    def joined(cls, parts: Sequence[Candidates]) -> Candidates:
        columns = [[getattr(part, field.name) for part in parts] for field in fields(cls) if field.name != "new"]
        if any(part.new is not None for part in parts):
            columns.append([np.full(len(part), None) if part.new is None else part.new for part in parts])
        return cls(*map(np.concatenate, columns))

    @classmethod
    def merged(cls, parts: Sequence[Candidates]) -> Candidates:
        """All of them, in order of their spans."""
        if len(present := [part for part in parts if len(part)] or parts[:1]) == 1:
            return present[0]
        whole = cls.joined(present)
        return whole[np.argsort(whole.spans, kind="stable")]

    @property
    def end(self) -> Ints:
        end: Ints = self.start + self.width
        return end

    @property
    def spans(self) -> Ints:
        """A number for each span, which rises with its start and then its width."""
        spans: Ints = WIDTHS * self.start + self.width
        return spans

    def edits(self, stream: Stream, vocabulary: Vocabulary) -> list[Edit]:
        """With positions in the stream."""
        edits, given = [], [None] * len(self) if self.new is None else self.new.tolist()
        for start, end, meant, new in zip(
            self.start.tolist(), self.end.tolist(), self.meant.tolist(), given, strict=True
        ):
            if new is None:
                words = "" if meant == NOTHING else vocabulary.words[meant]
                new = Edit.to_words(stream.written(start, end), 0, end - start, words).new
            edits.append(Edit(start, end, new))
        return edits

    def by_sentence(self, stream: Stream, vocabulary: Vocabulary) -> list[tuple[int, Candidate]]:
        """Each as a value, after the number of its sentence."""
        numbers = np.searchsorted(stream.boundaries, self.start) - 1
        columns = numbers, stream.boundaries[numbers] + 1, self.typed, self.meant, self.slip, self.prior
        rows = zip(self.edits(stream, vocabulary), *(column.tolist() for column in columns), strict=True)
        return [
            (number, Candidate(edit.moved(-first), typed, meant, Slip(slip), prior))
            for edit, number, first, typed, meant, slip, prior in rows
        ]
