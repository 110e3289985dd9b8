"""The hook for hand-written grammar: a pattern marks some of the edits that are proposed for a stream."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Ints
from eigenword.text.stream import Stream


@dataclass(frozen=True)
class Proposals:
    """The candidates of a stream as a language sees them: parallel arrays, in order of `start`."""

    stream: Stream
    region: str
    start: Ints
    end: Ints
    typed: Ints
    """Indexes `words`, as does `meant`."""
    meant: Ints
    slip: Ints
    words: Sequence[str]
    slip_numbers: Mapping[str, int]

    def of_slip(self, *names: str) -> Bools:
        """By the names that recipes use, such as "number"."""
        is_named = np.zeros(len(self.slip_numbers), np.bool_)
        is_named[[self.slip_numbers[name] for name in names]] = True
        return is_named.take(self.slip)

    def where(self, rows: Iterable[int], holds: Callable[[str, str], object]) -> Bools:
        """Those of the rows for which `holds` is true of the typed and the meant word."""
        found = np.zeros(len(self.start), np.bool_)
        for row in rows:
            found[row] = bool(holds(self.words[self.typed[row]], self.words[self.meant[row]]))
        return found

    def rows(self, slips: Sequence[str], is_place: Bools | None = None) -> list[int]:
        """Of these slips, at the tokens that are marked."""
        is_wanted = self.of_slip(*slips)
        rows: list[int] = np.flatnonzero(is_wanted if is_place is None else is_wanted & is_place[self.start]).tolist()
        return rows

    def rows_in(self, spans: Iterable[tuple[int, int]], slips: Sequence[str] = ()) -> Iterator[int]:
        """Those that start in one of the spans of tokens; with `slips`, only theirs."""
        numbers = [self.slip_numbers[name] for name in slips]
        for span in spans:
            yield from (row for row in range(*self.start.searchsorted(span)) if not slips or self.slip[row] in numbers)

    def form(self, position: int) -> str:
        return self.stream.forms[int(self.stream.tokens[position])]

    def positions_of(self, forms: Container[str]) -> list[int]:
        if not any(map(forms.__contains__, self.stream.forms)):
            return []
        positions: list[int] = np.flatnonzero(self.stream.is_among(forms)).tolist()
        return positions

    def after(self, phrases: frozenset[str]) -> Iterator[int]:
        """The position after each use of one of the phrases, whose words are separated by spaces."""
        by_first, stream = _by_first_word(phrases), self.stream
        for at in self.positions_of(by_first):
            for phrase in by_first[self.form(at)]:
                if [stream.forms[token] for token in stream.tokens[at : at + len(phrase)].tolist()] == phrase:
                    yield at + len(phrase)

    def from_words(self, forms: frozenset[str], reach: int) -> Iterator[tuple[int, int]]:
        """Each of these words, with as many tokens after it as `reach` and its sentence allow."""
        for at in self.positions_of(forms):
            yield at, min(at + 1 + reach, self.stream.sentence_around(at)[1])


@cache
def _by_first_word(phrases: frozenset[str]) -> dict[str, list[list[str]]]:
    split = [phrase.split(" ") for phrase in sorted(phrases)]
    return {first: list(group) for first, group in groupby(split, itemgetter(0))}


class Role(Enum):
    VETO = "veto"
    """The text is right as it stands, so the edit is never weighed."""
    RULE = "rule"
    """A construction with no exceptions, which text gets wrong so often that the judges have learnt the slip."""
    CONSTRUCTION = "construction"
    """Grammar leaves one choice, but text has too few examples for a judge to be sure. It lowers the gates."""
    EXCEPTION = "exception"
    """The text is mostly right, though the judges do not know the construction."""
    FEATURE = "feature"
    """It only informs the judge."""


class Pattern(NamedTuple):
    find: Callable[[Proposals], Bools]
    role: Role


class EditInPlace(NamedTuple):
    """One edit between its neighbours, all folded, with the key of its slip. Any of the words may be empty."""

    slip: str
    before: str
    typed: str
    meant: str
    after: str
