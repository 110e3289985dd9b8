"""The part `deep`: the calibrator of the second opinion, fitted as the default one is."""

from functools import partial

from eigenword.judges.deep_features import VERSION, second_doubts
from eigenword.pack import Part
from eigenword.training.answers import remembering_model
from eigenword.training.combined import calibrate, collect
from eigenword.training.job import Job, Settings


def train(job: Job, settings: Settings) -> Part:
    with remembering_model(job, settings["model"]) as model:
        examples = collect(job, settings, partial(second_doubts, model))
    arrays, figures = calibrate(*examples, settings)
    return Part(VERSION, arrays, figures | {"model": settings["model"]})
