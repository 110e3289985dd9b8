"""Fitting the weights of the parser's features: logistic regression with a ridge, on labels that miss some slips."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Floats, sigmoid
from eigenword.detectors.parsing.detector import UNCALIBRATED
from eigenword.detectors.parsing.features import Features
from eigenword.training.newton import fit_glm

_RIDGE = 8.0
"""Pulls each standardised weight towards the uncalibrated one. Results barely change from 4 to 12."""
_UNMARKED = 0.03
"""The slips that edited text holds, as a share of those put in. A guess; results barely change up to 0.1."""
_ROUNDS = 200
_CONVERGED = 1e-5


class Example(NamedTuple):
    features: Features
    is_right: bool
    """Whether the mending undoes a slip that was put in. The others are of text as it was written."""


def fit_weights(examples: Sequence[Example], log_prior: float) -> dict[str, float]:
    """`log_prior` is the log of how much commoner slips are in use than they were made in the examples."""
    names = sorted({name for example in examples for name in example.features})
    rows = np.array(
        [[example.features.get(name, 0) for name in names] for example in examples], float
    )  # [examples, names]
    is_right = np.array([example.is_right for example in examples])
    worth = np.where(is_right, np.exp(log_prior), 1)
    start = np.array([UNCALIBRATED.get(name, 0) for name in names], float)
    ridge = [0 if name == "constant" else _RIDGE for name in names] * np.maximum(rows.var(axis=0), 0.25)

    def derivatives(log_odds: Floats) -> tuple[Floats, Floats]:
        """The expectation step of EM. Each step of Newton's method is then a maximisation step."""
        chance = sigmoid(log_odds)
        # A plain fault in text that was thought clean is likelier a slip than a false alarm.
        labels = np.where(is_right, 1, _UNMARKED * chance / (_UNMARKED * chance + 1 - chance))
        return worth * (labels - chance), worth * np.maximum(chance * (1 - chance), 0.01)

    weights = fit_glm(rows, derivatives, ridge, most_steps=_ROUNDS, tolerance=_CONVERGED, centre=start, start=start)
    return dict(zip(names, np.round(weights, 4).tolist(), strict=True))
