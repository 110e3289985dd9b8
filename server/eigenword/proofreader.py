"""The checker in two steps, so that an editor can read again only the passages that changed."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.finding import KINDS, Environment, Finding
from eigenword.judges import JUDGES
from eigenword.judges.combined import CalibratedJudge
from eigenword.judges.panel import Panel
from eigenword.judges.protocol import Judge
from eigenword.markup.passage import Passage
from eigenword.pack import Pack, shipped_folder
from eigenword.proofreading.document import carelessness, familiarity, least_that_matters, shifted
from eigenword.proofreading.examiner import CohortExaminer
from eigenword.proofreading.nativeness import Nativeness
from eigenword.proofreading.reader import Placed, Reader, Reading, chunks
from eigenword.proofreading.wording import apostrophe_of, message
from eigenword.suspects import Examiner, Suspect
from eigenword.text.tokens import in_style_of

__all__ = ["Proofreader", "Reading", "open_panels"]

_GROUNDED_AT_ONCE = 64
_STYLE_REACH = 2000


def open_panels(language: str, packs: Sequence[Path], judge: str | None) -> list[Panel]:
    """The shipped pack of a language, then those of the user's packs that are for it, if they have the judge."""
    if judge is not None and judge not in JUDGES:
        raise EigenwordError(f"unknown judge {judge!r}; the judges are {', '.join(JUDGES)}")
    own = [Pack(folder) for folder in packs]
    shipped = shipped_folder(language)
    chosen = ([Pack(shipped)] if shipped else []) + [pack for pack in own if pack.language == language]
    if not chosen:
        raise EigenwordError(f"no pack for the language {language!r}; train one and name it with --pack")
    for pack in own:
        if pack.language != language:
            raise EigenwordError(f"{pack.folder}: the pack is for the language {pack.language!r}, not {language!r}")
    panels = [panel for panel in map(Panel, chosen) if judge is None or judge in panel.names]
    if not panels:
        raise EigenwordError(f"{chosen[0].folder}: the pack has no judge {judge!r}")
    return panels


class Proofreader:
    def __init__(
        self, language: str, packs: Sequence[Path], judge: str | None, deep: bool = False, model: Path | None = None
    ) -> None:
        self.panels = open_panels(language, packs, judge)
        main, self._alone = self.panels[0], judge
        judges = [panel.judge(judge or panel.names[0]) for panel in self.panels]
        self._deep = None
        if deep and judge is None:
            from eigenword.judges.deep import DeepJudge

            self._deep = judges[0] = DeepJudge(main, model)
        examiners: list[Examiner] = list(map(CohortExaminer, self.panels, judges))
        # Only a calibrated judge knows how many slips a usual document has.
        self._calibrated, self._usual_rate = None, 0.0
        if isinstance(judges[0], CalibratedJudge):
            self._calibrated, self._usual_rate = examiners[0], judges[0].usual_rate
        is_in_dictionary = None
        with main.pack.reading():
            spelling = main.pack.parts.get("spelling") if judge is None else None
            self._spelling_is_opt_in = bool(spelling) and not (spelling and spelling["settings"].get("default"))
            if spelling and not self._spelling_is_opt_in:
                from eigenword.spelling.speller import speller_of

                examiners.append(_spelling_examiner(main))
                is_in_dictionary = speller_of(main).is_native
            if judge is None and "grammar" in main.pack.parts:
                from eigenword.grammar.examiner import GrammarExaminer

                examiners.append(GrammarExaminer(main))
        self._nativeness = Nativeness([panel.cohorts.vocabulary for panel in self.panels], is_in_dictionary)
        self._reader = Reader(examiners, self._nativeness)

    def judges(self, panel: Panel) -> dict[str, Judge]:
        """All that can be asked about one pack's candidates, by name."""
        judges = {name: panel.judge(name) for name in ([self._alone] if self._alone else panel.names)}
        return {"deep": self._deep} | judges if self._deep and panel is self.panels[0] else judges

    def read(self, texts: Iterable[str]) -> list[Reading]:
        """The dear step. A reading depends on its passage's text alone."""
        return self._reader.read(list(texts))

    def findings(
        self,
        source: str,
        passages: Sequence[Passage],
        readings: Sequence[Reading],
        threshold: float,
        kinds: Collection[str] | None,
    ) -> list[Finding]:
        """The cheap step: weighs in the document as a whole, and places the suspects in the source."""
        _validate(threshold, kinds)
        pairs = list(zip(passages, readings, strict=True))
        if self._spelling_is_opt_in and kinds is not None and "spelling" in kinds:
            pairs += self._spelling_readings(pairs)
        least = least_that_matters(threshold)
        placed = [
            (passage, each)
            for passage, reading in pairs
            if reading.suspects
            for each in reading.suspects
            if each.suspect.likelihood >= least
        ]
        likelihoods = self._in_document([each.suspect for _, each in placed], passages)
        wanted = [
            (likelihood, passage, each)
            for (passage, each), likelihood in zip(placed, likelihoods, strict=True)
            if likelihood >= threshold and (kinds is None or each.suspect.kind in kinds)
        ]
        reported = list(_without_overlaps(wanted))
        _ground(each.suspect for _, _, each in reported)
        return sorted((_finding(source, *each) for each in reported), key=lambda finding: finding.start)

    def _in_document(self, suspects: Sequence[Suspect], passages: Sequence[Passage]) -> list[float]:
        weighed = [s for s in suspects if s.examiner is self._calibrated]
        shift = carelessness(weighed, sum([len(passage.text) for passage in passages]), self._usual_rate)
        discounts = familiarity(weighed + [s for s in suspects if s.kind == "spelling"])
        return [
            round(shifted(s.likelihood, shift * (s.examiner is self._calibrated) - discounts.get(s, 0)), 3)
            for s in suspects
        ]

    @cached_property
    def _spelling_reader(self) -> Reader:
        return Reader([_spelling_examiner(self.panels[0])], self._nativeness)

    def _spelling_readings(self, pairs: Sequence[tuple[Passage, Reading]]) -> list[tuple[Passage, Reading]]:
        unread = [(passage, reading) for passage, reading in pairs if reading.spelling is None]
        spelt = self._spelling_reader.read([passage.text for passage, _ in unread])
        for (_, reading), spelling in zip(unread, spelt, strict=True):
            reading.spelling = spelling
        return [(passage, reading.spelling) for passage, reading in pairs if reading.spelling]


