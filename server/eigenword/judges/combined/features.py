"""What the calibrator is told about each candidate. Training and checking both call this."""

from typing import NamedTuple

import numpy as np

from eigenword.arrays import Floats, Ints, sigmoid
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NOTHING, UNKNOWN
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.judge import NetJudge
from eigenword.judges.weighted.judge import WeightedJudge
from eigenword.text.shapes import Shape
from eigenword.text.stream import CUT, MARKS, Stream

VERSION = 1
# A candidate goes on only while its log odds of being a slip, by the judges so far, stay above these.
_WEIGHTED_GATE, _JOINT_GATE = -9.5, -4.5
_NET_SHARE = 0.6
_RIVAL_REACH = 4


class Shortlist(NamedTuple):
    """The candidates that the judges could not clear, and a row of features for each."""

    rows: Ints
    log_odds: Floats
    features: Floats
    """The first is the uncalibrated log odds of a slip. The last ones mark a verb's number, then each slip."""


def shortlist(loaded: LoadedPack, stream: Stream, candidates: Candidates, leeway: Floats | float = 0) -> Shortlist:
    """The cheap judge clears most candidates, and the net most of the rest. `leeway` lowers the gates for each."""
    net: NetJudge = loaded.judge("net")
    weighted: WeightedJudge = loaded.judge("weighted")
    vocabulary = loaded.cohorts.vocabulary
    log_share = np.log(vocabulary.counts / np.float32(vocabulary.counts.sum()), dtype=np.float32)

    votes = np.stack(weighted.scores(stream, candidates))
    by_weights = votes[1] - votes[0] + log_share[candidates.meant] - log_share[candidates.typed]
    is_doubled = candidates.meant == NOTHING
    is_always_listed = is_doubled | (candidates.slip == Slip.ARTICLE)
    allowance = candidates.prior + leeway
    rows = np.flatnonzero(is_always_listed | ((by_weights + allowance > _WEIGHTED_GATE) & (by_weights > -3)))
    if not len(rows):
        return _empty_shortlist()
    vectors, gap = net.contexts(net.read(stream), candidates.start[rows], candidates.end[rows])
    fits = np.stack([net.fit(vectors[gap], words[rows]) for words in (candidates.typed, candidates.meant)])
    by_net = fits[1] - fits[0]
    by_weights = np.where(is_doubled[rows], by_net, by_weights[rows])
    log_odds = _NET_SHARE * by_net + (1 - _NET_SHARE) * by_weights
    left = (is_always_listed[rows] | (log_odds + allowance[rows] > _JOINT_GATE)) & (log_odds > 0)
    if not left.any():
        return _empty_shortlist()

    rows, by_net, by_weights, log_odds = rows[left], by_net[left], by_weights[left], log_odds[left]
    shortlisted = candidates[rows]
    score = log_odds + shortlisted.prior
    contexts = vectors[gap[left]]
    normalisers = net.normalisers(contexts)
    fits = fits[:, left] - normalisers
    is_verbs_gap, verbs_odds = _as_common_verbs(loaded, contexts, normalisers, shortlisted)
    sentence = np.searchsorted(stream.boundaries, shortlisted.start)
    first, last = stream.boundaries[sentence - 1] + 1, stream.boundaries[sentence] - 1
    is_cut = (stream.tokens[first] == CUT) | (stream.tokens[last] == CUT)
    is_unknown = vocabulary.encode(stream.forms) == UNKNOWN
    droppable = np.cumsum(np.array([form in loaded.language.droppable for form in stream.forms])[stream.tokens])
    is_terse, is_number = (droppable[last] == droppable[first - 1]) & ~is_cut, shortlisted.slip == Slip.NUMBER
    pairs = zip(shortlisted.typed.tolist(), shortlisted.meant.tolist(), strict=True)
    is_grammar = (shortlisted.slip == Slip.NUMBER) * np.maximum(
        is_verbs_gap, [_rigour(loaded, *pair) for pair in pairs]
    )
    before, after = stream.tokens[shortlisted.start - 1], stream.tokens[shortlisted.end]
    lengths = np.array(
        [[len(vocabulary.words[word]) for word in side] for side in (shortlisted.typed, shortlisted.meant)]
    )
    features = (
        score,
        shortlisted.prior,
        by_net,
        by_weights,
        np.minimum(by_net, by_weights),
        *fits,
        *(odds * is_number for odds in (by_net, by_weights)),
        is_number * is_verbs_gap * verbs_odds,
        is_grammar * score,
        *(votes[:, rows] * ~is_doubled[rows]),
        log_share[shortlisted.typed],
        log_share[shortlisted.meant] * ~is_doubled[rows],
        *leads(shortlisted, score, sentence),
        stream.shapes[stream.tokens[shortlisted.start]] == Shape.CAPITALISED,
        is_number & is_terse & (lengths[1] > lengths[0]),  # "add test for parser" wants no plural
        np.sign(lengths[1] - lengths[0]),
        np.log(lengths[0]),
        *(trait for side in (before, after) for trait in _neighbour_traits(stream, side, is_unknown)),
        is_grammar,
        *(shortlisted.slip == slip for slip in Slip),
    )
    return Shortlist(rows, log_odds, np.column_stack(features).astype(np.float32))


