"""Which findings are mended without asking."""

from collections.abc import Iterable

from eigenword.finding import Finding
from eigenword.workspace.files import Edit


def safe_edits(findings: Iterable[Finding]) -> list[Edit]:
    """The safe findings' first replacements, in order and apart."""
    edits: list[Edit] = []
    for finding in findings:
        is_apart = not edits or edits[-1][1] <= finding.start
        if finding.safe and finding.replacements and is_apart:
            edits.append((finding.start, finding.end, finding.replacements[0]))
    return edits
