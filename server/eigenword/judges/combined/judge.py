"""The default judge: the weighted environments, the context net and the prior, calibrated on real errors."""

from collections.abc import Mapping

import numpy as np

from eigenword.arrays import Floats, sigmoid
from eigenword.confusions.cohorts import Candidates
from eigenword.judges.combined.features import VERSION, Shortlist, shortlist
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Evidence, describe_odds
from eigenword.pack import Part
from eigenword.text.stream import Stream

SCORE_WEIGHT = 0.7
"""The calibrator learns a correction to this multiple of the judges' own log odds."""


class CalibratedJudge:
    """Turns the features of the shortlisted candidates into likelihoods, by the calibrator in `part`."""

    def __init__(self, loaded: LoadedPack, part: Part) -> None:
        self._loaded, self._weights = loaded, part.arrays
        self.usual_rate = float(part.settings["usual_rate"])
        """The sum of the likelihoods of the serious detections, for each character of the text calibrated for."""
        for name in ("net", "weighted"):  # so that a damaged part is reported before any text is read
            loaded.judge(name)

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        log_odds, likelihood = np.full(len(candidates), np.nan), np.zeros(len(candidates))
        rows, joint, features = self._shortlist(stream, candidates)
        if len(rows):
            log_odds[rows], likelihood[rows] = joint, sigmoid(calibrated(self._weights, features))
        return Evidence(log_odds, likelihood)

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        return describe_odds(self.weigh(stream, candidates), candidates, self._loaded.cohorts.vocabulary)

    def _shortlist(self, stream: Stream, candidates: Candidates) -> Shortlist:
        return shortlist(self._loaded, stream, candidates)


class CombinedJudge(CalibratedJudge):
    def __init__(self, loaded: LoadedPack) -> None:
        super().__init__(loaded, loaded.pack.part("combined", VERSION))


def calibrated(weights: Mapping[str, Floats], features: Floats) -> Floats:
    """The log odds of a slip: the mean of several small networks, each with one hidden layer."""
    scaled = ((features - weights["mean"]) / weights["spread"]).clip(-6, 6)
    hidden = np.tanh(scaled @ weights["hidden"] + weights["hidden_bias"])
    correction = hidden @ weights["out"] + scaled @ weights["direct"] + weights["out_bias"]
    of_kind = features[:, -len(weights["leaning"]) :] @ weights["leaning"]
    log_odds: Floats = SCORE_WEIGHT * features[:, 0] + correction + of_kind
    return log_odds
