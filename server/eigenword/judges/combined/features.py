"""What the calibrator is told about each candidate. Training and checking both call this."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Floats, Ints, sigmoid
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.generators import find_patterns
from eigenword.confusions.slips import Family, Slip, is_in_family
from eigenword.confusions.vocabulary import NOTHING, UNKNOWN
from eigenword.judges.combined import rereading, subjects
from eigenword.judges.combined.calibrator import CONTEXT, Features
from eigenword.judges.combined.gates import Gates, Weighed, weigh
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.judge import NetJudge
from eigenword.languages.base import Language
from eigenword.text.shapes import Shape
from eigenword.text.stream import CUT, MARKS, Stream

VERSION = 3
_NEIGHBOUR_TRAITS = "is_edge is_unknown is_symbol is_code is_numeral has_capitals".split()
SLIP_NAMES = tuple(f"slip_{slip.key}" for slip in Slip)
OF_JUDGES = (
    *"""score prior net_odds weighted_odds lesser_odds net_fit_typed net_fit_meant net_odds_of_number
    weighted_odds_of_number common_verbs_odds score_of_grammar weighted_vote_typed weighted_vote_meant log_share_typed
    log_share_meant lead_in_word lead_in_neighbourhood is_capitalised is_terse_plural lengthening
    log_length_typed""".split(),
    *(f"{side}_{trait}" for side in ("before", "after") for trait in _NEIGHBOUR_TRAITS),
    "is_grammar",
    *SLIP_NAMES,
)
_OF_STYLE = """collocation_odds idiom_odds phrasal_verb_odds has_no_article has_no_stop opens_in_lower_case
share_of_code is_second_token before_log_share after_log_share is_irregular_verb""".split()
_BETWEEN_CONTENT_WORDS = "is_between_content_words"
_RIVAL_REACH = 4
"""Candidates so many tokens apart may explain the same oddness."""
_GREATEST_LEAD = 5
_STOPS = frozenset('.!?:")')
_CODE_SCALE = 5
"""Brings a share to about the range of the other features."""
_LEAST_LOG_SHARE = -14
_LOG_SHARE_OF_RARE = -11.5
"""One word in 100,000: the judges have met it too seldom to know its company."""
_LOG_RARITY_OF_COMMON_VERBS = 5
"""A gap is as likely a verb's as not when the commonest verbs have e⁻⁵ of its probability."""


class Shortlist(NamedTuple):
    """The candidates that the judges could not prune. All arrays have one value for each."""

    rows: Ints
    log_odds: Floats
    features: Features

    def only(self, kept: Bools) -> "Shortlist":
        features = {name: column[kept] for name, column in self.features.items()}
        return Shortlist(self.rows[kept], self.log_odds[kept], features)


class _SentenceBounds:
    """The sentence of each candidate."""

    def __init__(self, stream: Stream, candidates: Candidates, droppable: frozenset[str]) -> None:
        self.number = np.searchsorted(stream.boundaries, candidates.start)
        self.first, self.last = stream.boundaries[self.number - 1] + 1, stream.boundaries[self.number] - 1
        self.is_whole = (stream.tokens[self.first] != CUT) & (stream.tokens[self.last] != CUT)
        self.is_terse = self.is_whole & (self.count(stream.is_among(droppable)) == 0)

    def count(self, is_counted: Bools) -> Ints:
        running = np.cumsum(is_counted)
        counts: Ints = running[self.last] - running[self.first - 1]
        return counts


def feature_names(loaded: LoadedPack) -> list[str]:
    """What a calibrator learns from. Stored ones ask by name, so a name never changes its meaning."""
    names = [*OF_JUDGES, *_OF_STYLE, *rereading.NAMES, CONTEXT]
    names += [f"small_word_{word}" for word in loaded.language.small_words]
    return [*names, *subjects.NAMES * ("subjects" in loaded.pack.parts)]


def bias_only_names(language: Language) -> list[str]:
    """Features that get a bias, but that a calibrator cannot learn from.

    The patterns are too rare among real slips. And a project's own terms, which make "patch" for "path" a false alarm,
    are known to judges that have read its other pages.
    """
    return [*language.patterns, _BETWEEN_CONTENT_WORDS]


def shortlist(
    loaded: LoadedPack,
    gates: Gates,
    stream: Stream,
    candidates: Candidates,
    wanted: Collection[str],
    leeway: Floats | float = 0,
) -> Shortlist:
    """With at least the `wanted` features. `leeway` lowers the gates for each candidate."""
    cohorts, language, wanted = loaded.cohorts, loaded.language, frozenset(wanted)
    found = find_patterns(stream, candidates, cohorts, language, gates.pattern_leeway)
    if found:
        leeway = leeway + np.max([np.float32(gates.pattern_leeway[name]) * found[name] for name in found], axis=0)
    if not (weighed := weigh(loaded, gates, stream, candidates, leeway)):
        return Shortlist(np.zeros(0, np.intp), np.zeros(0, np.float32), {})
    sentences = _SentenceBounds(stream, weighed.candidates, language.droppable)
    features = {**_of_judges(loaded, stream, weighed, sentences), CONTEXT: weighed.contexts}
    features |= {name: column[weighed.rows] for name, column in found.items()}
    features |= find_patterns(stream, weighed.candidates, cohorts, language, wanted.difference(found))
    if not wanted.isdisjoint((*_OF_STYLE, _BETWEEN_CONTENT_WORDS)):
        features |= _of_style(loaded, stream, weighed, sentences)
    if not wanted.isdisjoint(rereading.NAMES):
        features |= rereading.rereading_features(loaded, stream, weighed.words, weighed.reading, weighed.candidates)
    if not wanted.isdisjoint(subjects.NAMES) and (finder := loaded.get_optional("subjects", subjects.SubjectFinder)):
        features |= finder.features(stream, weighed.words, weighed.reading, weighed.candidates)
    return Shortlist(weighed.rows, weighed.log_odds, features)


