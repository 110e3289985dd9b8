"""The parts `deep` and `deep_with_edits`: the calibrators of the second opinion, fitted as the default one is."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, replace

from eigenword.errors import EigenwordError
from eigenword.judges.combined.features import OF_JUDGES
from eigenword.judges.combined.gates import Gates
from eigenword.judges.deep import tagger
from eigenword.judges.deep.features import OF_MODEL, STACKED, MaskedOpinion
from eigenword.judges.deep.gates import DeepGates
from eigenword.judges.deep.tagged import TaggedOpinion
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.pack import Part
from eigenword.training.job import Job
from eigenword.training.parts.combined.examples import Examples, LabelledSentence, examples_of
from eigenword.training.parts.combined.trainer import SCORE_WEIGHT, calibrate, collect
from eigenword.training.parts.deep.answers import remembering_model
from eigenword.training.parts.deep.settings import DeepSettings

_BASE_WITH_TAGGER = {"fast_log_odds": 0.35, "tagger_odds": 0.65}


def train(job: Job, settings: DeepSettings) -> Part:
    """It corrects the default judge's calibrator where the pack has one, and otherwise starts from the judges' odds."""
    loaded = LoadedPack(job.pack)
    names, base = STACKED, {"fast_log_odds": 1.0}
    if "combined" not in loaded.names:
        names, base = tuple(dict.fromkeys((*OF_MODEL, *OF_JUDGES))), {"score": SCORE_WEIGHT}

    def measure(batches: Iterable[Sequence[LabelledSentence]]) -> Iterator[Examples]:
        with remembering_model(job, settings.model) as model:
            opinion = MaskedOpinion(loaded, model, Gates.for_training(job.language), DeepGates())
            yield from (examples_of(loaded, opinion.candidates, opinion.shortlist, names, each) for each in batches)

    part = calibrate(job, collect(job, settings, measure), settings, "deep", base)
    return replace(part, settings={**part.settings, "model": settings.model, "deep_gates": asdict(DeepGates())})


def train_with_edits(job: Job, settings: DeepSettings) -> Part:
    loaded, names = LoadedPack(job.pack), (*STACKED, *tagger.NAMES)

    def measure(batches: Iterable[Sequence[LabelledSentence]]) -> Iterator[Examples]:
        with remembering_model(job, settings.model, loaded.pack.part("edits", tagger.VERSION)) as model:
            if not model.adapter:
                raise EigenwordError("[deep_with_edits] must name the model of [edits]")
            opinion = TaggedOpinion(loaded, model, Gates.for_training(job.language), DeepGates())
            yield from (examples_of(loaded, opinion.candidates, opinion.shortlist, names, each) for each in batches)

    part = calibrate(job, collect(job, settings, measure), settings, "deep_with_edits", _BASE_WITH_TAGGER)
    return replace(part, settings={**part.settings, "deep_gates": asdict(DeepGates())})
