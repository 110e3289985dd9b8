"""The second opinion: a pretrained masked language model on the fast judges' shortlist, calibrated as they are."""

from functools import partial
from pathlib import Path

from eigenword.confusions.cohorts import Candidates
from eigenword.errors import EigenwordError
from eigenword.judges.combined import version1
from eigenword.judges.combined.features import Shortlist
from eigenword.judges.combined.judge import CalibratedJudge
from eigenword.judges.deep.features import VERSION, deep_feature_names, deep_shortlist
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.masked.hub import load_model
from eigenword.pack import Part
from eigenword.text.stream import Stream


def calibration_of(loaded: LoadedPack) -> Part:
    if "deep" not in loaded.pack.parts:
        raise EigenwordError(f"there is no second opinion for the language {loaded.pack.language!r}")
    return loaded.pack.part("deep", VERSION, [partial(version1.with_names, version1.DEEP)])


class DeepJudge(CalibratedJudge):
    def __init__(self, loaded: LoadedPack, folder: Path | None) -> None:
        """`folder` holds a model to take the place of the one that the pack was calibrated with."""
        with loaded.pack.reading():
            part = calibration_of(loaded)
            super().__init__(loaded, part, deep_feature_names(loaded))
            name = str(part.settings["model"])
        self._model = load_model(name, folder, loaded.pack.language)

    def _shortlist(self, stream: Stream, candidates: Candidates) -> Shortlist:
        return deep_shortlist(self._model, self._loaded, stream, candidates, self.calibrator.names)