def _of_judges(loaded: LoadedPack, stream: Stream, weighed: Weighed, sentences: _SentenceBounds) -> dict[str, Floats]:
    net = loaded.get(NetJudge)
    vocabulary, shortlisted, contexts = loaded.cohorts.vocabulary, weighed.candidates, weighed.contexts
    by_net, by_weights, log_share = weighed.by_net, weighed.by_weights, vocabulary.log_shares
    score = weighed.log_odds + shortlisted.prior
    normalisers = net.normalisers(contexts)
    fits = weighed.fits - normalisers
    words = vocabulary.words
    pairs = [(words[typed], words[meant]) for typed, meant in zip(shortlisted.typed, shortlisted.meant, strict=True)]
    gains_ending = np.array([loaded.language.is_marked_for_number(meant, typed) for typed, meant in pairs])
    is_verbs_gap, verbs_odds = _as_common_verbs(loaded, contexts, normalisers, shortlisted, gains_ending)
    is_unknown = vocabulary.encode(stream.forms) == UNKNOWN
    is_number = shortlisted.slip == Slip.NUMBER
    is_grammar = is_number * np.maximum(is_verbs_gap, [_rigour(loaded, *pair) for pair in pairs])
    typed_length, meant_length = np.array([(len(typed), len(meant)) for typed, meant in pairs]).T
    votes = weighed.votes * (shortlisted.slip != Slip.DOUBLED)
    lead_in_word, lead_in_neighbourhood = leads(shortlisted, score, sentences.number)
    return {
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
        "log_share_meant": log_share[shortlisted.meant],
        "lead_in_word": lead_in_word,
        "lead_in_neighbourhood": lead_in_neighbourhood,
        "is_capitalised": stream.shapes[stream.tokens[shortlisted.start]] == Shape.CAPITALISED,
        "is_terse_plural": is_number & sentences.is_terse & gains_ending,  # "add test for parser" wants no plural
        "lengthening": np.sign(meant_length - typed_length),
        "log_length_typed": np.log(typed_length),
        **_neighbour_traits("before", stream, stream.tokens[shortlisted.start - 1], is_unknown),
        **_neighbour_traits("after", stream, stream.tokens[shortlisted.end], is_unknown),
        "is_grammar": is_grammar,
        **{name: shortlisted.slip == slip for slip, name in enumerate(SLIP_NAMES)},
    }


def _of_style(loaded: LoadedPack, stream: Stream, weighed: Weighed, sentences: _SentenceBounds) -> dict[str, Floats]:
    """What marks a heading, a comment or a list of names, where words are left out on purpose.

    A window that is cut from a sentence counts as ordinary prose.
    """
    vocabulary, language, shortlisted = loaded.cohorts.vocabulary, loaded.language, weighed.candidates
    first, last, is_whole = sentences.first, sentences.last, sentences.is_whole
    small = np.where(shortlisted.slip == Slip.MISSING, shortlisted.meant, shortlisted.typed)
    small = np.where((shortlisted.slip == Slip.MISSING) | (shortlisted.meant == NOTHING), small, NOTHING)
    is_code = (stream.shapes == Shape.OPAQUE) | (stream.shapes == Shape.IDENTIFIER)
    irregular = vocabulary.encode(form for forms in language.irregular_verbs for form in forms[1:])
    log_shares = vocabulary.log_shares[weighed.words[np.stack((shortlisted.start - 1, shortlisted.end))]]
    words, grammar = vocabulary.words, language.function_words
    is_content = [
        grammar.isdisjoint((words[a], words[b])) for a, b in zip(shortlisted.typed, shortlisted.meant, strict=True)
    ]
    is_near = is_in_family(shortlisted.slip, Family.TYPO) | (shortlisted.slip == Slip.NEAR_SOUND)
    return {
        _BETWEEN_CONTENT_WORDS: is_near & is_content & (weighed.by_collocations <= 0),
        "collocation_odds": weighed.by_collocations,
        "idiom_odds": weighed.by_collocations * (vocabulary.log_shares[shortlisted.meant] < _LOG_SHARE_OF_RARE),
        "phrasal_verb_odds": weighed.as_phrasal_verb,
        "has_no_article": sentences.is_terse,
        "has_no_stop": is_whole & ~stream.is_among(_STOPS)[last],
        "opens_in_lower_case": is_whole & (stream.shapes[stream.tokens[first]] == Shape.LOWER),
        "share_of_code": is_whole * _CODE_SCALE * sentences.count(is_code[stream.tokens]) / (last - first + 1),
        "is_second_token": (stream.tokens[first] != CUT) & (shortlisted.start == first + 1),
        "before_log_share": log_shares[0].clip(_LEAST_LOG_SHARE),
        "after_log_share": log_shares[1].clip(_LEAST_LOG_SHARE),
        "is_irregular_verb": (shortlisted.slip == Slip.VERB_FORM) & np.isin(shortlisted.typed, irregular),
        **{f"small_word_{word}": small == vocabulary.numbers.get(word) for word in language.small_words},
    }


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
    net = loaded.get(NetJudge)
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
