"""Counts the corpus's usage, and then fits the calibrator to what the rules flag with it."""

from collections.abc import Sequence
from fnmatch import fnmatch

import numpy as np

from eigenword.detectors.mechanics.detector import MechanicsDetector
from eigenword.detectors.mechanics.usage import VERSION, Name, UsageTable, stored
from eigenword.errors import EigenwordError
from eigenword.languages.base import Language
from eigenword.pack import Part, pack_strings
from eigenword.training.data.collection import LabelledCollection
from eigenword.training.data.corpus import Corpus
from eigenword.training.data.marked import read_marked
from eigenword.training.job import Job
from eigenword.training.parts.mechanics.calibrator import fit, judged, mined
from eigenword.training.parts.mechanics.counting import Reading
from eigenword.training.parts.mechanics.names import NameCounter
from eigenword.training.parts.mechanics.settings import MechanicsSettings
from eigenword.training.parts.mechanics.words import word_facts


def train(job: Job, settings: MechanicsSettings) -> Part:
    verdicts = job.home / settings.verdicts
    collection = LabelledCollection(verdicts.parent, job.cache / "collection")
    arrays = stored(*count_usage(job.corpus, job.language, settings))
    detector = MechanicsDetector(UsageTable(arrays), {}, job.language)
    if not (examples := list(judged(detector, job.language, collection))):
        raise EigenwordError(f"{verdicts}: [mechanics] needs verdicts on capitals or spacing, and finds none")
    for name in settings.errors:
        examples += mined(detector, job.language, read_marked(job.data / name))
    weights = fit(examples)
    return Part(VERSION, {**arrays, "features": pack_strings(weights), "weights": np.array([*weights.values()], "f2")})


def count_usage(corpus: Corpus, language: Language, settings: MechanicsSettings) -> tuple[list[Name], dict[int, float]]:
    edited = [at for at, name in enumerate(corpus.sources) if not _matches(name, settings.unedited)]
    if len(edited) < settings.least_sources:
        raise EigenwordError(f"[mechanics] least_sources is {settings.least_sources}, but the corpus has {len(edited)}")
    reading = Reading(corpus, edited, language.capitals.pronoun)
    is_everyday = np.array([_matches(name, settings.everyday) for name in reading.names])
    names, facts = NameCounter(reading, language, settings.least_sources, is_everyday).count()
    facts.update(word_facts(reading, settings.least_sources))
    return names, facts


def _matches(name: str, patterns: Sequence[str]) -> bool:
    return any(fnmatch(name, pattern) for pattern in patterns)
