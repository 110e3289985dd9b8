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
from eigenword.engine.document import Terms
from eigenword.engine.language_id import LanguageIdentifier
from eigenword.engine.placing import finding_of, underlined
from eigenword.engine.reasons import Reasons
from eigenword.engine.sentences import PassageChecker, PassageResult
from eigenword.finding import VERY_LIKELY
from eigenword.judges.combined.judge import CalibratedJudge
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.markup import Passage, parse
from eigenword.text.stream import Stream
from eigenword.text.tokens import fold
from eigenword.training.data.collection import RIGHT, LabelledCollection, SourceDocument, minimal_edit

_SUREST = 1e-5


class Flag(NamedTuple):
    log_odds: float
    """The judge's, with the biases that it was given."""
    features: Mapping[str, float]
    context: Collection[str]
    slip: str
    may_be_safe: bool
    """Whether nothing but its likelihood stands between it and a safe fix."""
    is_right: bool | None
    """None if it has no verdict."""
    source: str
    wording: tuple[str, ...]
    """The edit between its neighbours, by which a sentence that a source repeats is known."""


def weights_of(flags: Sequence[Flag]) -> list[float]:
    """All the copies of one flag in one source count as one."""
    copies = Counter((flag.source, flag.wording) for flag in flags)
    return [1 / copies[flag.source, flag.wording] for flag in flags]


class FlagFinder:
    def __init__(
        self, loaded: LoadedPack, judge: CalibratedJudge, names: Sequence[str], fast: CalibratedJudge | None = None
    ) -> None:
        """With a `fast` judge to read the rest, `judge` reads only the passages that have a verdict."""
        self._loaded, self._judge, self._names = loaded, judge, names
        self._detector, self._reasons = ConfusionDetector(loaded, judge), Reasons([])
        language_id = LanguageIdentifier([loaded.cohorts.vocabulary], None)
        self._checker = PassageChecker([self._detector], language_id, loaded.language)
        self._fast = fast and PassageChecker([ConfusionDetector(loaded, fast)], language_id, loaded.language)

    def flags(self, collection: LabelledCollection, least: float) -> list[Flag]:
        places: dict[SourceDocument, list[int]] = {}
        for verdict in collection.verdicts("fit"):
            places.setdefault(verdict.document, []).append(verdict.edit.start)
        return [
            flag
            for document in tqdm(places, "flags with verdicts", mininterval=10)
            for flag in self._in(document, places[document], collection, least)
        ]

    def _in(
        self, document: SourceDocument, places: Sequence[int], collection: LabelledCollection, least: float
    ) -> Iterator[Flag]:
        source, passages = document.text, parse(document.text, document.syntax)
        results, judged = self._read(passages, places)
        context = Context(source, Terms(passages, results, self._loaded.cohorts.vocabulary, self._loaded.language))
        for passage, result in ((passages[number], results[number]) for number in judged):
            for placed in (each for each in result.detections if each.detection.likelihood >= least):
                detection = placed.detection
                assert detection.candidate
                detection.environment = detection.environment or self._environment(detection)
                finding = finding_of(source, 1, passage, placed, underlined(source, passage, placed), self._reasons)
                replacement = (*finding.replacements, finding.text)[0]
                label = collection.labels.get(
                    document.key(minimal_edit(source, finding.start, finding.end, replacement))
                )
                likelihood = min(detection.likelihood, 1 - _SUREST)
                around = detection.sentence[max(0, detection.start - 1) : detection.end + 1]
                yield Flag(
                    math.log(likelihood / (1 - likelihood)),
                    self._features(detection),
                    list(context.features(passage, placed)),
                    detection.candidate.slip.key,
                    finding.safe,
                    None if label is None else label == RIGHT,
                    document.source.name,
                    (*map(fold, around), *detection.edits[0].new),
                )

    def _read(self, passages: Sequence[Passage], places: Sequence[int]) -> tuple[list[PassageResult], Sequence[int]]:
        texts = [passage.text for passage in passages]
        if not self._fast:
            return self._checker.read(texts), range(len(texts))
        results, spans = self._fast.read(texts), (each.source_span(0, len(each.text)) for each in passages)
        judged = [number for number, (start, end) in enumerate(spans) if any(start <= at <= end for at in places)]
        for number, result in zip(judged, self._checker.read([texts[number] for number in judged]), strict=True):
            results[number] = result
        return results, judged

    def _environment(self, detection: Detection) -> TokenEnvironment:
        """It is dear, and matters only to whether a fix is safe."""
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
