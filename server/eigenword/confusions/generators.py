"""Proposing edits: one generator for each source of them."""

from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from eigenword.arrays import Bools, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.eligibility import can_anchor, onset_after, open_gaps, plain_tokens
from eigenword.confusions.slips import SLIP_NUMBERS, Family, Slip
from eigenword.confusions.vocabulary import NOTHING
from eigenword.languages.base import Language
from eigenword.languages.patterns import Proposals, Role
from eigenword.text.stream import Stream

WORD_SLIPS = frozenset(slip for slip in Slip if slip.traits.family != Family.GAP)
"""Those that every judge can weigh."""


@dataclass(frozen=True)
class EditRequest:
    """What a judge asks the generators for."""

    stream: Stream
    cohorts: Cohorts
    language: Language
    slips: Collection[Slip] = WORD_SLIPS
    gaps: Bools | None = None
    """[token, row of `Cohorts.missing`]: the words that are worth trying before each token."""

    @cached_property
    def words(self) -> Ints:
        words: Ints = self.cohorts.vocabulary.encode(self.stream.forms)[self.stream.tokens]
        return words

    @cached_property
    def is_plain(self) -> Bools:
        return plain_tokens(self.stream, self.words, self.language)


def from_cohorts(request: EditRequest) -> Candidates:
    """A word or a phrase in place of another, and a word too many."""
    stream, words, language = request.stream, request.words, request.language
    found = request.cohorts.candidates(words, request.is_plain)
    keep = np.array([slip in request.slips for slip in Slip]).take(found.slip)

    doubles = np.flatnonzero(found.slip == Slip.DOUBLED)
    at = found.start[doubles]
    is_one_of_three = (words[at + 1] == words[at]) | (words[at - 2] == words[at])  # that is said on purpose
    keep[doubles] &= (words[at - 1] == words[at]) & request.is_plain[at - 1] & ~is_one_of_three

    extras = np.flatnonzero(found.slip == Slip.EXTRA)
    at, is_anchor = found.start[extras], np.array(list(map(can_anchor, stream.forms)))[stream.tokens]
    keep[extras] &= (
        (words[at - 1] != words[at]) & (words[at + 1] != words[at]) & (is_anchor[at - 1] | is_anchor[at + 1])
    )

    for row in np.flatnonzero(found.slip == Slip.ARTICLE).tolist():
        wanted = language.articles.get(request.cohorts.vocabulary.words[found.meant[row]])
        keep[row] &= onset_after(stream, int(found.start[row]), language) == wanted
    return found[keep]


def missing_words(request: EditRequest) -> Candidates | None:
    if Slip.MISSING not in request.slips or request.gaps is None or not request.gaps.size:
        return None
    gaps = request.gaps & open_gaps(request.stream, request.is_plain)[:, None]
    before, column = np.divmod(np.flatnonzero(gaps), gaps.shape[1])
    rows = request.cohorts.missing.start + column
    return request.cohorts.of_rows(rows, before, np.zeros_like(before), np.full_like(before, NOTHING))


GENERATORS: tuple[Callable[[EditRequest], Candidates | None], ...] = (from_cohorts, missing_words)


def propose(request: EditRequest, vetoes: Iterable[str] | None = None) -> Candidates:
    """Without the edits that the `vetoes` mark. These are patterns, by default all of the language's in that role."""
    found = Candidates.merged([each for generate in GENERATORS if (each := generate(request)) is not None])
    names = patterns_in_role(request.language, Role.VETO) if vetoes is None else vetoes
    vetoed = find_patterns(request.stream, found, request.cohorts, request.language, names)
    return found[~np.logical_or.reduce(list(vetoed.values()))] if vetoed else found


def patterns_in_role(language: Language, *roles: Role) -> list[str]:
    return [name for name, pattern in language.patterns.items() if pattern.role in roles]


def find_patterns(
    stream: Stream, candidates: Candidates, cohorts: Cohorts, language: Language, names: Iterable[str]
) -> dict[str, Bools]:
    """Which of the candidates each pattern marks. A name that is no pattern of the language is passed over."""
    columns = candidates.start, candidates.end, candidates.typed, candidates.meant, candidates.slip
    proposals = Proposals(stream, language.region, *columns, cohorts.vocabulary.words, SLIP_NUMBERS)
    return {name: language.patterns[name].find(proposals) for name in names if name in language.patterns}
