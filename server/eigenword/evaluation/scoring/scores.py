"""One set's marked errors against a checker's flags. A flag is right if it makes the very change of a mark."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from eigenword.evaluation.cases import Case
from eigenword.evaluation.scoring.rule import FURTHER_KINDS, OTHER, SLIP_KINDS, KindRule, WordChange, change_of
from eigenword.markup import parse

ALL, EVERYTHING, ANY = "all", "everything", "any"
"""The real-word slips; every change of tokens, rewording included; every flag, even one that changes only spaces."""
_KINDS = (*SLIP_KINDS, ALL, *FURTHER_KINDS, EVERYTHING)
_CONTEXT = 50

Flag = tuple[int, int, str]
"""A span, and the checker's first suggestion for it."""


class Disagreement(NamedTuple):
    verdict: str
    """Either "missed" or "false"."""
    kind: str
    typed: str
    meant: str
    context: str


class Scores:
    def __init__(self, rule: KindRule) -> None:
        self._rule = rule
        self._counts: Counter[tuple[str, str]] = Counter()
        self._is_clean = self._has_only_errors = False
        self.words = 0
        self.disagreements: list[Disagreement] = []

    def add(self, case: Case, flags: Iterable[Flag]) -> None:
        flags, text = list(flags), case.text
        marked = _changes(text, ((start, end, fix) for start, end, fixes in case.marks for fix in fixes))
        flagged = _changes(text, flags)
        for name, changes in ("marked", marked), ("flagged", flagged), ("right", marked & flagged):
            places = {(change.at, kind) for change, kind in self._scored(changes)}
            self._counts.update((kind, name) for _, kind in places)
            self._counts[ALL, name] += len({at for at, kind in places if kind in SLIP_KINDS})
            self._counts[EVERYTHING, name] += len({at for at, _ in places})
        self._counts[ANY, "flagged"] += len(flags)
        prose = [text] if case.syntax == "text" else [passage.text for passage in parse(text, case.syntax)]
        self.words += sum(len(each.split()) for each in prose)
        self._is_clean |= case.origin == "clean"
        self._has_only_errors |= case.origin == "commit"
        for change, kind in self._scored(sorted(marked ^ flagged)):
            if kind == OTHER:  # editors reword freely
                continue
            context = " ".join(text[max(0, change.at - _CONTEXT) : change.at + _CONTEXT].split())
            verdict = "missed" if change in marked else "false"
            self.disagreements.append(Disagreement(verdict, kind, change.typed, change.meant, context))

    def by_kind(self) -> dict[str, dict[str, float]]:
        """Clean text has only flags, and where every sentence is wrong precision means nothing."""
        if self._is_clean:
            flags = {kind: self._counts[kind, "flagged"] for kind in (*_KINDS, ANY)}
            return {k: {"flagged": n, "per_100k": round(n * 1e5 / max(1, self.words), 1)} for k, n in flags.items()}
        return {kind: self._of_marked(kind) for kind in _KINDS}

    def _of_marked(self, kind: str) -> dict[str, float]:
        marked, flagged, right = (self._counts[kind, name] for name in ("marked", "flagged", "right"))
        recall, precision = right / max(1, marked), right / max(1, flagged)
        scores = {"marked": marked, "flagged": flagged, "right": right, "recall": round(recall, 3)}
        if self._has_only_errors:
            return scores
        f_half = 1.25 * precision * recall / (0.25 * precision + recall or 1)
        return scores | {"precision": round(precision, 3), "f_half": round(f_half, 3)}

    def _scored(self, changes: Iterable[WordChange]) -> Iterator[tuple[WordChange, str]]:
        return ((change, self._rule.kind(change.typed, change.meant)) for change in changes)


def _changes(text: str, edits: Iterable[Flag]) -> set[WordChange]:
    return {change for edit in edits if (change := change_of(text, *edit))}
