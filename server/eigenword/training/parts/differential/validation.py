"""Trying a confusion set on text held back, and learning its grammar if it passes. This runs on the workers."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Floats, Ints, ranges, sigmoid
from eigenword.finding import DEFAULT_THRESHOLD
from eigenword.judges.differential.grammars import DifferentialGrammar
from eigenword.judges.differential.judge import credence
from eigenword.judges.differential.windows import Surroundings
from eigenword.training.parts.differential.environments import Criteria, Growth

# These were set by hand.
_FOLDS = 5
_STRETCHES = 20
_SCARCE = 2000
"""A set with fewer examples is tried on every fold, and makes do with less significance."""
_SCARCE_SIGNIFICANCE = 0.85
_MOST_TRIED = 200_000


@dataclass(frozen=True)
class SetExamples:
    """The examples of a set: first those of its first word, in the order of the corpus, and so on."""

    words: Sequence[str]
    totals: Ints
    around: Surroundings
    rates: Floats
    least_discrimination: float


class SetScores(NamedTuple):
    """Shares of the examples held back."""

    examples: int
    accuracy: float
    baseline: float
    """The accuracy of always choosing the commonest word."""
    discrimination: float
    """The accuracy if all words were equally common."""
    caught: float
    """Slips put in and found at the default threshold, every pair of words counting alike."""
    false_alarms: float


class SetResult(NamedTuple):
    grammar: DifferentialGrammar | None = None
    scores: SetScores | None = None
    remark: str = ""
    """Why there is no grammar, or what it lacks."""


def validate_set(examples: SetExamples, rules: Criteria) -> SetResult:
    word = np.repeat(np.arange(len(examples.words)), examples.totals)
    if len(word) < _SCARCE:
        rules = replace(rules, significance=min(rules.significance, _SCARCE_SIGNIFICANCE))
    growth = Growth(examples.around, word, np.ones(len(word), np.bool_), examples.rates, rules)
    if not growth.diameter.any():
        return SetResult(remark="no significant environment: too little text, or the words are used alike")
    scores = _held_back_scores(examples, word, rules)
    if scores.discrimination < examples.least_discrimination:
        return SetResult(None, scores, "too little discrimination: the environments do not tell the words apart")
    return SetResult(DifferentialGrammar(examples.words, examples.totals, growth.by_window), scores)


def _held_back_scores(examples: SetExamples, word: Ints, rules: Criteria) -> SetScores:
    """Cross-validation. A fold is long stretches of each word's examples, so that few documents lie on both sides."""
    rank = ranges(0 * examples.totals, examples.totals)
    sample = np.flatnonzero(rank % -(-len(word) // _MOST_TRIED) == 0)
    around, word = [units.take(sample, 1) for units in examples.around], word[sample]
    fold = rank[sample] * _STRETCHES // examples.totals[word] % _FOLDS
    results = []
    for number in range(_FOLDS if len(word) < _SCARCE else 1):
        is_held = fold == number
        growth = Growth(around, word, ~is_held, examples.rates, rules)
        results.append((word[is_held], growth.diameter[is_held], growth.chances[:, is_held]))
    return _score(examples, *(np.concatenate(arrays, -1) for arrays in zip(*results, strict=True)))


def _score(examples: SetExamples, word: Ints, diameter: Ints, chances: Floats) -> SetScores:
    """`word` and `diameter` are [examples], and `chances` is [words, examples]."""
    log_chances, has_view = np.log(np.maximum(chances, 1e-30)), diameter > 0
    of_word = np.bincount(word, minlength=len(chances))
    weights = 1 / of_word[word]
    for_right_word = log_chances[word, np.arange(len(word))] - log_chances
    is_rival = np.arange(len(chances))[:, None] != word

    def flagged(log_odds: Floats, rates: Floats) -> Floats:
        likelihood = sigmoid(log_odds + np.log(rates * credence(diameter)))
        return np.asarray((likelihood >= DEFAULT_THRESHOLD) & has_view & is_rival)

    told_apart = (chances / examples.totals[:, None]).argmax(0) == word
    caught = flagged(for_right_word, examples.rates[:, word]).sum(0) / (len(chances) - 1)
    return SetScores(
        examples=len(word),
        accuracy=float((chances.argmax(0) == word).mean()),
        baseline=float(of_word.max() / len(word)),
        discrimination=float(np.average(np.where(has_view, told_apart, 1 / len(chances)), weights=weights)),
        caught=float(np.average(caught, weights=weights)),
        false_alarms=float(flagged(-for_right_word, examples.rates.T[:, word]).any(0).mean()),
    )