def _spelling_examiner(panel: Panel) -> Examiner:
    from eigenword.spelling.examiner import SpellingExaminer

    with panel.pack.reading():
        return SpellingExaminer(panel)


def _validate(threshold: float, kinds: Collection[str] | None) -> None:
    if not 0 <= threshold <= 1:
        raise EigenwordError(f"the threshold must lie between 0 and 1, not {threshold}")
    for kind in kinds or ():
        if kind not in KINDS:
            raise EigenwordError(f"unknown kind {kind!r}; the kinds are {', '.join(KINDS)}")


def _without_overlaps(wanted: Iterable[tuple[float, Passage, Placed]]) -> Iterator[tuple[float, Passage, Placed]]:
    taken: set[tuple[int, int]] = set()
    for likelihood, passage, placed in sorted(wanted, key=lambda each: -each[0]):
        tokens = {(passage.start, start) for start, _ in placed.spans[placed.suspect.start : placed.suspect.end]}
        if taken.isdisjoint(tokens):
            taken |= tokens
            yield likelihood, passage, placed


def _ground(suspects: Iterable[Suspect]) -> None:
    by_examiner: defaultdict[Examiner, dict[Suspect, None]] = defaultdict(dict)
    for suspect in suspects:
        if suspect.grounds is None:
            by_examiner[suspect.examiner][suspect] = None
    for examiner, ungrounded in by_examiner.items():
        for some in chunks(ungrounded, _GROUNDED_AT_ONCE):
            for suspect, grounds in zip(some, examiner.ground(some), strict=True):
                suspect.grounds = grounds


def _finding(source: str, likelihood: float, passage: Passage, placed: Placed) -> Finding:
    suspect, spans = placed
    grounds = suspect.grounds
    assert grounds is not None
    first, last = spans[suspect.start][0], spans[suspect.end - 1][1]
    start, end = passage.source_span(first, last)
    typed = " ".join(passage.text[first:last].split())
    apostrophe = "'"
    if any("'" in meant for meant in suspect.replacements):
        before, after = source[max(0, start - _STYLE_REACH) : start], source[end : end + _STYLE_REACH]
        apostrophe = apostrophe_of(source[start:end], before[::-1], after)
    replacements = tuple(in_style_of(typed, meant, apostrophe) for meant in suspect.replacements)
    left, right = passage.source_span(spans[grounds.start][0], spans[grounds.end - 1][1])
    environment = Environment(left, right, source[left:right], *(grounds.counts or ("", ())))
    said = grounds.message or message(suspect.kind, typed, replacements)
    return Finding(start, end, source[start:end], replacements, likelihood, suspect.kind, said, environment)
