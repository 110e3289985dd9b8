"""The second opinion: a pretrained masked language model beside the fast judges, calibrated as they are."""

from functools import partial
from pathlib import Path

from eigenword.confusions.cohorts import Candidates
from eigenword.errors import EigenwordError
from eigenword.judges.combined import version1
from eigenword.judges.combined.features import Shortlist
from eigenword.judges.combined.judge import CalibratedJudge
from eigenword.judges.deep import tagger
from eigenword.judges.deep.features import VERSION, deep_feature_names, deep_shortlist
from eigenword.judges.deep.tagged import TaggedOpinion
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.masked.hub import load_model
from eigenword.pack import Part
from eigenword.text.stream import Stream

_WITH_EDITS = "deep_with_edits"


def calibration_of(loaded: LoadedPack) -> Part:
    if "deep" not in loaded.pack.parts:
        raise EigenwordError(f"there is no second opinion for the language {loaded.pack.language!r}")
    return loaded.pack.part("deep", VERSION, [partial(version1.with_names, version1.DEEP)])


def edits_of(loaded: LoadedPack) -> Part | None:
    return loaded.pack.part("edits", tagger.VERSION) if _WITH_EDITS in loaded.pack.parts else None


class DeepJudge(CalibratedJudge):
    is_slow = True

    def __init__(self, loaded: LoadedPack, folder: Path | None) -> None:
        """`folder` holds a model to take the place of the one that the pack was calibrated with."""
        with loaded.pack.reading():
            part = calibration_of(loaded)
            name = str(part.settings["model"])
        self._model = load_model(name, folder, loaded.pack.language, edits_of(loaded))
        self._model_name = str(folder or name)
        with loaded.pack.reading():
            self._tagged = TaggedOpinion(loaded, self._model) if self._model.adapter else None
            part = loaded.pack.part(_WITH_EDITS, VERSION) if self._tagged else part
            super().__init__(loaded, part, [*deep_feature_names(loaded), *tagger.NAMES * bool(self._tagged)])

    def candidates(self, stream: Stream) -> Candidates:
        return self._tagged.candidates(stream) if self._tagged else super().candidates(stream)

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        how = "with the edit tagger, which reads every word" if self._tagged else "without an edit tagger"
        return [f"{self._model_name}, {how}", *super().explain(stream, candidates)]

    def _shortlist(self, stream: Stream, candidates: Candidates) -> Shortlist:
        if self._tagged:
            return self._tagged.shortlist(stream, candidates, self.calibrator.names)
        return deep_shortlist(self._model, self._loaded, stream, candidates, self.calibrator.names)
