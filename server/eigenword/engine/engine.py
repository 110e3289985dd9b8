"""The checker in two steps, so that an editor can read again only the passages that changed."""

from collections import defaultdict
from collections.abc import Callable, Collection, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from eigenword.detectors.protocol import Detection, Detector
from eigenword.engine.context import Context
from eigenword.engine.local_words import LocalWords
from eigenword.engine.mechanics import reviewed
from eigenword.engine.placing import finding_of, underlined
from eigenword.engine.readers import Readers
from eigenword.engine.reasons import Reasons
from eigenword.engine.sentences import PassageResult, PlacedDetection, chunks
from eigenword.engine.verbatim import is_verbatim
from eigenword.errors import EigenwordError
from eigenword.finding import KINDS, Finding
from eigenword.folders import shipped_folder
from eigenword.judges import JUDGES
from eigenword.judges.choice import choose_judge, judge_named
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Judge
from eigenword.languages.codes import serves
from eigenword.markup import parse
from eigenword.markup.passage import Passage
from eigenword.pack import Pack

__all__ = ["Engine", "PassageResult", "load_packs"]

_ENVIRONMENTS_AT_ONCE = 64
_DIGITS = 3
_ROUNDING = 10**-_DIGITS
_PORTION, _DEEP_PORTION = 80_000, 8_000
"""The characters that are read between two reports of progress."""

Reader = Callable[[Sequence[Sequence[str]]], Generator[list[PassageResult], None, None]]
"""Gives the results for each portion of passages' texts in turn."""


class _Wanted(NamedTuple):
    likelihood: float
    passage: Passage
    placed: PlacedDetection
    underlined: range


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
        self._judges = {
            loaded: choose_judge(loaded, judge, deep and loaded is main, model) for loaded in self.loaded_packs
        }
        self._portion = _DEEP_PORTION if deep and judge is None else _PORTION
        self._readers = Readers(self._judges, is_alone=judge is not None)
        self._reasons = Reasons(self.loaded_packs)

    def judges(self, loaded: LoadedPack) -> list[Judge]:
        """All that can be asked about one pack's candidates, starting with the one that decides."""
        chosen = self._judges[loaded]
        return [
            chosen,
            *(judge_named(loaded, name) for name in loaded.names if not self._alone and name != chosen.name),
        ]

    def check(
        self,
        source: str,
        syntax: str,
        threshold: float,
        kinds: Collection[str] | None,
        progress: Callable[[float], object] | None = None,
        reader: Reader | None = None,
    ) -> list[Finding]:
        """Both steps. A `reader` has the first done elsewhere."""
        passages = parse(source, syntax)
        portions = list(_portions(passages, self._portion))
        results: list[PassageResult] = []
        with closing(reader(portions) if reader else (self.read(texts) for texts in portions)) as read:
            for done, some in enumerate(read, 1):
                results += some
                if progress:
                    progress(done / len(portions))
        return self.findings(source, passages, results, threshold, kinds)

    def read(self, texts: Iterable[str]) -> list[PassageResult]:
        """The expensive step. A result depends on its passage's text alone."""
        return self._readers.passages.read(list(texts))

    def read_fully(self, texts: Sequence[str], threshold: float, kinds: Collection[str] | None) -> list[PassageResult]:
        """As `read`, with all that `findings` would ask of the detectors, so that another process can go on."""
        results = self.read(texts)
        spelt = self._readers.unknown_words(texts, results, kinds)
        detections = (placed.detection for result in (*results, *spelt) for placed in result.detections)
        likely = (each for each in detections if each.likelihood >= threshold - _ROUNDING)
        _find_environments(each for each in likely if kinds is None or each.kind in kinds)
        return list(map(_without_detectors, results))

    def findings(
        self,
        source: str,
        passages: Sequence[Passage],
        results: Sequence[PassageResult],
        threshold: float,
        kinds: Collection[str] | None,
    ) -> list[Finding]:
        """The cheap step: clears the document's terms of art, and places the detections in the source."""
        _validate(threshold, kinds)
        spelt = self._readers.unknown_words((passage.text for passage in passages), results, kinds)
        main = self.loaded_packs[0]
        words = None
        if self._readers.speller and (kinds is None or "spelling" in kinds):
            from eigenword.engine.misspellings import DocumentWords

            words = DocumentWords(source, passages, results, self._readers.speller, main.cohorts.vocabulary)
        context = Context(source, passages, results, main, words)
        further = chain(zip(passages, spelt, strict=False), words.slipped_names() if words else ())
        least, local_words, biases = threshold - _ROUNDING, LocalWords(source), self._judges[main].biases.of_context

        def is_wanted(passage: Passage, result: PassageResult, placed: PlacedDetection) -> bool:
            return not (
                is_verbatim(placed, passage, result, passages, main.language) or local_words.answer(passage, placed)
            )

        wanted = [
            _Wanted(likelihood, passage, placed, underlined(source, passage, placed))
            for passage, result in chain(zip(passages, results, strict=True), further)
            for placed in result.detections
            if placed.detection.likelihood >= least
            and (kinds is None or placed.detection.kind in kinds)
            and self._holds_in(passage, placed)
            and not context.is_clipped_on_purpose(passage, placed)
            and (likelihood := round(context.likelihood(passage, placed, biases), _DIGITS)) >= threshold
            and is_wanted(passage, result, placed)
        ]
        wanted += (
            _Wanted(placed.detection.likelihood, passage, placed, underlined(source, passage, placed))
            for passage, placed in reviewed(source, passages, results, threshold, kinds, is_wanted)
        )
        reported = list(_without_overlaps(wanted))
        _find_environments(each.placed.detection for each in reported)
        return sorted((finding_of(source, *each, self._reasons) for each in reported), key=lambda each: each.start)

    def _holds_in(self, passage: Passage, placed: PlacedDetection) -> bool:
        """What a detector cannot see in the text: the code behind an opaque token."""
        detection = placed.detection
        if detection.depends_on_code:
            return self._readers.code_articles.is_wrong(detection, passage.code_at(placed.spans[detection.end][0]))
        return True


def _validate(threshold: float, kinds: Collection[str] | None) -> None:
    if not 0 <= threshold <= 1:
        raise EigenwordError(f"the threshold must lie between 0 and 1, not {threshold}")
    for kind in kinds or ():
        if kind not in KINDS:
            raise EigenwordError(f"unknown kind {kind!r}; the kinds are {', '.join(KINDS)}")


def _portions(passages: Iterable[Passage], characters: int) -> Iterator[list[str]]:
    portion, size = [], 0
    for passage in passages:
        portion.append(passage.text)
        if (size := size + len(passage.text)) >= characters:
            yield portion
            portion, size = [], 0
    if portion:
        yield portion


def _without_detectors(result: PassageResult) -> PassageResult:
    detections = [PlacedDetection(replace(each.detection, detector=None), each.spans) for each in result.detections]
    return PassageResult(
        detections, result.spelling and _without_detectors(result.spelling), mechanics=result.mechanics
    )


def _without_overlaps(wanted: Iterable[_Wanted]) -> Iterator[_Wanted]:
    taken: set[tuple[int, int]] = set()
    for each in sorted(wanted, key=lambda each: -each.likelihood):
        tokens = {(each.passage.start, each.placed.spans[at][0]) for at in each.underlined}
        if taken.isdisjoint(tokens):
            taken |= tokens
            yield each


def _find_environments(detections: Iterable[Detection]) -> None:
    by_detector: defaultdict[Detector, dict[Detection, None]] = defaultdict(dict)
    for detection in detections:
        if detection.environment is None and detection.detector:
            by_detector[detection.detector][detection] = None
    for detector, lacking in by_detector.items():
        for some in chunks(lacking, _ENVIRONMENTS_AT_ONCE):
            for detection, environment in zip(some, detector.find_environments(some), strict=True):
                detection.environment = environment
