"""The default judge: the weighted environments, the context net and the prior, calibrated on real errors."""

import math
from collections.abc import Collection, Iterator, Mapping, Sequence

import numpy as np

from eigenword.arrays import Ints, sigmoid
from eigenword.confusions.candidates import Candidate, Candidates
from eigenword.confusions.slips import Slip, named_slips
from eigenword.judges.biases import Biases
from eigenword.judges.combined.calibrator import Calibrator
from eigenword.judges.combined.features import VERSION, Shortlist, bias_only_names, feature_names, shortlist
from eigenword.judges.combined.gates import Gates, candidates_of
from eigenword.judges.combined.subjects import SELF, SubjectFinder
from eigenword.judges.loaded_pack import LoadedPack, current_part
from eigenword.judges.net.judge import NetJudge
from eigenword.judges.protocol import LARGE_WINDOWS, SMALL_WINDOWS, Evidence, Judge, Window, describe_odds
from eigenword.judges.weighted.judge import WeightedJudge
from eigenword.pack import Part
from eigenword.text.stream import Stream

_SURE_OF_SUBJECT = 0.85


class CalibratedJudge(Judge):
    """Turns the features of the shortlisted candidates into likelihoods, by the calibrator in `part`."""

    def __init__(self, loaded: LoadedPack, part: Part, features: Collection[str], biases: Biases) -> None:
        self._loaded, self.biases = loaded, biases
        self.calibrator = Calibrator(part, {*features, *bias_only_names(loaded.language)}, biases)
        self.gates = Gates(**part.settings["gates"])
        self._safe: Mapping[str, float] = part.settings["safe"] if biases.safe is None else biases.safe
        # So that a damaged part is reported before any text is read.
        self._net, _, _ = loaded.get(NetJudge), loaded.get(WeightedJudge), named_slips(self.gates.slips)

    def candidates(self, stream: Stream) -> Candidates:
        return candidates_of(self._loaded, self.gates, stream)

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        log_odds, likelihood = np.full(len(candidates), np.nan), np.zeros(len(candidates))
        rows, joint, features = self.shortlist(stream, candidates, self.calibrator.wanted)
        if len(rows):
            log_odds[rows], likelihood[rows] = joint, sigmoid(self.calibrator.log_odds(features))
            likelihood[self._variants(candidates, rows)] = 0
        return Evidence(log_odds, likelihood)

    def shortlist(self, stream: Stream, candidates: Candidates, wanted: Collection[str]) -> Shortlist:
        return shortlist(self._loaded, self.gates, stream, candidates, wanted)

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        return describe_odds(self.weigh(stream, candidates), candidates, self._loaded.cohorts.vocabulary)

    def safe_from(self, candidate: Candidate) -> float:
        """Only grammar makes a fix sure: "casual relationships" and "a trillion trillion" may be meant."""
        function_words, words, slip = (
            self._loaded.language.function_words,
            self._loaded.cohorts.vocabulary.words,
            candidate.slip,
        )
        is_of_content = function_words and function_words.isdisjoint((words[candidate.typed], words[candidate.meant]))
        if is_of_content and slip != Slip.APOSTROPHE:
            return math.inf
        if slip == Slip.DOUBLED and words[candidate.typed] in self._loaded.language.auxiliaries:
            return math.inf
        return self._safe.get(slip.key, self._safe.get(slip.kind, math.inf))

    def subject(self, stream: Stream, verb: int) -> int | None:
        if not (finder := self._loaded.get_optional("subjects", SubjectFinder)):
            return None
        (positions,), (chances,), _ = finder.find(stream, self._net.read(stream), np.array([verb]))
        best = int(chances.argmax())
        return int(positions[best]) if best != SELF and chances[best] >= _SURE_OF_SUBJECT else None

    def windows(self) -> Iterator[tuple[Judge, Sequence[Window]]]:
        yield self, SMALL_WINDOWS
        yield self, LARGE_WINDOWS

    def _variants(self, candidates: Candidates, rows: Ints) -> list[int]:
        """Cohorts leave variants out, but the language may list more of them than when the pack was trained."""
        words, are_variants = self._loaded.cohorts.vocabulary.words, self._loaded.language.are_variants
        return [
            row for row in rows.tolist() if are_variants(words[candidates.typed[row]], words[candidates.meant[row]])
        ]


class CombinedJudge(CalibratedJudge):
    name = "combined"

    def __init__(self, loaded: LoadedPack, biases: Biases | None = None) -> None:
        part = current_part(loaded.pack, "combined", VERSION)
        super().__init__(loaded, part, feature_names(loaded), biases or Biases.read(loaded.pack, "biases"))
