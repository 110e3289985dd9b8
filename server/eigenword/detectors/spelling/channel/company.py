"""How likely misspellings go together with what other detectors say of the same sentence."""

from collections.abc import Sequence

from eigenword.confusions.edit import Edit, applied
from eigenword.detectors.protocol import Detection, Detector, Sentence, TokenEnvironment
from eigenword.detectors.spelling.channel.detector import MisspellingDetector
from eigenword.finding import DEFAULT_THRESHOLD
from eigenword.languages.regions import RegionalSpelling
from eigenword.text.tokens import fold

_WORTH_REREADING = 0.2
_UNKNOWN_WORD = 0.62
"""The most for a word that is reported only for being unknown: just above the default threshold."""


class AfterSpelling:
    """The misspellings, and those of the judges' detections that still hold when the misspellings are corrected.

    A judge reads a misspelt word as a rare one, and "in teh same way" then seems to lack its article.
    """

    def __init__(self, speller: MisspellingDetector, judges: Sequence[Detector]) -> None:
        self._speller, self._judges = speller, judges

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        misspellings = self._speller.detect(sentences)
        fixes = [_fixes(each) for each in misspellings]
        found: list[list[Detection]] = [[] for _ in sentences]
        for judge in self._judges:
            judged = judge.detect(sentences)
            doubtful = [
                at
                for at, some in enumerate(judged)
                if fixes[at] and any(each.likelihood >= _WORTH_REREADING for each in some)
            ]
            mended = [applied(sentences[at], fixes[at]) for at in doubtful]
            again = judge.detect([tokens for tokens, _ in mended]) if mended else []
            for at, (_, origins), remaining in zip(doubtful, mended, again, strict=True):
                judged[at] = _confirmed(judged[at], remaining, origins)
            for kept, some in zip(found, judged, strict=True):
                kept += some
        return [kept + some for kept, some in zip(found, misspellings, strict=True)]

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        return [found for each in detections if each.detector for found in each.detector.find_environments([each])]


def _fixes(misspellings: Sequence[Detection]) -> list[Edit]:
    fixes: list[Edit] = []
    for each in misspellings:
        if each.likelihood >= DEFAULT_THRESHOLD and not (fixes and each.start < fixes[-1].end):
            fixes.append(each.edits[0])
    return fixes


def _confirmed(detections: Sequence[Detection], remaining: Sequence[Detection], origins: list[int]) -> list[Detection]:
    """`remaining` were made in the corrected sentence, each of whose tokens came from its origin."""
    likelihoods = {
        (origin, _change(each)): each.likelihood for each in remaining for origin in _origins_of(each, origins)
    }
    for each in detections:
        each.likelihood = min(each.likelihood, likelihoods.get((each.start, _change(each)), 0))
    return [each for each in detections if each.likelihood]


def _origins_of(detection: Detection, origins: list[int]) -> set[int]:
    """Where it starts in the sentence as it was typed. A corrected word has no origin, but the one before may."""
    before = origins[detection.start - 1] if detection.start else -1
    here = origins[detection.start] if detection.start < len(origins) else -1
    return {here, before + 1} if before >= 0 or not detection.start else {here}


def _change(detection: Detection) -> tuple[int, tuple[str, ...]]:
    return detection.end - detection.start, tuple(map(fold, detection.edits[0].new))


class EveryUnknownWord:
    """The dictionary's own detections, with the channel's suggestions and with no claim to be likely."""

    def __init__(self, dictionary: Detector, speller: MisspellingDetector) -> None:
        self._dictionary, self._speller = dictionary, speller

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]:
        found = self._dictionary.detect(sentences)
        flagged = [some for some in found if some]
        for some, weighed in zip(flagged, self._speller.detect([some[0].sentence for some in flagged]), strict=True):
            by_range = {(each.start, each.end): each for each in weighed}
            for each in some:
                if self._is_of_another_region(each):
                    continue
                each.likelihood = min(each.likelihood, _UNKNOWN_WORD)
                if better := by_range.get((each.start, each.end)):
                    each.edits, each.environment = better.edits, better.environment
        return found

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        return self._dictionary.find_environments(detections)

    def _is_of_another_region(self, detection: Detection) -> bool:
        """That is no guess, and keeps its likelihood."""
        language, word = self._speller.corrector.language, fold(detection.sentence[detection.start])
        meant = [fold(token) for edit in detection.edits[:1] for token in edit.new]
        return isinstance(language, RegionalSpelling) and meant == [language.respelt(word)]
