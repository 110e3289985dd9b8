"""Slips that no cohort holds, such as "success" for "successful", for the edit tagger to learn to doubt."""

from collections.abc import Container
from itertools import groupby, permutations

from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.near_words import are_near
from eigenword.confusions.slips import Slip
from eigenword.languages.base import Language

_COMMONEST = 12_000
_SHARED_LETTERS = 3
_PRIOR = -8.7
"""It makes them about one slip in thirty-five."""


def near_word_cohorts(cohorts: Cohorts, language: Language, listed: Container[tuple[int, int]]) -> Cohorts:
    """The pairs of common words that start alike and are near, but for the `listed` pairs of numbers."""
    vocabulary = cohorts.vocabulary
    words, shares = vocabulary.words, vocabulary.log_shares.tolist()
    common = sorted((-vocabulary.log_shares).argsort()[:_COMMONEST].tolist(), key=words.__getitem__)
    slips = {
        # The hand strays to a commoner word more readily than to a rarer one.
        (words[typed], words[meant]): (Slip.NEAR_SOUND, _PRIOR + min(0, shares[typed] - shares[meant]) / 2)
        for _, alike in groupby(common, lambda word: words[word][:_SHARED_LETTERS])
        for typed, meant in permutations(alike, 2)
        if (typed, meant) not in listed and are_near(words[typed], words[meant], language)
    }
    return Cohorts.of(vocabulary, slips)
