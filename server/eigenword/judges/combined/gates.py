"""Which candidates are worth calibrating: the cheap judge clears most, and the net most of the rest."""

from dataclasses import dataclass

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.slips import Slip
from eigenword.judges.combined.collocations import Collocations
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.judge import NetJudge
from eigenword.judges.net.reading import NetReading
from eigenword.judges.weighted.judge import WeightedJudge
from eigenword.text.stream import Stream

_ROUGH_GATE = -10.4
"""Every small word may be missing from every gap. At these log odds, by the two neighbours and the prior, one in 22 is
left, and of the real slips that would be found one in 200 is lost."""
_WEIGHTED_GATE = -8.5
"""The net is asked about a candidate only if the weighted environments and the prior give it these log odds."""
_LEAST_WEIGHTED_ODDS = -3.0
"""Nor is it asked where the environments alone speak against the replacement by more than this."""
_JOINT_GATE = -3.8
"""The log odds that both judges and the prior must give for a place on the shortlist: a chance of 2%."""
_LEEWAY = np.array([{Slip.EXTRA: 2.5}.get(slip, 0) for slip in Slip], np.float32)
"""An extra word suits one of its neighbours, so it is likelier there than a prior for any gap says."""
_NET_SHARE = 0.6
"""The net's weight in the mean of the two judges' log odds. Stored calibrators depend on it, and on the next two."""
_COLLOCATION_WEIGHT = 0.7
_GREATEST_PHRASAL_ODDS = 6.0
_LEAST_LOG_CHANCE_OF_VERBS = -3.5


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


def gaps_to_try(loaded: LoadedPack, stream: Stream) -> Bools:
    """The `gaps` of `eligible_candidates`."""
    weighted: WeightedJudge = loaded.judge("weighted")
    cohorts = loaded.cohorts
    base = cohorts.prior[cohorts.missing] + cohorts.vocabulary.log_shares[cohorts.meant[cohorts.missing]]
    gaps: Bools = weighted.rough_votes_for_missing(stream) > _ROUGH_GATE - base
    return gaps


def weigh(loaded: LoadedPack, stream: Stream, candidates: Candidates, leeway: Floats | float) -> Weighed | None:
    """`leeway` lowers the gates for each candidate, and an infinite one opens them.

    The odds of a slip and of its reverse are always opposite.
    """
    net: NetJudge = loaded.judge("net")
    weighted: WeightedJudge = loaded.judge("weighted")
    vocabulary, some = loaded.cohorts.vocabulary, candidates
    words = vocabulary.encode(stream.forms)[stream.tokens]
    allowance = some.prior + leeway + _LEEWAY[some.slip]
    votes = np.stack(weighted.scores(stream, some))
    by_weights = votes[1] - votes[0] + vocabulary.log_shares[some.meant] - vocabulary.log_shares[some.typed]
    collocations = loaded.model("collocations", Collocations)
    by_collocations = collocations.log_odds(words, some) if collocations else np.zeros(len(some), np.float32)
    is_always_listed = (some.slip == Slip.DOUBLED) | (some.slip == Slip.ARTICLE)
    is_phrasal = _is_phrasal(loaded, some)
    left = (by_weights + allowance > _WEIGHTED_GATE) & (by_weights > _LEAST_WEIGHTED_ODDS)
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
    log_odds = _NET_SHARE * by_net + (1 - _NET_SHARE) * by_weights + _COLLOCATION_WEIGHT * by_collocations
    as_verb = np.zeros(len(some), np.float32)
    if len(phrasal := np.flatnonzero(is_phrasal[left])):
        as_verb[phrasal] = _odds_of_a_verb(loaded, contexts[phrasal])
        sign = np.where(some.slip == Slip.JOINED, 1, -1)
        log_odds = np.where(as_verb > 0, sign * np.maximum(sign * log_odds, as_verb), log_odds)
    left = (is_always_listed[left] | (log_odds + allowance[rows] > _JOINT_GATE)) & (log_odds > 0)
    left |= np.isinf(allowance[rows])
    if not left.any():
        return None
    odds = (column[left] for column in (by_net, by_weights, by_collocations, as_verb, log_odds))
    return Weighed(rows[left], some[left], words, reading, contexts[left], fits[:, left], votes[:, left], *odds)


def _is_phrasal(loaded: LoadedPack, candidates: Candidates) -> Bools:
    """A phrasal verb and its noun, such as "set up" and "setup"."""
    is_phrasal, language = np.zeros(len(candidates), np.bool_), loaded.language
    if loaded.cohorts.is_lower_case is not None:  # the calibrators that go with older cohorts know nothing of this
        for row in np.flatnonzero((candidates.slip == Slip.JOINED) | (candidates.slip == Slip.SPLIT)).tolist():
            phrase = (candidates.meant if candidates.slip[row] == Slip.JOINED else candidates.typed)[row]
            first, last = loaded.cohorts.vocabulary.words[phrase].split(" ")
            is_phrasal[row] = last in language.particles and first not in language.function_words
    return is_phrasal


def _odds_of_a_verb(loaded: LoadedPack, contexts: Floats) -> Floats:
    """The log odds that each gap wants a bare verb rather than a noun, or 0.

    "To setup" is so common in any corpus that the judges think it right. They know better of "to information".
    """
    net: NetJudge = loaded.judge("net")
    kinds = (loaded.cohorts.vocabulary.encode(w) for w in (loaded.language.plain_verbs, loaded.language.plain_nouns))
    verbs, nouns = (np.logaddexp.reduce(net.fit_each(contexts, words), axis=1) for words in kinds)
    is_for_verbs = verbs - net.normalisers(contexts) > _LEAST_LOG_CHANCE_OF_VERBS
    odds: Floats = is_for_verbs * (verbs - nouns).clip(0, _GREATEST_PHRASAL_ODDS)
    return odds
