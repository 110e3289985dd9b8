"""Logistic regression from the named features of capitals and spacing to the share of such flags that are right.

The collection's verdicts say how often a flag is right. The error corpus only says which of them an author went on to
mend, so its rows have intercepts of their own, and help with the slopes and with the rules that have few verdicts.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from eigenword.detectors.mechanics.detector import MechanicsDetector, RuleDetection
from eigenword.detectors.mechanics.names import OF_WORD
from eigenword.detectors.mechanics.suspects import Convention
from eigenword.engine.mechanics import holds
from eigenword.engine.messages import apostrophe_of
from eigenword.engine.sentences import PlacedDetection, sentence_pieces
from eigenword.languages.base import Language
from eigenword.markup import parse
from eigenword.text.joining import as_text
from eigenword.training.data.collection import RIGHT, LabelledCollection, minimal_edit
from eigenword.training.data.marked import MarkedText
from eigenword.training.newton import fit_glm, logistic

_MINED = "mined"
_RIDGE, _RIDGE_OF_MINED, _RIDGE_OF_WORD = 0.5, 4.0, 1.0
_WEIGHT_OF_MINED = 0.1
"""Low, since an author who mends one capital often leaves others. Greater weights did worse in cross-validation."""


class JudgedCase(NamedTuple):
    features: Mapping[str, float]
    is_right: bool
    group: tuple[str, ...]
    """One writer repeats a habit, so examples of one group count for less than their number."""


def judged(detector: MechanicsDetector, language: Language, collection: LabelledCollection) -> Iterator[JudgedCase]:
    """The detections in the part `fit` that have a verdict."""
    for document in collection.documents("fit"):
        source, passages = document.text, parse(document.text, document.syntax)
        for passage in passages:
            for detection, spans in _detections(detector, language, passage.text):
                start, end = passage.source_span(*detection.span_in(spans))
                new = as_text(detection.edits[0].new).replace("'", apostrophe_of(source[start:end]))
                label = collection.labels.get(document.key(minimal_edit(source, start, end, new)))
                if label and holds(source, passages, passage, PlacedDetection(detection, spans)):
                    yield JudgedCase(detection.features, label == RIGHT, (document.source.name, detection.rule, new))


def mined(detector: MechanicsDetector, language: Language, sentences: Iterable[MarkedText]) -> Iterator[JudgedCase]:
    """Only single words in the wrong case: the error corpus marks no spaces, and lacks what stood before a sentence."""
    for marked in sentences:
        for detection, spans in _detections(detector, language, marked.text):
            if detection.kind == "capital" and detection.rule not in (Convention.OPENING, Convention.PRONOUN):
                start, end = detection.span_in(spans)
                marks = [mark for mark in marked.marks if mark.start < end and start < mark.end]
                is_mended = any(marked.text[left:right].lower() == fixes[0].lower() for left, right, fixes in marks)
                if is_mended or not marks:
                    features = {**detection.features, _MINED: 1.0, f"{_MINED}.{detection.rule}": 1.0}
                    yield JudgedCase(features, is_mended, (marked.repo, detection.rule, *detection.edits[0].new))


def _detections(
    detector: MechanicsDetector, language: Language, text: str
) -> Iterator[tuple[RuleDetection, list[tuple[int, int]]]]:
    for start, end in sentence_pieces(text):
        sentence = text[start:end].rstrip()
        for detection in detector.detect(text, start, start + len(sentence)):
            yield detection, [(start + each.start(), start + each.end()) for each in language.token.finditer(sentence)]


def fit(examples: Sequence[JudgedCase]) -> dict[str, float]:
    names = sorted({name for example in examples for name in example.features})
    rows = np.array([[example.features.get(name, 0) for name in names] for example in examples], float)
    is_right = np.array([example.is_right for example in examples], float)
    _, groups, sizes = np.unique(["\n".join(each.group) for each in examples], return_inverse=True, return_counts=True)
    weights = np.array([_WEIGHT_OF_MINED if _MINED in each.features else 1 for each in examples]) / sizes[groups] ** 0.5
    ridge = np.full(len(names), _RIDGE)
    ridge[np.char.startswith(names, f"{_MINED}.")] = _RIDGE_OF_MINED
    ridge[np.char.startswith(names, OF_WORD)] = _RIDGE_OF_WORD
    fitted = fit_glm(rows, logistic(is_right, weights), ridge, most_steps=50, tolerance=1e-3, longest_step=2).tolist()
    return {name: weight for name, weight in zip(names, fitted, strict=True) if not name.startswith(_MINED)}
