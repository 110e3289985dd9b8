"""The checker in two steps, so that an editor can read again only the passages that changed."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from eigenword.detectors.confusion import ConfusionDetector
from eigenword.detectors.protocol import Detection, Detector
from eigenword.engine.document import carelessness, familiarity, least_that_matters, shifted
from eigenword.engine.language_id import LanguageIdentifier
from eigenword.engine.messages import apostrophe_of, message
from eigenword.engine.reasons import Reasons
from eigenword.engine.sentences import PassageChecker, PassageResult, PlacedDetection, chunks
from eigenword.errors import EigenwordError
from eigenword.finding import KINDS, VERY_LIKELY, Environment, Finding
from eigenword.judges import JUDGES
from eigenword.judges.combined.judge import CalibratedJudge
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Judge
from eigenword.languages.codes import serves
from eigenword.markup.passage import Passage
from eigenword.pack import Pack, shipped_folder
from eigenword.text.tokens import in_style_of

__all__ = ["Engine", "PassageResult", "load_packs"]

_ENVIRONMENTS_AT_ONCE = 64
_STYLE_REACH = 2000


def load_packs(language: str, packs: Sequence[Path], judge: str | None) -> list[LoadedPack]:
    """The shipped pack of a language, then those of the user's packs that are for it, if they have the judge."""
    if judge is not None and judge not in JUDGES:
        raise EigenwordError(f"unknown judge {judge!r}; the judges are {', '.join(JUDGES)}")
    own = [Pack(folder) for folder in packs]
    shipped = shipped_folder(language)
    chosen = ([Pack(shipped)] if shipped else []) + [pack for pack in own if serves(pack.language, language)]
    if not chosen:
        raise EigenwordError(f"no pack for the language {language!r}; train one and name it with --pack")
    for pack in own:
        if not serves(pack.language, language):
            raise EigenwordError(f"{pack.folder}: the pack is for the language {pack.language!r}, not {language!r}")
    opened = (LoadedPack(pack, language) for pack in chosen)
    loaded_packs = [loaded for loaded in opened if judge is None or judge in loaded.names]
    if not loaded_packs:
        raise EigenwordError(f"{chosen[0].folder}: the pack has no judge {judge!r}")
    return loaded_packs


class Engine:
    def __init__(
        self, language: str, packs: Sequence[Path], judge: str | None, deep: bool = False, model: Path | None = None
    ) -> None:
        self.loaded_packs = load_packs(language, packs, judge)
        main, self._alone = self.loaded_packs[0], judge
        judges = [loaded.judge(judge or loaded.names[0]) for loaded in self.loaded_packs]
        self._deep = None
        if deep and judge is None:
            from eigenword.judges.deep.judge import DeepJudge

            self._deep = judges[0] = DeepJudge(main, model)
        detectors: list[Detector] = list(map(ConfusionDetector, self.loaded_packs, judges))
        # Only a calibrated judge knows how many slips a usual document has.
        self._calibrated, self._usual_rate = None, 0.0
        if isinstance(judges[0], CalibratedJudge):
            self._calibrated, self._usual_rate = detectors[0], judges[0].usual_rate
        is_in_dictionary = None
        with main.pack.reading():
            spelling = main.pack.parts.get("spelling") if judge is None else None
            self._spelling_is_opt_in = bool(spelling) and not (spelling and spelling["settings"].get("default"))
            if spelling and not self._spelling_is_opt_in:
                from eigenword.detectors.spelling.speller import speller_of

                detectors.append(_spelling_detector(main))
                is_in_dictionary = speller_of(main).is_native
            if judge is None and "grammar" in main.pack.parts:
                from eigenword.detectors.parsing.detector import ParsingDetector

                detectors.append(ParsingDetector(main))
        self._language_id = LanguageIdentifier(
            [loaded.cohorts.vocabulary for loaded in self.loaded_packs], is_in_dictionary
        )
        self._passages = PassageChecker(detectors, self._language_id, main.language)
        self._reasons = Reasons(self.loaded_packs)

    def judges(self, loaded: LoadedPack) -> dict[str, Judge]:
        """All that can be asked about one pack's candidates, by name."""
        judges = {name: loaded.judge(name) for name in ([self._alone] if self._alone else loaded.names)}
        return {"deep": self._deep} | judges if self._deep and loaded is self.loaded_packs[0] else judges

    def read(self, texts: Iterable[str]) -> list[PassageResult]:
        """The dear step. A result depends on its passage's text alone."""
        return self._passages.read(list(texts))

    def findings(
        self,
        source: str,
        passages: Sequence[Passage],
        results: Sequence[PassageResult],
        threshold: float,
        kinds: Collection[str] | None,
    ) -> list[Finding]:
        """The cheap step: weighs in the document as a whole, and places the detections in the source."""
        _validate(threshold, kinds)
        pairs = list(zip(passages, results, strict=True))
        if self._spelling_is_opt_in and kinds is not None and "spelling" in kinds:
            pairs += self._spelling_results(pairs)
        least = least_that_matters(threshold)
        placed = [
            (passage, each)
            for passage, result in pairs
            if result.detections
            for each in result.detections
            if each.detection.likelihood >= least
        ]
        likelihoods = self._in_document([each.detection for _, each in placed], passages)
        wanted = [
            (likelihood, passage, each)
            for (passage, each), likelihood in zip(placed, likelihoods, strict=True)
            if likelihood >= threshold and (kinds is None or each.detection.kind in kinds)
        ]
        reported = list(_without_overlaps(wanted))
        _find_environments(each.detection for _, _, each in reported)
        return sorted((_finding(source, *each, self._reasons) for each in reported), key=lambda finding: finding.start)

    def _in_document(self, detections: Sequence[Detection], passages: Sequence[Passage]) -> list[float]:
        weighed = [s for s in detections if s.detector is self._calibrated]
        shift = carelessness(weighed, sum([len(passage.text) for passage in passages]), self._usual_rate)
        discounts = familiarity(weighed + [s for s in detections if s.kind == "spelling"])
        return [
            round(shifted(s.likelihood, shift * (s.detector is self._calibrated) - discounts.get(s, 0)), 3)
            for s in detections
        ]

    @cached_property
    def _spelling_checker(self) -> PassageChecker:
        main = self.loaded_packs[0]
        return PassageChecker([_spelling_detector(main)], self._language_id, main.language)

    def _spelling_results(self, pairs: Sequence[tuple[Passage, PassageResult]]) -> list[tuple[Passage, PassageResult]]:
        unread = [(passage, result) for passage, result in pairs if result.spelling is None]
        spelt = self._spelling_checker.read([passage.text for passage, _ in unread])
        for (_, result), spelling in zip(unread, spelt, strict=True):
            result.spelling = spelling
        return [(passage, result.spelling) for passage, result in pairs if result.spelling]


