"""Newton's method for a generalised linear model with a ridge penalty (iteratively reweighted least squares)."""

import math
from collections.abc import Callable

import numpy as np

from eigenword.arrays import Bools, Floats, sigmoid

Derivatives = Callable[[Floats], tuple[Floats, Floats]]
"""From each example's linear score: the slope of its log likelihood, and the curvature with its sign turned."""


def logistic(is_positive: Bools | Floats, worth: Floats) -> Derivatives:
    """The derivatives of logistic regression, in which each example counts by its `worth`."""

    def derivatives(log_odds: Floats) -> tuple[Floats, Floats]:
        chances = sigmoid(log_odds)
        return worth * (is_positive - chances), worth * chances * (1 - chances)

    return derivatives


def fit_glm(
    rows: Floats,
    derivatives: Derivatives,
    ridge: Floats,
    *,
    most_steps: int,
    tolerance: float = 0,
    centre: Floats | None = None,
    start: Floats | None = None,
    longest_step: float = math.inf,
) -> Floats:
    """The weights of `rows` [examples, features]. `ridge` [features] pulls each towards `centre`.

    `centre` and `start` are zeros by default. It stops when no weight moves by as much as `tolerance`.
    """
    penalty, zeros = np.diag(ridge), np.zeros(rows.shape[1])
    centre = zeros if centre is None else centre
    weights = zeros if start is None else start
    for _ in range(most_steps):
        slope, curvature = derivatives(rows @ weights)
        gradient = rows.T @ slope - penalty @ (weights - centre)
        # In the rows' own precision, so that a large table of float32 is not doubled.
        hessian = rows.T @ (rows * curvature.astype(rows.dtype, copy=False)[:, None]) + penalty
        step = np.linalg.solve(hessian, gradient)
        length = np.abs(step).max()
        weights = weights + step / max(1, length / longest_step)
        if length < tolerance:
            break
    return weights
