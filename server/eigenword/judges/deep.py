"""The second opinion: a pretrained masked language model on the fast judges' doubts, calibrated as they are."""

from pathlib import Path

from eigenword.confusions.cohorts import Candidates
from eigenword.errors import EigenwordError
from eigenword.judges.combined import CalibratedJudge
from eigenword.judges.combined_features import Doubts
from eigenword.judges.deep_features import VERSION, second_doubts
from eigenword.judges.panel import Panel
from eigenword.masked.hub import load_model
from eigenword.pack import Part
from eigenword.text.stream import Stream


def calibration_of(panel: Panel) -> Part:
    if "deep" not in panel.pack.parts:
        raise EigenwordError(f"there is no second opinion for the language {panel.pack.language!r}")
    return panel.pack.part("deep", VERSION)


class DeepJudge(CalibratedJudge):
    def __init__(self, panel: Panel, folder: Path | None) -> None:
        """`folder` holds a model to take the place of the one that the pack was calibrated with."""
        with panel.pack.reading():
            part = calibration_of(panel)
            super().__init__(panel, part)
            name = str(part.settings["model"])
        self._model = load_model(name, folder, panel.pack.language)

    def _doubts(self, stream: Stream, candidates: Candidates) -> Doubts:
        return second_doubts(self._model, self._panel, stream, candidates)
