"""What the calibrator is told about each candidate. Training and checking both call this."""

from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Floats, Ints, sigmoid
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NOTHING, UNKNOWN
from eigenword.judges.combined import version1
from eigenword.judges.combined.calibrator import Features
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.judge import NetJudge
from eigenword.judges.weighted.judge import WeightedJudge
from eigenword.text.shapes import Shape
from eigenword.text.stream import CUT, MARKS, Stream

VERSION = 2
NAMES = frozenset((*version1.COMBINED, *(f"slip_{slip.name.lower()}" for slip in Slip)))
"""Every key of `Shortlist.features`. Stored calibrators ask by name, so a name never changes its meaning."""

_WEIGHTED_GATE = -9.5
"""The net is asked about a candidate only if the weighted environments and the prior give it these log odds."""
_LEAST_WEIGHTED_ODDS = -3.0
"""Nor is it asked where the environments alone speak against the replacement by more than this."""
_JOINT_GATE = -4.5
"""The log odds that both judges and the prior must give for a place on the shortlist: a chance of 1%."""
_NET_SHARE = 0.6
"""The net's weight in the mean of the two judges' log odds. Stored calibrators depend on it."""
_RIVAL_REACH = 4
"""Candidates so many tokens apart may explain the same oddness."""
_GREATEST_LEAD = 5
_LOG_RARITY_OF_COMMON_VERBS = 5
"""A gap is as likely a verb's as not when the commonest verbs have e⁻⁵ of its probability."""


class Shortlist(NamedTuple):
    """The candidates that the judges could not clear. All arrays have one value for each."""

    rows: Ints
    log_odds: Floats
    features: Features


def shortlist(loaded: LoadedPack, stream: Stream, candidates: Candidates, leeway: Floats | float = 0) -> Shortlist:
    """The cheap judge clears most candidates, and the net most of the rest. `leeway` lowers the gates for each."""
    net: NetJudge = loaded.judge("net")
    weighted: WeightedJudge = loaded.judge("weighted")
    vocabulary = loaded.cohorts.vocabulary
    log_share = np.log(vocabulary.counts / np.float32(vocabulary.counts.sum()), dtype=np.float32)

    votes = np.stack(weighted.scores(stream, candidates))  # [typed or meant, candidates]
    by_weights = votes[1] - votes[0] + log_share[candidates.meant] - log_share[candidates.typed]
    is_doubled = candidates.meant == NOTHING
    is_always_listed = is_doubled | (candidates.slip == Slip.ARTICLE)
    allowance = candidates.prior + leeway
    rows = np.flatnonzero(
        is_always_listed | ((by_weights + allowance > _WEIGHTED_GATE) & (by_weights > _LEAST_WEIGHTED_ODDS))
    )
    if not len(rows):
        return _empty_shortlist()
    vectors, gap = net.contexts(net.read(stream), candidates.start[rows], candidates.end[rows])
    fits = np.stack([net.fit(vectors[gap], side[rows]) for side in (candidates.typed, candidates.meant)])
    by_net = fits[1] - fits[0]
    by_weights = np.where(is_doubled[rows], by_net, by_weights[rows])
    log_odds = _NET_SHARE * by_net + (1 - _NET_SHARE) * by_weights
    left = (is_always_listed[rows] | (log_odds + allowance[rows] > _JOINT_GATE)) & (log_odds > 0)
    if not left.any():
        return _empty_shortlist()

    rows, by_net, by_weights, log_odds = rows[left], by_net[left], by_weights[left], log_odds[left]
    shortlisted = candidates[rows]
    score = log_odds + shortlisted.prior
    contexts = vectors[gap[left]]  # [shortlisted, embedding]
    normalisers = net.normalisers(contexts)
    fits = fits[:, left] - normalisers
    words = vocabulary.words
    pairs = [(words[typed], words[meant]) for typed, meant in zip(shortlisted.typed, shortlisted.meant, strict=True)]
    gains_ending = np.array([loaded.language.is_marked_for_number(meant, typed) for typed, meant in pairs])
    is_verbs_gap, verbs_odds = _as_common_verbs(loaded, contexts, normalisers, shortlisted, gains_ending)
    sentence = np.searchsorted(stream.boundaries, shortlisted.start)
    first, last = stream.boundaries[sentence - 1] + 1, stream.boundaries[sentence] - 1
    is_cut = (stream.tokens[first] == CUT) | (stream.tokens[last] == CUT)
    is_unknown = vocabulary.encode(stream.forms) == UNKNOWN
    droppable = np.cumsum(np.array([form in loaded.language.droppable for form in stream.forms])[stream.tokens])
    is_terse, is_number = (droppable[last] == droppable[first - 1]) & ~is_cut, shortlisted.slip == Slip.NUMBER
    is_grammar = is_number * np.maximum(is_verbs_gap, [_rigour(loaded, *pair) for pair in pairs])
    typed_length, meant_length = np.array([(len(typed), len(meant)) for typed, meant in pairs]).T
    votes = votes[:, rows] * ~is_doubled[rows]
    lead_in_word, lead_in_neighbourhood = leads(shortlisted, score, sentence)
    features = {
        "score": score,
        "prior": shortlisted.prior,
        "net_odds": by_net,
        "weighted_odds": by_weights,
        "lesser_odds": np.minimum(by_net, by_weights),
        "net_fit_typed": fits[0],
        "net_fit_meant": fits[1],
        "net_odds_of_number": by_net * is_number,
        "weighted_odds_of_number": by_weights * is_number,
        "common_verbs_odds": is_number * is_verbs_gap * verbs_odds,
        "score_of_grammar": is_grammar * score,
        "weighted_vote_typed": votes[0],
        "weighted_vote_meant": votes[1],
        "log_share_typed": log_share[shortlisted.typed],
        "log_share_meant": log_share[shortlisted.meant] * ~is_doubled[rows],
        "lead_in_word": lead_in_word,
        "lead_in_neighbourhood": lead_in_neighbourhood,
        "is_capitalised": stream.shapes[stream.tokens[shortlisted.start]] == Shape.CAPITALISED,
        "is_terse_plural": is_number & is_terse & gains_ending,  # "add test for parser" wants no plural
        "lengthening": np.sign(meant_length - typed_length),
        "log_length_typed": np.log(typed_length),
        **_neighbour_traits("before", stream, stream.tokens[shortlisted.start - 1], is_unknown),
        **_neighbour_traits("after", stream, stream.tokens[shortlisted.end], is_unknown),
        "is_grammar": is_grammar,
        **{f"slip_{slip.name.lower()}": shortlisted.slip == slip for slip in Slip},
    }
    return Shortlist(rows, log_odds, features)


