"""From the text of passages to their detections, with a cache of sentences."""

from __future__ import annotations

from collections import OrderedDict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeVar

from eigenword.detectors.mechanics.detector import MechanicsDetector
from eigenword.detectors.protocol import Detection, Detector, Sentence
from eigenword.engine.language_id import LanguageIdentifier
from eigenword.finding import Finding
from eigenword.languages.base import Language
from eigenword.markup.passage import Passage
from eigenword.text.tokens import sentence_spans

_CACHED_SENTENCES = 256
"""Enough for the passages being edited; callers keep the results of the rest."""
_LONGEST_SENTENCE = 600
"""In characters. A longer one is read in pieces, which keeps time and memory linear."""
_BATCH_CHARACTERS = 12_000
_FOREIGN, _SURELY_NATIVE = -3.0, 8.0
_Item = TypeVar("_Item")


@dataclass(slots=True)
class PlacedDetection:
    """A detection, and the span of each token of its sentence in the passage."""

    detection: Detection
    spans: Sequence[tuple[int, int]]
    latest: tuple[Passage, int, Finding] | None = None
    """The finding that was last made of it, after its passage and where that started then."""
    verbatim: tuple[str, str, bool] | None = None
    """Whether it was last found to lie in another's words, after the text of the passages beside its own then."""

    @property
    def span(self) -> tuple[int, int]:
        """Of its tokens in the passage. Empty where something is missing."""
        start, end = self.detection.start, self.detection.end
        right = self.spans[end - 1][1] if end else self.spans[0][0]
        return self.spans[start][0] if start < end else right, right


@dataclass(slots=True)
class PassageWords:
    """The words of a passage that bear on misspellings elsewhere, as written and once for each use."""

    uncommon: Sequence[str]
    names: Sequence[str]
    unknown_names: Sequence[str]
    source_hash: int | None = None
    """Of the source from this passage to the next, when `in_source` and `set_off` were read from it."""
    in_source: Sequence[str] = ()
    set_off: Sequence[str] = ()
    slips: dict[tuple[str, str], PassageResult] = field(default_factory=dict)
    """For a misspelt name and the name that was meant."""


@dataclass(slots=True)
class PassageResult:
    """What was found in the text of one passage."""

    detections: Sequence[PlacedDetection]
    spelling: PassageResult | None = None
    """Every unknown word, once that has been asked for."""
    words: PassageWords | None = None
    """Once they have been asked for."""
    undoubted: frozenset[str] | None = None
    """The folded words that it uses where no detection lies, once they have been asked for."""
    doubts: Sequence[tuple[str, str]] | None = None
    """The word typed and the word meant, for each token that may be the wrong word, once they have been asked for."""
    neighbours: dict[str, frozenset[tuple[int, str]]] | None = None
    """For each word that has been asked about: the side and the form of the tokens beside its undoubted uses."""
    singular_names: Sequence[str] | None = None
    """The names in it that only look plural, once they have been asked for."""
    mechanics: Sequence[PlacedDetection] = ()
    """The detections of capitals and spacing, which say nothing of the words that it uses."""
    openings: tuple[int, int] | None = None
    """How many of its sentences start in lower case and with a capital, once that has been asked for."""


class PassageChecker:
    def __init__(
        self,
        detectors: Sequence[Detector],
        language_id: LanguageIdentifier,
        language: Language,
        mechanics: MechanicsDetector | None = None,
    ) -> None:
        self._detectors, self._language_id, self._mechanics = detectors, language_id, mechanics
        self._token = language.token
        self._cache: OrderedDict[str, Sequence[Detection]] = OrderedDict()

    def read(self, texts: Sequence[str]) -> list[PassageResult]:
        spans = [list(sentence_pieces(text)) for text in texts]
        known = self._detections(
            {text[a:b].rstrip(): None for text, ss in zip(texts, spans, strict=True) for a, b in ss}
        )
        return [self._place(text, its_spans, known) for text, its_spans in zip(texts, spans, strict=True)]

    def _detections(self, sentences: Iterable[str]) -> dict[str, Sequence[Detection]]:
        known, new = {}, []
        for text in sentences:
            if text in self._cache:
                known[text] = self._cache.pop(text)
            else:
                new.append(text)
        for batch in _batches(new):
            tokens = [self._tokenise(text) for text in batch]
            found = [detector.detect(tokens) for detector in self._detectors]
            for text, *of_detectors in zip(batch, *found, strict=True):
                known[text] = tuple(detection for detections in of_detectors for detection in detections)
        self._cache.update(known)
        while len(self._cache) > _CACHED_SENTENCES:
            self._cache.popitem(last=False)
        return known

    def _place(
        self, text: str, spans: Sequence[tuple[int, int]], known: dict[str, Sequence[Detection]]
    ) -> PassageResult:
        placed: list[PlacedDetection] = []
        mechanics: list[PlacedDetection] = []
        of_passage = None
        for start, end in spans:
            sentence = text[start:end].rstrip()
            of_rules = self._mechanics.detect(text, start, start + len(sentence)) if self._mechanics else []
            if not (detections := known[sentence] or of_rules):
                continue
            language_id, foreign = self._language_id.identify(detections[0].sentence)
            if _FOREIGN <= language_id < _SURELY_NATIVE:
                if of_passage is None:
                    of_passage = self._language_id.log_odds(self._tokenise(text[: 4 * _LONGEST_SENTENCE]))
                language_id = of_passage
            if language_id >= _FOREIGN:
                tokens = [(start + token.start(), start + token.end()) for token in self._token.finditer(sentence)]
                for kept, found in (placed, known[sentence]), (mechanics, of_rules):
                    native = (each for each in found if foreign.isdisjoint((each.start, each.end - 1)))
                    kept += (PlacedDetection(detection, tokens) for detection in native)
        return PassageResult(tuple(placed), mechanics=tuple(mechanics))

    def _tokenise(self, sentence: str) -> Sentence:
        return tuple(self._token.findall(sentence))


def chunks(items: Iterable[_Item], size: int) -> Iterator[list[_Item]]:
    remaining = iter(items)
    while chunk := list(islice(remaining, size)):
        yield chunk


def sentence_pieces(text: str) -> Iterator[tuple[int, int]]:
    for start, end in sentence_spans(text):
        while end - start > _LONGEST_SENTENCE:
            least, most = start + _LONGEST_SENTENCE // 2, start + _LONGEST_SENTENCE
            cut = next((at + 1 for mark in ("; ", ", ", " ") if (at := text.rfind(mark, least, most)) >= 0), most)
            yield start, cut
            start = cut
        yield start, end


def _batches(sentences: list[str]) -> Iterator[list[str]]:
    """Sentences of like length go together, since the net takes as many steps as the longest has tokens."""
    batch: list[str] = []
    size = 0
    for sentence in sorted(sentences, key=len):
        batch.append(sentence)
        size += len(sentence) + 1
        if size > _BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch
