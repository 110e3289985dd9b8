"""Learning how much each factor of a judge counts, from clean text that it never saw and slips put into that text."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.confusions.generators import EditRequest, propose
from eigenword.confusions.slips import Slip
from eigenword.finding import DEFAULT_THRESHOLD
from eigenword.judges.factors import FeatureExtractor, bayes_weights, measure
from eigenword.judges.loaded_pack import read_cohorts
from eigenword.text.stream import MARKS, Stream
from eigenword.text.tokens import is_word
from eigenword.training.data.injection import draw_slips, possible_slips, with_slips
from eigenword.training.data.selection import fresh_sentences, gather, held_back
from eigenword.training.job import Job
from eigenword.training.newton import fit_glm, logistic
from eigenword.training.settings import Amount, Count, SettingError, suggestion

# These were set by hand.
_SLIPS_OF_A_GROUP = 8000
_FLATTENING = 0.25
"""A word's chance of getting a slip is divided by this power of its count."""
_SLIP_WEIGHT = 0.1
"""Real slips are rarer still, but the fit should spend itself where false alarms begin."""
_RIDGE = 3.0
_RIDGE_ON_CONSTANT = 1e-3
_MOST_STEPS = 30
_CONVERGED = 1e-4


@dataclass(frozen=True, kw_only=True)
class FactorSettings:
    """The keys that `[ngram]` and `[tags]` share."""

    trial_tokens: Count = 500_000
    false_alarms: Mapping[str, Amount] = field(default_factory=dict)

    def __post_init__(self) -> None:
        slips = [slip.key for slip in Slip]
        for name in " ".join(self.false_alarms).split():
            if name not in slips:
                raise SettingError(f"false_alarms has no slip {name!r}; {suggestion(name, slips)}")


class CorpusSplit:
    """The cohorts, and the corpus cut into the sentences that a judge learns from and those that it is tried on."""

    def __init__(self, job: Job) -> None:
        self.cohorts = read_cohorts(job.pack)
        self.corpus, self.language = job.corpus, job.language
        fresh, held = fresh_sentences(job.corpus, ()), held_back(job.corpus)
        self.for_training, self.held = fresh & ~held, fresh & held

    def training_words(self) -> Ints:
        stream = self.corpus.stream
        chosen = np.concatenate(([True], np.repeat(self.for_training, np.diff(stream.boundaries))))
        words: Ints = self.cohorts.vocabulary.encode(stream.forms)[stream.tokens[chosen]]
        return words


def excerpt(stream: Stream, allowed: Bools, tokens: int, random: np.random.Generator) -> Stream:
    """Up to `tokens` tokens of the allowed sentences, shuffled, so that any beginning of it is a fair sample too."""
    drawn = random.permutation(np.flatnonzero(allowed))
    numbers = gather(stream, drawn[np.cumsum(np.diff(stream.boundaries)[drawn]) <= tokens]).tokens
    used = np.bincount(numbers, minlength=len(MARKS)) > 0
    used[: len(MARKS)] = True
    renumbered = (np.cumsum(used) - 1).astype(np.int32)
    return Stream([stream.types[number] for number in np.flatnonzero(used).tolist()], renumbered[numbers])


def fit_weights(extractor: FeatureExtractor, split: CorpusSplit, settings: FactorSettings) -> dict[str, list[float]]:
    """A logistic regression for each group of slips in the recipe's `false_alarms`.

    Its constant is then set so that the default threshold raises that many false alarms in 100,000 words.
    A slip that the recipe does not name, or for which there is too little text, keeps to Bayes' rule.
    """
    random, cohorts = np.random.default_rng(0), split.cohorts
    clean = excerpt(split.corpus.stream, split.held, settings.trial_tokens, random)
    words = np.array([is_word(form) for form in clean.forms])[clean.tokens].sum()
    rivals, slips = propose(EditRequest(clean, cohorts, split.language)), possible_slips(cohorts, clean)
    rows = measure(extractor, clean, rivals)
    bayes = bayes_weights(rows.shape[1])
    fitted = dict.fromkeys((slip.key for slip in Slip), bayes)
    # The commonest words would otherwise have nearly every slip.
    log_rates = slips.prior - _FLATTENING * np.log(cohorts.vocabulary.counts[slips.meant], dtype=np.float32)
    for group, allowed in settings.false_alarms.items():
        is_member = np.array([name in group.split() for name in fitted])
        possible = slips[is_member[slips.slip]]
        drawn = draw_slips(clean, possible, log_rates[is_member[slips.slip]], _SLIPS_OF_A_GROUP, random)
        wrong = measure(extractor, *with_slips(clean, possible[drawn], cohorts.vocabulary.words))
        wrong, right = wrong[wrong[:, 0] > 0], rows[is_member[rivals.slip] & (rows[:, 0] > 0)]
        alarms = round(allowed * words / 100_000)
        if len(wrong) and 0 < alarms < len(right):
            row = _regress(wrong, right, bayes)
            row[-1] += math.log(DEFAULT_THRESHOLD / (1 - DEFAULT_THRESHOLD)) - np.sort(right @ row)[-alarms - 1]
            fitted |= dict.fromkeys(group.split(), row)
    return {name: np.round(row, 4).tolist() for name, row in fitted.items()}


def _regress(wrong: Floats, right: Floats, start: Floats) -> Floats:
    """Logistic regression with a ridge that pulls towards `start`."""
    rows = np.concatenate((wrong, right)).astype(np.float64)  # [examples, factors + 2]
    is_slip = np.arange(len(rows)) < len(wrong)
    worth = np.where(is_slip, _SLIP_WEIGHT, 1)
    ridge = np.array([_RIDGE] * (len(start) - 1) + [_RIDGE_ON_CONSTANT])
    return fit_glm(rows, logistic(is_slip, worth), ridge, most_steps=_MOST_STEPS, tolerance=_CONVERGED, centre=start)
