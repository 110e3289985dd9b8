"""The parts `deep` and `deep_with_edits`: the calibrators of the second opinion, fitted as the default one is."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from eigenword.errors import EigenwordError
from eigenword.judges.combined import version1
from eigenword.judges.combined.calibrator import SCORE_WEIGHT
from eigenword.judges.deep import tagger
from eigenword.judges.deep.features import STACKED, deep_shortlist
from eigenword.judges.deep.tagged import TaggedOpinion
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.pack import Part
from eigenword.training.job import Job
from eigenword.training.parts.combined.examples import Examples, LabelledSentence, examples_of
from eigenword.training.parts.combined.trainer import calibrate, collect
from eigenword.training.parts.deep.answers import remembering_model
from eigenword.training.parts.deep.settings import DeepSettings

_BASE_WITH_TAGGER = {"fast_log_odds": 0.35, "tagger_odds": 0.65}


def train(job: Job, settings: DeepSettings) -> Part:
    """It corrects the default judge's calibrator where the pack has one, and otherwise starts from the judges' odds."""
    loaded = LoadedPack(job.pack)
    names, base = STACKED, {"fast_log_odds": 1.0}
    if "combined" not in loaded.names:
        names, base = tuple(dict.fromkeys((*version1.DEEP, *STACKED[1:]))), {"score": SCORE_WEIGHT}

    def measure(batches: Iterable[Sequence[LabelledSentence]]) -> Iterator[Examples]:
        with remembering_model(job, settings.model) as model:
            yield from (examples_of(loaded, partial(deep_shortlist, model, loaded), names, each) for each in batches)

    part = calibrate(job, collect(job, settings, measure), settings, "deep", base)
    return replace(part, settings={**part.settings, "model": settings.model})


def train_with_edits(job: Job, settings: DeepSettings) -> Part:
    loaded, names = LoadedPack(job.pack), (*STACKED, *tagger.NAMES)

    def measure(batches: Iterable[Sequence[LabelledSentence]]) -> Iterator[Examples]:
        with remembering_model(job, settings.model, loaded.pack.part("edits", tagger.VERSION)) as model:
            if not model.adapter:
                raise EigenwordError("[deep_with_edits] must name the model of [edits]")
            opinion = TaggedOpinion(loaded, model)
            yield from (examples_of(loaded, opinion.shortlist, names, each, opinion.candidates) for each in batches)

    return calibrate(job, collect(job, settings, measure), settings, "deep_with_edits", _BASE_WITH_TAGGER)
