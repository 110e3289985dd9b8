"""Pruning the candidates: the cheap judge removes most, and the net most of the rest."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.generators import EditRequest, find_patterns, patterns_in_role, propose
from eigenword.confusions.slips import Slip, for_each_slip, named_slips
from eigenword.judges.combined.collocations import Collocations
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.judge import NetJudge
from eigenword.judges.net.reading import NetReading
from eigenword.judges.weighted.judge import WeightedJudge
from eigenword.languages.base import Language
from eigenword.languages.patterns import Role
from eigenword.text.stream import Stream

_LEEWAY_OF_CONSTRUCTION = 3.0
_PHRASAL_VERB = "is_phrasal_verb"


@dataclass(frozen=True, kw_only=True)
class Gates:
    """What reaches a calibrator. Its part stores the values that it was fitted with. New ones get the defaults."""

    slips: Sequence[str]
    vetoes: Sequence[str]
    rough: float = -10.4
    """Every small word may be missing from every gap. At these log odds, by the two neighbours and the prior, one in 22
    is left, and of the real slips that would be found one in 200 is lost."""
    weighted: float = -8.5
    """The net is asked about a candidate only if the weighted environments and the prior give it these log odds."""
    least_weighted_odds: float = -3.0
    """Nor is it asked where the environments alone speak against the replacement by more than this."""
    joint: float = -3.8
    """The log odds that both judges and the prior must give for a place on the shortlist: a chance of 2%."""
    slip_leeway: Mapping[str, float] = field(default_factory=lambda: {"extra": 2.5})
    """Lowers the gates. An extra word suits a neighbour, so it is likelier there than a prior for any gap says."""
    pattern_leeway: Mapping[str, float]
    net_share: float = 0.6
    """The net's weight in the mean of the two judges' log odds."""
    collocation_weight: float = 0.7
    greatest_phrasal_odds: float = 6.0
    """At 0, a phrasal verb is weighed as any other pair of words."""
    least_log_chance_of_verbs: float = -3.5

    @classmethod
    def for_training(cls, language: Language) -> "Gates":
        leeway = dict.fromkeys(patterns_in_role(language, Role.CONSTRUCTION, Role.RULE), _LEEWAY_OF_CONSTRUCTION)
        vetoes = patterns_in_role(language, Role.VETO)
        return cls(slips=[slip.key for slip in Slip], vetoes=vetoes, pattern_leeway=leeway)


@dataclass(frozen=True)
class Weighed:
    """The candidates that passed, and what the judges made of each."""

    rows: Ints
    candidates: Candidates
    words: Ints
    """The whole stream as numbers in the vocabulary."""
    reading: NetReading
    contexts: Floats
    """[candidates, embedding]"""
    fits: Floats
    """[typed or meant, candidates], as are the `votes`."""
    votes: Floats
    by_net: Floats
    by_weights: Floats
    by_collocations: Floats
    as_phrasal_verb: Floats
    log_odds: Floats


def candidates_of(loaded: LoadedPack, gates: Gates, stream: Stream, also: Bools | None = None) -> Candidates:
    """`also` marks more gaps to try, as `EditRequest.gaps` does."""
    cohorts, slips, gaps = loaded.cohorts, named_slips(gates.slips), None
    if Slip.MISSING in slips:
        base = cohorts.prior[cohorts.missing] + cohorts.vocabulary.log_shares[cohorts.meant[cohorts.missing]]
        gaps = loaded.get(WeightedJudge).rough_votes_for_missing(stream) > gates.rough - base
        gaps = gaps if also is None else gaps | also
    return propose(EditRequest(stream, cohorts, loaded.language, slips, gaps), gates.vetoes)


def weigh(
    loaded: LoadedPack, gates: Gates, stream: Stream, candidates: Candidates, leeway: Floats | float
) -> Weighed | None:
    """`leeway` lowers the gates for each candidate, and an infinite one opens them.

    The odds of a slip and of its reverse are always opposite.
    """
    net = loaded.get(NetJudge)
    weighted = loaded.get(WeightedJudge)
    vocabulary, some = loaded.cohorts.vocabulary, candidates
    words = vocabulary.encode(stream.forms)[stream.tokens]
    allowance = some.prior + leeway + for_each_slip(gates.slip_leeway, 0)[some.slip]
    votes = np.stack(weighted.scores(stream, some))
    by_weights = votes[1] - votes[0] + vocabulary.log_shares[some.meant] - vocabulary.log_shares[some.typed]
    collocations = loaded.get_optional("collocations", Collocations)
    by_collocations = collocations.log_odds(words, some) if collocations else np.zeros(len(some), np.float32)
    is_always_listed = (some.slip == Slip.DOUBLED) | (some.slip == Slip.ARTICLE)
    is_phrasal = _is_phrasal(loaded, gates, stream, some)
    left = (by_weights + allowance > gates.weighted) & (by_weights > gates.least_weighted_odds)
    left |= is_always_listed | np.isinf(allowance) | is_phrasal | (by_collocations > 0)
    if not left.any():
        return None

    rows = np.flatnonzero(left)
    some, votes, by_collocations, reading = some[rows], votes[:, rows], by_collocations[rows], net.read(stream)
    vectors, gap = net.contexts(reading, some.start, some.end)
    contexts = vectors[gap]
    fits = np.stack([net.fit(contexts, side) for side in (some.typed, some.meant)])
    by_net = fits[1] - fits[0]
    by_net += np.float32(net.empty_gap_odds) * (1.0 * (some.slip == Slip.EXTRA) - (some.slip == Slip.MISSING))
    by_weights = np.where(some.slip == Slip.DOUBLED, by_net, by_weights[left])
    log_odds = (
        gates.net_share * by_net + (1 - gates.net_share) * by_weights + gates.collocation_weight * by_collocations
    )
    as_verb = np.zeros(len(some), np.float32)
    if len(phrasal := np.flatnonzero(is_phrasal[left])):
        as_verb[phrasal] = _odds_of_a_verb(loaded, gates, contexts[phrasal])
        sign = np.where(some.slip == Slip.JOINED, 1, -1)
        log_odds = np.where(as_verb > 0, sign * np.maximum(sign * log_odds, as_verb), log_odds)
    left = (is_always_listed[left] | (log_odds + allowance[rows] > gates.joint)) & (log_odds > 0)
    left |= np.isinf(allowance[rows])
    if not left.any():
        return None
    odds = (column[left] for column in (by_net, by_weights, by_collocations, as_verb, log_odds))
    return Weighed(rows[left], some[left], words, reading, contexts[left], fits[:, left], votes[:, left], *odds)


def _is_phrasal(loaded: LoadedPack, gates: Gates, stream: Stream, candidates: Candidates) -> Bools:
    names = [_PHRASAL_VERB] if gates.greatest_phrasal_odds else []
    found = find_patterns(stream, candidates, loaded.cohorts, loaded.language, names)
    return found.get(_PHRASAL_VERB, np.zeros(len(candidates), np.bool_))


def _odds_of_a_verb(loaded: LoadedPack, gates: Gates, contexts: Floats) -> Floats:
    """The log odds that each gap wants a bare verb rather than a noun, or 0.

    "To setup" is so common in any corpus that the judges think it right. They know better of "to information".
    """
    net = loaded.get(NetJudge)
    kinds = (loaded.cohorts.vocabulary.encode(w) for w in (loaded.language.plain_verbs, loaded.language.plain_nouns))
    verbs, nouns = (np.logaddexp.reduce(net.fit_each(contexts, words), axis=1) for words in kinds)
    is_for_verbs = verbs - net.normalisers(contexts) > gates.least_log_chance_of_verbs
    odds: Floats = is_for_verbs * (verbs - nouns).clip(0, gates.greatest_phrasal_odds)
    return odds