def _empty_shortlist() -> Shortlist:
    return Shortlist(np.zeros(0, np.intp), np.zeros(0, np.float32), {})


def _rigour(loaded: LoadedPack, one: str, other: str) -> float:
    """From 0 for the two numbers of a plain noun, to 1 for those of a verb or of a word such as "this"."""
    vocabulary = loaded.cohorts.vocabulary
    bare, marked = (other, one) if loaded.language.is_marked_for_number(one, other) else (one, other)
    if not loaded.language.is_regular_number(bare, marked):
        return 1.0
    forms = [vocabulary.numbers[form] for form in loaded.language.inflections(bare) if form in vocabulary.numbers]
    return min(
        1.0, 2 * float(vocabulary.counts[forms].sum()) / float(vocabulary.counts[vocabulary.encode((one, other))].sum())
    )


def _as_common_verbs(
    loaded: LoadedPack, contexts: Floats, normalisers: Floats, shortlisted: Candidates, gains_ending: Bools
) -> tuple[Floats, Floats]:
    """How much each gap looks like a verb's, and the odds that the commonest verbs give for the replacement's number.

    A verb's number is grammar and a noun's is often taste, and the net knows "is" far better than "indicates".
    """
    vocabulary = loaded.cohorts.vocabulary
    if not loaded.language.agreeing_verbs:
        return np.zeros(len(shortlisted)), np.zeros(len(shortlisted))
    net: NetJudge = loaded.judge("net")
    for_one, for_several = (vocabulary.encode(forms) for forms in zip(*loaded.language.agreeing_verbs, strict=True))
    one, several = (np.logaddexp.reduce(net.fit_each(contexts, verbs), axis=1) for verbs in (for_one, for_several))
    is_for_one = np.isin(shortlisted.meant, for_one) | (gains_ending & ~np.isin(shortlisted.meant, for_several))
    is_verbs_gap = sigmoid(np.logaddexp(one, several) - normalisers + _LOG_RARITY_OF_COMMON_VERBS)
    return is_verbs_gap, np.where(is_for_one, one - several, several - one)


def _neighbour_traits(side: str, stream: Stream, tokens: Ints, is_unknown: Ints) -> Features:
    shapes, is_mark = stream.shapes[tokens], tokens < len(MARKS)
    return {
        f"{side}_is_edge": is_mark,
        f"{side}_is_unknown": is_unknown[tokens] & ~is_mark,
        f"{side}_is_symbol": (shapes == Shape.SYMBOL) & ~is_mark,
        f"{side}_is_code": (shapes == Shape.OPAQUE) | (shapes == Shape.IDENTIFIER),
        f"{side}_is_numeral": shapes == Shape.NUMBER,
        f"{side}_has_capitals": (shapes >= Shape.CAPITALISED) & (shapes <= Shape.MIXED_CASE),
    }


def leads(shortlisted: Candidates, score: Floats, sentence: Ints) -> tuple[Floats, Floats]:
    """How far each candidate is ahead of the other replacements of its word, and of the words near it."""
    best = np.full((2, len(score)), -np.inf)  # [same word or another, candidates]
    for step in range(1, len(score)):
        apart = shortlisted.start[step:] - shortlisted.start[:-step]
        near = np.flatnonzero((apart <= _RIVAL_REACH) & (sentence[step:] == sentence[:-step]))
        if not len(near):
            break
        other_word = (apart[near] > 0).astype(np.intp)
        for one, other in (near, near + step), (near + step, near):
            best[other_word, one] = np.maximum(best[other_word, one], score[other])
    leads = (score - best).clip(-_GREATEST_LEAD, _GREATEST_LEAD)
    return leads[0], leads[1]
