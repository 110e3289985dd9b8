"""The part `deep`: the calibrator of the second opinion, fitted as the default one is."""

from functools import partial

from eigenword.judges.deep.features import VERSION, deep_shortlist
from eigenword.pack import Part
from eigenword.training.job import Job
from eigenword.training.parts.combined.trainer import calibrate, collect
from eigenword.training.parts.deep.answers import remembering_model
from eigenword.training.parts.deep.settings import DeepSettings


def train(job: Job, settings: DeepSettings) -> Part:
    with remembering_model(job, settings.model) as model:
        examples = collect(job, settings, partial(deep_shortlist, model))
    arrays, figures = calibrate(*examples, settings)
    return Part(VERSION, arrays, figures | {"model": settings.model})
