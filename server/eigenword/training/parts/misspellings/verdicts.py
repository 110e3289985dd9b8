"""The last step: a logistic regression that makes the likelihood the share of real flags that are right."""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eigenword.detectors.spelling.channel.detector import Misspelling, MisspellingDetector
from eigenword.engine.language_id import LanguageIdentifier
from eigenword.engine.misspellings import DocumentWords
from eigenword.engine.sentences import PassageChecker
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.markup import parse
from eigenword.pack import Part
from eigenword.text.joining import as_text
from eigenword.training.data.collection import RIGHT, LabelledCollection, SourceDocument, VerdictKey, minimal_edit
from eigenword.training.job import Job
from eigenword.training.newton import fit_glm, logistic
from eigenword.training.parts.misspellings.settings import MisspellingsSettings

_OF_SENTENCE = {
    "bias": 0.0,
    "log_odds": 1.0,
    "first_choice": 1.0,
    "capital": 0.0,
    "well_known": 1.0,
    "other_stem": -0.3,
}
_OF_DOCUMENT = {"repeats": -2.0, "kin": -1.5, "in_code": -2.5, "set_off": -1.0}
PRIOR_WEIGHTS = _OF_SENTENCE | _OF_DOCUMENT
"""Set by hand. They stand where there are no verdicts, and the fit is drawn towards them."""
LEAST_LOG_ODDS = -3.0
"""Every flag from here up should have a verdict. Those below are left out, since a few of them would be a selection."""
_RIDGE = 1.0


class WeighedFlag(NamedTuple):
    document: SourceDocument
    start: int
    end: int
    replacement: str
    word: str
    features: Mapping[str, float]

    @property
    def key(self) -> VerdictKey:
        return self.document.key(minimal_edit(self.document.text, self.start, self.end, self.replacement))


def fit_to_verdicts(job: Job, settings: MisspellingsSettings, loaded: LoadedPack, part: Part) -> Part:
    part = replace(part, settings={**part.settings, "weights": PRIOR_WEIGHTS})
    if settings.verdicts is None:
        return part
    collection = LabelledCollection((job.home / settings.verdicts).parent, job.cache / "collection")
    flags = list(weighed_flags(collection.documents("fit"), loaded, part))
    labelled = [(flag, label == RIGHT) for flag in flags if (label := collection.labels.get(flag.key))]
    print(f"misspellings: {len(labelled):,} of {len(flags):,} flags have a verdict", file=sys.stderr)
    return replace(part, settings={**part.settings, "weights": fitted_weights(labelled)}) if labelled else part


def weighed_flags(documents: Iterable[SourceDocument], loaded: LoadedPack, part: Part) -> Iterator[WeighedFlag]:
    """They do not depend on the dictionaries that this machine has."""
    alone = replace(part, settings={**part.settings, "hunspell": []})
    speller, vocabulary = MisspellingDetector(loaded, part=alone), loaded.cohorts.vocabulary
    language_id = LanguageIdentifier([vocabulary], None)
    checker = PassageChecker([speller], language_id, loaded.language)
    for document in documents:
        passages = parse(document.text, document.syntax)
        results = checker.read([passage.text for passage in passages])
        words = DocumentWords(document.text, passages, results, speller, vocabulary)
        for passage, result in zip(passages, results, strict=True):
            for placed in result.detections:
                each = placed.detection
                if isinstance(each, Misspelling) and each.weighed and each.weighed["log_odds"] >= LEAST_LOG_ODDS:
                    start, end = passage.source_span(placed.spans[each.start][0], placed.spans[each.end - 1][1])
                    features = {**each.weighed, **words.features(each)}
                    yield WeighedFlag(document, start, end, as_text(each.edits[0].new), each.word.lower(), features)


def fitted_weights(labelled: list[tuple[WeighedFlag, bool]]) -> dict[str, float]:
    """The uses of one word in one source count as one, so that no writer's habit decides."""
    uses = Counter((flag.document.source, flag.word) for flag, _ in labelled)
    worth = np.array([1 / uses[flag.document.source, flag.word] for flag, _ in labelled])
    rows = np.array([[flag.features[name] for name in PRIOR_WEIGHTS] for flag, _ in labelled], float)
    is_right, prior = np.array([is_right for _, is_right in labelled]), np.array(list(PRIOR_WEIGHTS.values()))
    derivatives = logistic(is_right, worth)
    ridge = np.full(len(prior), _RIDGE)
    weights = fit_glm(rows, derivatives, ridge, most_steps=100, tolerance=1e-6, centre=prior, longest_step=1)
    return {
        name: round(min(weight, 0.0) if name in _OF_DOCUMENT else weight, 3)
        for name, weight in zip(PRIOR_WEIGHTS, weights.tolist(), strict=True)
    }
