"""A judge's flags on the collection's fitting part, each with its features and its verdict."""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from eigenword.detectors.confusion import ConfusionDetector
from eigenword.detectors.protocol import Detection, TokenEnvironment
from eigenword.engine.context import Context
from eigenword.engine.language_id import LanguageIdentifier
from eigenword.engine.placing import finding_of, underlined
from eigenword.engine.reasons import Reasons
from eigenword.engine.sentences import PassageChecker
from eigenword.finding import VERY_LIKELY
from eigenword.judges.combined.judge import CalibratedJudge
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.markup import parse
from eigenword.text.stream import Stream
from eigenword.text.tokens import fold
from eigenword.training.data.collection import RIGHT, LabelledCollection, SourceDocument, minimal_edit

_SUREST = 1e-5


class Flag(NamedTuple):
    log_odds: float
    """The judge's, with the biases that it was given."""
    features: Mapping[str, float]
    context: Collection[str]
    kind: str
    may_be_safe: bool
    """Whether nothing but its likelihood stands between it and a safe fix."""
    is_right: bool | None
    """None if it has no verdict."""
    source: str
    wording: str
    """The edit between its neighbours, by which a sentence that a source repeats is known."""


def weights_of(flags: Sequence[Flag]) -> list[float]:
    """All the copies of one flag in one source count as one."""
    copies = Counter((flag.source, flag.wording) for flag in flags)
    return [1 / copies[flag.source, flag.wording] for flag in flags]


class FlagFinder:
    def __init__(self, loaded: LoadedPack, judge: CalibratedJudge, names: Sequence[str]) -> None:
        self._loaded, self._judge, self._names = loaded, judge, names
        self._detector, self._reasons = ConfusionDetector(loaded, judge), Reasons([])
        self._checker = PassageChecker(
            [self._detector], LanguageIdentifier([loaded.cohorts.vocabulary], None), loaded.language
        )

    def flags(self, collection: LabelledCollection, share: float, least: float) -> list[Flag]:
        documents = tqdm(collection.documents("fit", share), "flags", unit=" files", mininterval=10)
        return [flag for document in documents for flag in self._in(document, collection, least)]

    def _in(self, document: SourceDocument, collection: LabelledCollection, least: float) -> Iterator[Flag]:
        source, passages = document.text, parse(document.text, document.syntax)
        results = self._checker.read([passage.text for passage in passages])
        context = Context(source, passages, results, self._loaded)
        for passage, result in zip(passages, results, strict=True):
            for placed in result.detections:
                detection = placed.detection
                if detection.likelihood < least or context.is_clipped_on_purpose(passage, placed):
                    continue
                detection.environment = detection.environment or self._environment(detection)
                finding = finding_of(source, 1, passage, placed, underlined(source, passage, placed), self._reasons)
                edit = minimal_edit(source, finding.start, finding.end, (*finding.replacements, finding.text)[0])
                label, likelihood = collection.labels.get(document.key(edit)), min(detection.likelihood, 1 - _SUREST)
                around = detection.sentence[max(0, detection.start - 1) : detection.end + 1]
                yield Flag(
                    math.log(likelihood / (1 - likelihood)),
                    self._features(detection),
                    list(context.features(passage, placed)),
                    detection.kind,
                    finding.safe,
                    None if label is None else label == RIGHT,
                    document.source.name,
                    " ".join((*map(fold, around), *detection.edits[0].new)),
                )

    def _environment(self, detection: Detection) -> TokenEnvironment:
        """It is expensive, and matters only to whether a fix is safe."""
        if detection.likelihood >= VERY_LIKELY and math.isfinite(detection.safe_from):
            return self._detector.find_environments([detection])[0]
        return TokenEnvironment(0, len(detection.sentence))

    def _features(self, detection: Detection) -> dict[str, float]:
        stream, candidate = Stream.of([self._detector.as_read(detection.sentence)]), detection.candidate
        assert candidate
        candidates = self._judge.candidates(stream)
        rows, _, features = self._judge.shortlist(stream, candidates, self._names)
        found = candidates[rows]
        is_same = (found.start == detection.start + 1) & (found.typed == candidate.typed)
        same = np.flatnonzero(is_same & (found.meant == candidate.meant) & (found.slip == candidate.slip))
        return {name: float(features[name][same[0]]) for name in self._names if len(same)}
