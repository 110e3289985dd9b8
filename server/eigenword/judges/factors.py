"""A judge that measures a few factors of each candidate and multiplies them, each raised to a learnt power.

In logarithms, that is logistic regression with one row of weights for each slip.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import Protocol

import numpy as np

from eigenword.arrays import Floats, Ints, sigmoid
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NOTHING, Vocabulary
from eigenword.judges.protocol import Evidence
from eigenword.judges.sparse import run_starts
from eigenword.text.stream import Stream

Factors = dict[str, Floats]
"""Logarithms by name, one for each candidate. The first is the model's log odds on the replacement."""
Weights = Mapping[str, Sequence[float]]
"""For each slip, by its name in lower case: a weight for each factor, then one for the prior, then a constant."""

RARITY_UNIT = 10
"""In nats. Brings a word's rarity to the size of the other factors, which share one ridge in training."""
_BATCH = 1 << 13


class FeatureExtractor(Protocol):
    def on(self, stream: Stream) -> Callable[[Candidates], Factors]:
        """Reads the stream once, and gives what measures its candidates."""
        ...


def measure(extractor: FeatureExtractor, stream: Stream, candidates: Candidates) -> Floats:
    """[candidates, factors + 2], in the order of `Weights`."""
    factors_of = extractor.on(stream)
    batches = (candidates[start : start + _BATCH] for start in range(0, max(1, len(candidates)), _BATCH))
    rows = (np.column_stack((*factors_of(some).values(), some.prior, np.ones(len(some)))) for some in batches)
    return np.concatenate([row.astype(np.float32) for row in rows])


def bayes_weights(columns: int) -> Floats:
    """The weights that add the prior to the model's log odds, and nothing else."""
    weights = np.zeros(columns)
    weights[[0, -2]] = 1
    return weights


def weigh_factors(
    extractor: FeatureExtractor, weights: Weights, reach: int, stream: Stream, candidates: Candidates
) -> Evidence:
    rows = measure(extractor, stream, candidates)
    # A part knows only the slips that there were when it was trained.
    of_slip = np.array([weights.get(slip.key, bayes_weights(rows.shape[1])) for slip in Slip], np.float32)
    log_odds = rows[:, 0].copy()  # [candidates]
    # Only a replacement that the model itself prefers is offered, so a fix is never flagged back.
    likelihood = sigmoid((rows * of_slip[candidates.slip]).sum(axis=1)) * (log_odds > 0)
    after = np.searchsorted(stream.boundaries, candidates.start)
    room = (candidates.start - stream.boundaries[after - 1] - 1, stream.boundaries[after] - candidates.end)
    return Evidence(log_odds, likelihood, np.minimum(np.column_stack(room), reach))


def spans_of(candidates: Candidates) -> tuple[Candidates, Ints]:
    """One candidate for each span, so that what was typed is measured once, and which of them each shares."""
    starts = run_starts(candidates.start * 2 + candidates.width)
    return candidates[starts], np.repeat(np.arange(len(starts)), np.diff(starts, append=len(candidates)))


def words_of_entries(vocabulary: Vocabulary) -> Ints:
    """Two columns: the words that each entry stands for, with `NOTHING` where it has fewer than two."""
    words = np.column_stack((np.arange(len(vocabulary)), np.full(len(vocabulary), NOTHING)))
    for entry, number in vocabulary.numbers.items():
        if " " in entry:
            words[number] = vocabulary.encode(entry.split(" "))
    return words


def windows(words: Ints, candidates: Candidates, middle: Ints, reach: int) -> tuple[Ints, Ints]:
    """The words of `middle` put in each candidate's place, between `reach` words on each side, and their number.

    A row with fewer than two words in the middle runs on to the right instead.
    """
    width = (middle != NOTHING).sum(axis=1)
    offsets = np.arange(-reach, reach + 2)
    places = np.where(offsets < 0, candidates.start[:, None], (candidates.end - width)[:, None]) + offsets
    rows = words.take(places, mode="clip")  # [candidates, 2 × reach + 2]
    rows[:, reach : reach + 2] = np.where(middle != NOTHING, middle, rows[:, reach : reach + 2])
    return rows, width