def _empty_shortlist() -> Shortlist:
    return Shortlist(np.zeros(0, np.intp), np.zeros(0, np.float32), np.zeros((0, 0), np.float32))


def _rigour(loaded: LoadedPack, one: int, other: int) -> float:
    """From 0 for the two numbers of a plain noun, to 1 for those of a verb or of a word such as "this"."""
    vocabulary = loaded.cohorts.vocabulary
    short, long = sorted((vocabulary.words[one], vocabulary.words[other]), key=len)
    if not long.startswith(short[:-1]):
        return 1.0
    forms = [vocabulary.numbers[form] for form in loaded.language.inflections(short) if form in vocabulary.numbers]
    return min(1.0, 2 * float(vocabulary.counts[forms].sum()) / float(vocabulary.counts[[one, other]].sum()))


def _as_common_verbs(
    loaded: LoadedPack, contexts: Floats, normalisers: Floats, shortlisted: Candidates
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
    is_longer = [
        len(vocabulary.words[m]) > len(vocabulary.words[t])
        for t, m in zip(shortlisted.typed, shortlisted.meant, strict=True)
    ]
    is_for_one = np.isin(shortlisted.meant, for_one) | (is_longer & ~np.isin(shortlisted.meant, for_several))
    return sigmoid(np.logaddexp(one, several) - normalisers + 5), np.where(is_for_one, one - several, several - one)


def _neighbour_traits(stream: Stream, tokens: Ints, is_unknown: Ints) -> tuple[Ints, ...]:
    shapes, is_mark = stream.shapes[tokens], tokens < len(MARKS)
    return (
        is_mark,
        is_unknown[tokens] & ~is_mark,
        (shapes == Shape.SYMBOL) & ~is_mark,
        (shapes == Shape.OPAQUE) | (shapes == Shape.IDENTIFIER),
        shapes == Shape.NUMBER,
        (shapes >= Shape.CAPITALISED) & (shapes <= Shape.MIXED_CASE),
    )


def leads(shortlisted: Candidates, score: Floats, sentence: Ints) -> tuple[Floats, Floats]:
    """How far each candidate is ahead of the other replacements of its word, and of the words near it."""
    best = np.full((2, len(score)), -np.inf)
    for step in range(1, len(score)):
        apart = shortlisted.start[step:] - shortlisted.start[:-step]
        near = np.flatnonzero((apart <= _RIVAL_REACH) & (sentence[step:] == sentence[:-step]))
        if not len(near):
            break
        other_word = (apart[near] > 0).astype(np.intp)
        for one, other in (near, near + step), (near + step, near):
            best[other_word, one] = np.maximum(best[other_word, one], score[other])
    leads = (score - best).clip(-5, 5)
    return leads[0], leads[1]
