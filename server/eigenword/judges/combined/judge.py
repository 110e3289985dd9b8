"""The default judge: the weighted environments, the context net and the prior, calibrated on real errors."""

import math
from collections.abc import Collection
from functools import partial

import numpy as np

from eigenword.arrays import Ints, sigmoid
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.eligibility import eligible_candidates
from eigenword.confusions.slips import Slip
from eigenword.judges.combined import version1
from eigenword.judges.combined.calibrator import Calibrator
from eigenword.judges.combined.features import LEANED_ON_ONLY, VERSION, Shortlist, feature_names, shortlist
from eigenword.judges.combined.gates import gaps_to_try
from eigenword.judges.combined.subjects import SELF, SubjectFinder
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Evidence, describe_odds
from eigenword.pack import Part
from eigenword.text.stream import Stream

_SAFE_UNSTATED = {"article": 0.95, "repetition": 0.95, "confusion": 0.98}
"""By kind, for a calibrator whose recipe does not say what is safe."""
_SURE_OF_SUBJECT = 0.85


class CalibratedJudge:
    """Turns the features of the shortlisted candidates into likelihoods, by the calibrator in `part`."""

    is_slow = False

    def __init__(self, loaded: LoadedPack, part: Part, features: Collection[str]) -> None:
        self._loaded, self.calibrator = loaded, Calibrator(part, {*features, *LEANED_ON_ONLY})
        self.sees_gaps = "slip_missing" in self.calibrator.names
        self._safe: dict[str, float] = part.settings.get("safe", _SAFE_UNSTATED)
        for name in ("net", "weighted"):  # so that a damaged part is reported before any text is read
            loaded.judge(name)

    def candidates(self, stream: Stream) -> Candidates:
        """All that it can weigh. An older calibrator knows of no missing or extra words."""
        gaps = gaps_to_try(self._loaded, stream) if self.sees_gaps else None
        return eligible_candidates(stream, self._loaded.cohorts, self._loaded.language, gaps)

    def safe_from(self, slip: Slip) -> float:
        """The likelihood from which a slip may be mended without asking."""
        return self._safe.get(slip.name.lower(), self._safe.get(slip.kind, math.inf))

    def subject(self, stream: Stream, verb: int) -> int | None:
        """The position of a verb's subject, if the pack can tell."""
        if not (finder := self._loaded.model("subjects", SubjectFinder)):
            return None
        (positions,), (chances,), _ = finder.find(stream, self._loaded.judge("net").read(stream), np.array([verb]))
        best = int(chances.argmax())
        return int(positions[best]) if best != SELF and chances[best] >= _SURE_OF_SUBJECT else None

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        log_odds, likelihood = np.full(len(candidates), np.nan), np.zeros(len(candidates))
        rows, joint, features = self._shortlist(stream, candidates)
        if len(rows):
            log_odds[rows], likelihood[rows] = joint, sigmoid(self.calibrator.log_odds(features))
            likelihood[self._variants(candidates, rows)] = 0
        return Evidence(log_odds, likelihood)

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        return describe_odds(self.weigh(stream, candidates), candidates, self._loaded.cohorts.vocabulary)

    def _variants(self, candidates: Candidates, rows: Ints) -> list[int]:
        """Cohorts leave variants out, but the language may list more of them than when the pack was trained."""
        words, are_variants = self._loaded.cohorts.vocabulary.words, self._loaded.language.are_variants
        return [
            row for row in rows.tolist() if are_variants(words[candidates.typed[row]], words[candidates.meant[row]])
        ]

    def _shortlist(self, stream: Stream, candidates: Candidates) -> Shortlist:
        return shortlist(self._loaded, stream, candidates, self.calibrator.names)


class CombinedJudge(CalibratedJudge):
    def __init__(self, loaded: LoadedPack) -> None:
        part = loaded.pack.part("combined", VERSION, [partial(version1.with_names, version1.COMBINED)])
        super().__init__(loaded, part, feature_names(loaded))
