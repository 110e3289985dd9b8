"""The second opinion: a pretrained masked language model beside the fast judges, calibrated as they are."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from pathlib import Path

from eigenword.confusions.candidates import Candidates
from eigenword.errors import EigenwordError
from eigenword.judges.biases import Biases
from eigenword.judges.combined.features import Shortlist
from eigenword.judges.combined.judge import CalibratedJudge, CombinedJudge
from eigenword.judges.deep import tagger
from eigenword.judges.deep.features import VERSION, MaskedOpinion, deep_feature_names
from eigenword.judges.deep.gates import DeepGates
from eigenword.judges.deep.tagged import TaggedOpinion
from eigenword.judges.loaded_pack import LoadedPack, current_part
from eigenword.judges.protocol import LARGE_WINDOWS, SMALL_WINDOWS, Judge, Window
from eigenword.masked.loading import load_model
from eigenword.pack import Part
from eigenword.text.stream import Stream

_WITH_EDITS = "deep_with_edits"


def calibration_of(loaded: LoadedPack) -> Part:
    if "deep" not in loaded.pack.parts:
        raise EigenwordError(f"there is no second opinion for the language {loaded.pack.language!r}")
    return current_part(loaded.pack, "deep", VERSION)


def edits_of(loaded: LoadedPack) -> Part | None:
    return loaded.pack.part("edits", tagger.VERSION) if _WITH_EDITS in loaded.pack.parts else None


class DeepJudge(CalibratedJudge):
    name = "deep"

    def __init__(self, loaded: LoadedPack, folder: Path | None, biases: Biases | None = None) -> None:
        """`folder` holds a model to take the place of the one that the pack was calibrated with."""
        with loaded.pack.reading():
            part = calibration_of(loaded)
            name = str(part.settings["model"])
        model = load_model(name, folder, loaded.pack.language, edits_of(loaded))
        how = "with the edit tagger, which reads every word" if model.adapter else "without an edit tagger"
        self._description = f"{folder or name}, {how}"
        with loaded.pack.reading():
            part = current_part(loaded.pack, _WITH_EDITS, VERSION) if model.adapter else part
            # Without the tagger, the calibrator corrects the default judge's odds, which have their own biases.
            fitted = Biases.read(loaded.pack, "deep_biases") if model.adapter else Biases()
            names = [*deep_feature_names(loaded), *tagger.NAMES * bool(model.adapter)]
            super().__init__(loaded, part, names, biases or fitted)
            opinion = TaggedOpinion if model.adapter else MaskedOpinion
            self._opinion = opinion(loaded, model, self.gates, DeepGates(**part.settings["deep_gates"]))

    def candidates(self, stream: Stream) -> Candidates:
        return self._opinion.candidates(stream)

    def shortlist(self, stream: Stream, candidates: Candidates, wanted: Collection[str]) -> Shortlist:
        return self._opinion.shortlist(stream, candidates, wanted)

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        return [self._description, *super().explain(stream, candidates)]

    def windows(self) -> Iterator[tuple[Judge, Sequence[Window]]]:
        """This judge pays for each window, where a fast one pays for each call. So the default one tries first."""
        if "combined" in self._loaded.names:
            yield self._loaded.get(CombinedJudge), SMALL_WINDOWS
        for _, windows in groupby(SMALL_WINDOWS + LARGE_WINDOWS, sum):
            yield self, list(windows)
