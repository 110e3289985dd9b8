"""From the named features of candidates to the log odds that each is a slip."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np

from eigenword.arrays import Array, Floats
from eigenword.judges.biases import Biases
from eigenword.pack import Part

Features = Mapping[str, Array]
"""A column for each name, with one value for each candidate. `score` is the uncalibrated log odds of a slip."""

CONTEXT = "context"
"""The one feature that is a vector: the net's view of the place, which tells where writers slip and where they vary."""
MOST_DEVIATIONS = 6
"""Standardised features are clipped here, so that an outlier cannot run away with the linear term."""


def as_matrix(features: Features, names: Iterable[str]) -> Floats:
    return np.column_stack([features[name] for name in names]).astype(np.float32)  # [candidates, names]


def weighted_sum(features: Features, weights: Mapping[str, float]) -> Floats:
    terms = (weight * features[name].astype(np.float32) for name, weight in weights.items() if weight)
    return sum(terms, np.zeros(len(features["score"]), np.float32))


class Calibrator:
    """An ensemble of perceptrons with one tanh layer and a skip connection, stored as one wide perceptron.

    It takes the features that its part names and no others, so a new feature leaves older parts as they were.
    """

    def __init__(self, part: Part, known: Collection[str], biases: Biases) -> None:
        self._weights = part.arrays
        self.names: list[str] = part.settings["features"]
        self._slope, self._constant, self._biases = biases.slope, biases.constant, dict(biases.of_candidate)
        """Log odds to add for each unit of a feature."""
        for name, leaning in part.settings["leanings"].items():
            self._biases[name] = self._biases.get(name, 0) + self._slope * leaning
        self._base: dict[str, float] = part.settings["base"]
        """The networks learn a correction to this sum of features."""
        self.wanted = frozenset((*self.names, *self._biases, *self._base))
        if unknown := sorted(self.wanted.difference(known)):
            raise ValueError(f"the calibrator wants the unknown feature {unknown[0]}")
        width = len(self.names) + part.settings["context_width"] - 1
        if any(len(self._weights[name]) != width for name in ("mean", "spread", "hidden", "direct")):
            raise ValueError(f"the calibrator's weights do not fit its {len(self.names)} features")

    def log_odds(self, features: Features) -> Floats:
        weights = self._weights
        scaled = (as_matrix(features, self.names) - weights["mean"]) / weights["spread"]  # [candidates, features]
        scaled = scaled.clip(-MOST_DEVIATIONS, MOST_DEVIATIONS)
        hidden = np.tanh(scaled @ weights["hidden"] + weights["hidden_bias"])  # [candidates, networks × units]
        correction = hidden @ weights["out"] + scaled @ weights["direct"] + weights["out_bias"]  # [candidates]
        log_odds: Floats = self._slope * (weighted_sum(features, self._base) + correction)
        log_odds += weighted_sum(features, self._biases) + self._constant
        return log_odds
