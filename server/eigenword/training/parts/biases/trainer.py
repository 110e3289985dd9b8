"""The parts `biases` and `deep_biases`: a judge is run over the collection, and fitted to its verdicts."""

import json
import sys
from collections.abc import Callable, Sequence

from eigenword.engine import context
from eigenword.errors import EigenwordError
from eigenword.judges.biases import Biases
from eigenword.judges.combined.features import SLIP_NAMES, bias_only_names
from eigenword.judges.combined.judge import CalibratedJudge, CombinedJudge
from eigenword.judges.deep.judge import DeepJudge
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.languages.patterns import Role
from eigenword.pack import Part
from eigenword.training.data.collection import LabelledCollection
from eigenword.training.job import Job
from eigenword.training.parts.biases.examples import Flag, FlagFinder
from eigenword.training.parts.biases.fitting import fit_biases, when_pooling
from eigenword.training.parts.biases.settings import BiasesSettings
from eigenword.training.work import stamp_of

_PRIORS = {Role.RULE: 6.0, Role.CONSTRUCTION: 3.0, Role.EXCEPTION: -2.0}
"""The mean of the prior on a pattern's bias. Most patterns mark too few flags for the verdicts alone to tell."""
_PRIOR_SCALE_OF_SECOND_OPINION = 0.4
"""It has the default judge's odds, with their biases, among its features."""
_PRIORS_OF_FEATURES = {"collocation_odds": 0.4}
"""Idioms such as "free rein" hardly occur in the collection, and the corpus has their slips too."""
_LEAST_VERDICTS = 50


def train(job: Job, settings: BiasesSettings) -> Part:
    return _fitted(job, settings, CombinedJudge, 1)


def train_deep(job: Job, settings: BiasesSettings) -> Part:
    def judge(loaded: LoadedPack, biases: Biases) -> CalibratedJudge:
        return DeepJudge(loaded, None, biases)

    return _fitted(job, settings, judge, _PRIOR_SCALE_OF_SECOND_OPINION)


def _fitted(
    job: Job,
    settings: BiasesSettings,
    judge: Callable[[LoadedPack, Biases], CalibratedJudge],
    prior_scale: float,
) -> Part:
    loaded, file = LoadedPack(job.pack), job.home / settings.verdicts
    roles = {name: pattern.role for name, pattern in job.language.patterns.items()}
    names = [*SLIP_NAMES, *(name for name in bias_only_names(job.language) if roles.get(name) != Role.VETO)]
    names += settings.features
    of_patterns = {name: prior_scale * _PRIORS[role] for name, role in roles.items() if role in _PRIORS}
    of_patterns |= {name: prior_scale * bias for name, bias in _PRIORS_OF_FEATURES.items() if name in names}
    prior = Biases(1, 0, of_patterns, context.PRIORS, Biases.read(job.pack, "biases").safe)
    collection = LabelledCollection(file.parent, job.cache / "collection")
    finder = FlagFinder(loaded, judge(loaded, when_pooling(prior)), names)
    reach = settings.share, settings.least
    flags = _kept(job, [names, of_patterns, reach], lambda: finder.flags(collection, *reach))
    judged = [flag for flag in flags if flag.is_right is not None]
    print(f"{len(judged):,} of {len(flags):,} flags have a verdict", file=sys.stderr)
    if len(judged) < _LEAST_VERDICTS:
        raise EigenwordError(
            f"{file}: only {len(judged)} of the judge's flags have a verdict, and {_LEAST_VERDICTS} must"
        )
    return fit_biases(judged, names, prior, settings.safe_share).to_part()


def _kept(job: Job, ingredients: object, find: Callable[[], Sequence[Flag]]) -> Sequence[Flag]:
    file = job.work / f"flags-{stamp_of([job.stamp, ingredients])[:16]}.json"
    if not file.exists():
        (draft := file.with_suffix(".unfinished")).write_text(json.dumps(find()), encoding="utf-8")
        draft.replace(file)
    return [Flag(*row) for row in json.loads(file.read_bytes())]
