"""The parts that a recipe can ask for: the settings of each, what trains it, and which other parts it needs.

The needs decide the order of training, what a trainer can read, and when a part is out of date.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from eigenword.pack import Part
from eigenword.training.job import Job
from eigenword.training.parts import collocations, counts, subjects
from eigenword.training.parts.biases.settings import BiasesSettings
from eigenword.training.parts.cohorts import trainer as cohorts
from eigenword.training.parts.cohorts.settings import CohortsSettings
from eigenword.training.parts.combined.settings import CombinedSettings
from eigenword.training.parts.deep.settings import DeepSettings
from eigenword.training.parts.differential import trainer as differential
from eigenword.training.parts.differential.settings import DifferentialSettings
from eigenword.training.parts.edits.settings import EditsSettings
from eigenword.training.parts.grammar import trainer as grammar
from eigenword.training.parts.grammar.settings import GrammarSettings
from eigenword.training.parts.mechanics.settings import MechanicsSettings
from eigenword.training.parts.misspellings.settings import MisspellingsSettings
from eigenword.training.parts.net.settings import NetSettings
from eigenword.training.parts.ngram import trainer as ngram
from eigenword.training.parts.ngram.settings import NgramSettings
from eigenword.training.parts.spelling import trainer as spelling
from eigenword.training.parts.spelling.settings import SpellingSettings
from eigenword.training.parts.tags import trainer as tags
from eigenword.training.parts.tags.settings import TagsSettings
from eigenword.training.parts.weighted import trainer as weighted
from eigenword.training.parts.weighted.settings import WeightedSettings


class Trainer(NamedTuple):
    settings: type
    """The dataclass that the part's table is read into."""
    train: Callable[[Job, Any], Part]
    builds_on: tuple[str, ...] = ()
    """The parts that it reads, which the recipe must have too. It also gets whatever they need."""
    uses: tuple[str, ...] = ()
    """The parts that it reads if the recipe has them."""
    libraries: tuple[str, ...] = ()
    """Those of the extra `train` that it imports, which it may do only when it runs."""


def _net(job: Job, settings: NetSettings) -> Part:
    from eigenword.training.parts.net.trainer import train

    return train(job, settings)


def _combined(job: Job, settings: CombinedSettings) -> Part:
    from eigenword.training.parts.combined.trainer import train

    return train(job, settings)


def _deep(job: Job, settings: DeepSettings) -> Part:
    from eigenword.training.parts.deep.trainer import train

    return train(job, settings)


def _edits(job: Job, settings: EditsSettings) -> Part:
    from eigenword.training.parts.edits.trainer import train

    return train(job, settings)


def _deep_with_edits(job: Job, settings: DeepSettings) -> Part:
    from eigenword.training.parts.deep.trainer import train_with_edits

    return train_with_edits(job, settings)


def _mechanics(job: Job, settings: MechanicsSettings) -> Part:
    from eigenword.training.parts.mechanics.trainer import train

    return train(job, settings)


def _misspellings(job: Job, settings: MisspellingsSettings) -> Part:
    from eigenword.training.parts.misspellings.trainer import train

    return train(job, settings)


def _biases(job: Job, settings: BiasesSettings) -> Part:
    from eigenword.training.parts.biases.trainer import train

    return train(job, settings)


def _deep_biases(job: Job, settings: BiasesSettings) -> Part:
    from eigenword.training.parts.biases.trainer import train_deep

    return train_deep(job, settings)


_TORCH = ("torch",)
TRAINERS = {
    "cohorts": Trainer(CohortsSettings, cohorts.train),
    "differential": Trainer(DifferentialSettings, differential.train, uses=("cohorts",)),
    "weighted": Trainer(WeightedSettings, weighted.train, ("cohorts",)),
    "net": Trainer(NetSettings, _net, ("cohorts",), libraries=_TORCH),
    "collocations": Trainer(collocations.CollocationsSettings, collocations.train, ("cohorts",)),
    "subjects": Trainer(subjects.SubjectsSettings, subjects.train, ("net",), libraries=_TORCH),
    "combined": Trainer(CombinedSettings, _combined, ("weighted", "net"), ("collocations", "subjects"), _TORCH),
    "biases": Trainer(BiasesSettings, _biases, ("combined",)),
    "deep": Trainer(
        DeepSettings, _deep, ("weighted", "net"), ("collocations", "subjects", "combined", "biases"), _TORCH
    ),
    "edits": Trainer(EditsSettings, _edits, ("cohorts",), libraries=_TORCH),
    "deep_with_edits": Trainer(DeepSettings, _deep_with_edits, ("combined", "deep", "edits"), libraries=_TORCH),
    "deep_biases": Trainer(BiasesSettings, _deep_biases, ("deep_with_edits",)),
    "ngram": Trainer(NgramSettings, ngram.train, ("cohorts",)),
    "tags": Trainer(TagsSettings, tags.train, ("cohorts",)),
    "counts": Trainer(counts.CountsSettings, counts.train, ("cohorts",)),
    "spelling": Trainer(SpellingSettings, spelling.train),
    "mechanics": Trainer(MechanicsSettings, _mechanics),
    "misspellings": Trainer(MisspellingsSettings, _misspellings, ("spelling", "net"), libraries=_TORCH),
    "grammar": Trainer(
        GrammarSettings, grammar.train, ("spelling",), ("differential", "weighted", "net", "ngram", "tags")
    ),
}
