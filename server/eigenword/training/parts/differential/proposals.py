"""Confusion sets made by the papers' models of confusion, and how often each slip is taken to happen."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations, islice, permutations
from typing import NamedTuple

import numpy as np

from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.neighbours import Pair, find_slips
from eigenword.confusions.slips import Slip
from eigenword.languages.base import Language
from eigenword.text.tokens import is_word
from eigenword.training.parts.cohorts.prior import assumed_priors

LISTED = "listed"
_HOMOPHONES = "homophones"
_MODELS = {
    Slip.NEIGHBOUR_KEY: "keyboard neighbours",
    Slip.SWAP: "swapped letters",
    Slip.HOMOPHONE: _HOMOPHONES,
    Slip.APOSTROPHE: _HOMOPHONES,
}
_ONE_LETTER = (Slip.OTHER_KEY, Slip.LETTER_DROPPED, Slip.LETTER_ADDED)
_FREQUENT_WORDS = 150
"""As many as the papers' eigenset has."""
# The rest were set by hand.
_FREQUENS_RATIO = 5
"""A frequent word is typed for one that is at least so many times rarer."""
_LEAST_LENGTH = 4
"""Shorter words are one letter from too many others."""
_WORDS_COMPARED = 10_000
_LEAST_COUNT = 8

Slips = dict[Pair, tuple[Slip, float]]
"""The kind and the rate of each slip."""


class ConfusionSet(NamedTuple):
    words: tuple[str, ...]
    origin: str


def slips_of(cohorts: Cohorts) -> Slips:
    words = cohorts.vocabulary.words
    rows = cohorts.typed, cohorts.meant, cohorts.slip, np.exp(cohorts.prior.astype(np.float64))
    kinds = list(Slip)
    return {
        (words[t], words[m]): (kinds[slip], rate) for t, m, slip, rate in zip(*(r.tolist() for r in rows), strict=True)
    }


def slips_in_vocabulary(counts: Mapping[str, int], language: Language, known: Slips) -> Slips:
    """Slips among a corpus's own words. Those by sound come from `known`, so no pronouncing dictionary is needed."""
    words = [word for word, count in islice(counts.items(), _WORDS_COMPARED) if count >= _LEAST_COUNT and is_word(word)]
    by_spelling = Language()
    by_spelling.keyboard = language.keyboard
    found = find_slips(words, by_spelling)
    rates = np.exp(assumed_priors(found, ())).tolist()
    slips = {
        (typed, meant): (slip, rate)
        for ((typed, meant), slip), rate in zip(found.items(), rates, strict=True)
        if not (language.are_variants(typed, meant) or _is_inflected(typed, meant, language))
    }
    common = set(words)
    return slips | {pair: how for pair, how in known.items() if common.issuperset(pair)}


def _is_inflected(one: str, other: str, language: Language) -> bool:
    short, long = sorted((one, other), key=len)
    return long in (*language.other_numbers(short), *language.inflections(short))


def propose_sets(
    slips: Slips, counts: Mapping[str, int], listed: Iterable[Sequence[str]], most: int, familiar: Collection[str] = ()
) -> list[ConfusionSet]:
    """The sets in which most slips are to be expected, those with a word that is not `familiar` first."""
    frequent = set(islice(filter(is_word, counts), _FREQUENT_WORDS))
    models = {
        pair: model
        for pair, (slip, _) in slips.items()
        if all(len(word) > 1 and word in counts for word in pair) and (model := _model(pair, slip, counts, frequent))
    }
    covered = {frozenset(pair) for words in listed for pair in combinations(words, 2)}
    sounding_alike: dict[str, list[str]] = {}
    for typed, meant in sorted(pair for pair, model in models.items() if model == _HOMOPHONES):
        sounding_alike.setdefault(typed, []).append(meant)
    proposed: list[ConfusionSet] = []
    for pair in sorted(models, key=lambda p: (all(w in familiar for w in p), -slips[p][1] * counts[p[1]], p)):
        if len(proposed) < most and frozenset(pair) not in covered:
            words = list(pair)
            for other in sounding_alike.get(pair[0], ()) if models[pair] == _HOMOPHONES else ():
                if counts[other] >= _LEAST_COUNT and all(other in sounding_alike.get(word, ()) for word in words):
                    words.append(other)
            covered.update(map(frozenset, combinations(words, 2)))
            proposed.append(ConfusionSet(tuple(sorted(words)), models[pair]))
    return proposed


def _model(pair: Pair, slip: Slip, counts: Mapping[str, int], frequent: Collection[str]) -> str | None:
    typed, meant = pair
    if slip in _MODELS:
        return _MODELS[slip]
    is_frequens = typed in frequent and counts[typed] >= _FREQUENS_RATIO * counts[meant]
    if is_frequens and slip in (*_ONE_LETTER, Slip.NEAR_SOUND):
        return "frequent word for a rare one"
    return "one letter apart" if slip in _ONE_LETTER and max(map(len, pair)) >= _LEAST_LENGTH else None


class _Assumption(NamedTuple):
    least_rate: float
    greatest_rate: float
    slips_in_corpus: float
    slips_per_token: float


_OF_LISTED = _Assumption(least_rate=2e-3, greatest_rate=0.1, slips_in_corpus=20, slips_per_token=2e-5)
_OF_PROPOSED = _Assumption(least_rate=3e-4, greatest_rate=0.04, slips_in_corpus=5, slips_per_token=2e-6)


def assumed_slips(
    sets: Iterable[ConfusionSet], counts: Mapping[str, int], known: Slips, familiar: Collection[str]
) -> Slips:
    """Rates for a pack that has no error corpus.

    A word seen n times can never get odds of much more than n to 1, so a small corpus finds nothing unless slips
    are taken to be common. Those of sets that a person troubled to list are. Proposed sets of `familiar` words
    get no such help: a shipped pack knows them from far more text.
    """
    slips: Slips = {}
    tokens = sum(counts.values())
    for words, origin in sets:
        least, greatest, in_corpus, per_token = _OF_LISTED if origin == LISTED else _OF_PROPOSED
        for pair in permutations(words, 2):
            rate = min(greatest, max(least, max(in_corpus, per_token * tokens) / max(1, counts.get(pair[1], 0))))
            slip, known_rate = known.get(pair, (Slip.LISTED, least))
            is_known = origin != LISTED and all(word in familiar for word in pair)
            slips.setdefault(pair, (slip, known_rate if is_known else rate))
    return slips