def _spelling_detector(loaded: LoadedPack) -> Detector:
    from eigenword.detectors.spelling.detector import SpellingDetector

    with loaded.pack.reading():
        return SpellingDetector(loaded)


def _validate(threshold: float, kinds: Collection[str] | None) -> None:
    if not 0 <= threshold <= 1:
        raise EigenwordError(f"the threshold must lie between 0 and 1, not {threshold}")
    for kind in kinds or ():
        if kind not in KINDS:
            raise EigenwordError(f"unknown kind {kind!r}; the kinds are {', '.join(KINDS)}")


def _without_overlaps(
    wanted: Iterable[tuple[float, Passage, PlacedDetection]],
) -> Iterator[tuple[float, Passage, PlacedDetection]]:
    taken: set[tuple[int, int]] = set()
    for likelihood, passage, placed in sorted(wanted, key=lambda each: -each[0]):
        tokens = {(passage.start, start) for start, _ in placed.spans[placed.detection.start : placed.detection.end]}
        if taken.isdisjoint(tokens):
            taken |= tokens
            yield likelihood, passage, placed


def _find_environments(detections: Iterable[Detection]) -> None:
    by_detector: defaultdict[Detector, dict[Detection, None]] = defaultdict(dict)
    for detection in detections:
        if detection.environment is None:
            by_detector[detection.detector][detection] = None
    for detector, lacking in by_detector.items():
        for some in chunks(lacking, _ENVIRONMENTS_AT_ONCE):
            for detection, environment in zip(some, detector.find_environments(some), strict=True):
                detection.environment = environment


def _finding(source: str, likelihood: float, passage: Passage, placed: PlacedDetection, reasons: Reasons) -> Finding:
    detection, spans = placed
    deciding = detection.environment
    assert deciding is not None
    first, last = spans[detection.start][0], spans[detection.end - 1][1]
    start, end = passage.source_span(first, last)
    typed = " ".join(passage.text[first:last].split())
    apostrophe = "'"
    if any("'" in meant for meant in detection.replacements):
        before, after = source[max(0, start - _STYLE_REACH) : start], source[end : end + _STYLE_REACH]
        apostrophe = apostrophe_of(source[start:end], before[::-1], after)
    replacements = tuple(in_style_of(typed, meant, apostrophe) for meant in detection.replacements)
    left, right = passage.source_span(spans[deciding.start][0], spans[deciding.end - 1][1])
    environment = Environment(left, right, source[left:right], *reasons.reason(detection))
    said = deciding.message or message(detection.kind, typed, replacements)
    is_safe, meanings = likelihood >= VERY_LIKELY and bool(replacements), reasons.meanings(detection)
    return Finding(
        start, end, source[start:end], replacements, likelihood, detection.kind, said, environment, is_safe, meanings
    )
