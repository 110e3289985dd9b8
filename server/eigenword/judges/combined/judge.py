"""The default judge: the weighted environments, the context net and the prior, calibrated on real errors."""

from collections.abc import Collection
from functools import partial

import numpy as np

from eigenword.arrays import sigmoid
from eigenword.confusions.cohorts import Candidates
from eigenword.judges.combined import version1
from eigenword.judges.combined.calibrator import Calibrator
from eigenword.judges.combined.features import NAMES, VERSION, Shortlist, shortlist
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Evidence, describe_odds
from eigenword.pack import Part
from eigenword.text.stream import Stream


class CalibratedJudge:
    """Turns the features of the shortlisted candidates into likelihoods, by the calibrator in `part`."""

    def __init__(self, loaded: LoadedPack, part: Part, features: Collection[str]) -> None:
        self._loaded, self._calibrator = loaded, Calibrator(part, features)
        self.usual_rate = float(part.settings["usual_rate"])
        """The sum of the likelihoods of the serious detections, for each character of the text calibrated for."""
        for name in ("net", "weighted"):  # so that a damaged part is reported before any text is read
            loaded.judge(name)

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        log_odds, likelihood = np.full(len(candidates), np.nan), np.zeros(len(candidates))
        rows, joint, features = self._shortlist(stream, candidates)
        if len(rows):
            log_odds[rows], likelihood[rows] = joint, sigmoid(self._calibrator.log_odds(features))
        return Evidence(log_odds, likelihood)

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        return describe_odds(self.weigh(stream, candidates), candidates, self._loaded.cohorts.vocabulary)

    def _shortlist(self, stream: Stream, candidates: Candidates) -> Shortlist:
        return shortlist(self._loaded, stream, candidates)


class CombinedJudge(CalibratedJudge):
    def __init__(self, loaded: LoadedPack) -> None:
        part = loaded.pack.part("combined", VERSION, [partial(version1.with_names, version1.COMBINED)])
        super().__init__(loaded, part, NAMES)
