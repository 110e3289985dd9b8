"""Setting a checker's findings beside the known errors."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from eigenword.evaluation.cases import Case, Mark
from eigenword.evaluation.sorting import Sorter, words_of
from eigenword.finding import Finding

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
        for number in range(bisect_left(ends, mark.start), len(findings)):
            finding = findings[number]
            if finding.start > mark.end:
                break
            if mark.start == mark.end or (finding.start < mark.end and mark.start < finding.end):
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


def _adequacy(text: str, mark: Mark, finding: Finding) -> Adequacy:
    if not finding.replacements:
        return "none"
    first, last = max(0, min(mark.start, finding.start) - 1), max(mark.end, finding.end) + 1
    suggested = words_of(text[first : finding.start] + finding.replacements[0] + text[finding.end : last])
    wanted = (words_of(text[first : mark.start] + fix + text[mark.end : last]) for fix in mark.fixes)
    return "hit" if suggested in wanted else "miss"
