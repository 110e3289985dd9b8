"""Setting a checker's findings beside the known errors."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from eigenword.evaluation.cases import Case
from eigenword.evaluation.sorting import Sorter, words_of
from eigenword.finding import Finding
from eigenword.training.data.marked import Mark, splice

Adequacy = Literal["hit", "miss", "none"]


class Outcome(NamedTuple):
    """A known error, flagged or not, or a false alarm."""

    kind: str
    set_name: str | None
    is_error: bool
    likelihood: float | None
    """None for an error that was not flagged."""
    adequacy: Adequacy = "none"
    """Whether the first suggestion mends the error."""


def compare(case: Case, findings: Sequence[Finding], sorter: Sorter) -> Iterator[Outcome]:
    """A finding is right if it overlaps an error, or touches the place of something missing."""
    ends, right = [finding.end for finding in findings], set()
    for mark in case.marks:
        near = []
        for number in range(bisect_left(ends, mark.start - 1), len(findings)):
            finding = findings[number]
            if finding.start > mark.end + 1:
                break
            if _is_at_gap(case.text, mark, finding) or (finding.start < mark.end and mark.start < finding.end):
                near.append(finding)
                right.add(number)
        kind, set_name = sorter.sort(case.text, mark.start, mark.end, mark.fixes[0])
        if best := max(near, key=lambda finding: finding.likelihood, default=None):
            yield Outcome(kind, set_name, True, best.likelihood, _adequacy(case.text, mark, best))
        else:
            yield Outcome(kind, set_name, True, None)
    for number, finding in enumerate(findings if case.tells_false_alarms else ()):
        if number not in right:
            fix = finding.replacements[0] if finding.replacements else finding.text
            yield Outcome(
                finding.kind, sorter.sort(case.text, finding.start, finding.end, fix)[1], False, finding.likelihood
            )


def _is_at_gap(text: str, mark: Mark, finding: Finding) -> bool:
    """A missing word is marked on one side of its space, and may be flagged on the other."""
    between = text[finding.end : mark.start] + text[mark.end : finding.start]
    return mark.start == mark.end and not between.strip()


def _adequacy(text: str, mark: Mark, finding: Finding) -> Adequacy:
    if not finding.replacements:
        return "none"
    first, last = max(0, min(mark.start, finding.start) - 1), max(mark.end, finding.end) + 1
    suggested = words_of(splice(text[first:last], finding.start - first, finding.end - first, finding.replacements[0]))
    wanted = (words_of(splice(text[first:last], mark.start - first, mark.end - first, fix)) for fix in mark.fixes)
    return "hit" if suggested in wanted else "miss"
