"""Which findings are mended without asking."""

import re
from collections.abc import Iterable

from eigenword.finding import Finding
from eigenword.workspace.files import Edit

_WORDS_ALONE = re.compile(r"(?:[^\W_]|[-'’ʼ \t\xa0\xad\u0300-\u036f]|&#?\w+;|\\u[0-9a-fA-F]{4})*")


def sure_edits(findings: Iterable[Finding], source: str) -> list[Edit]:
    """The safe findings' first replacements, in order and apart.

    A finding that runs across markup or a line's end is left to the writer, since those would go with it.
    """
    edits: list[Edit] = []
    for finding in findings:
        is_apart = not edits or edits[-1][1] <= finding.start
        if (
            finding.safe
            and finding.replacements
            and is_apart
            and _WORDS_ALONE.fullmatch(source, finding.start, finding.end)
        ):
            edits.append((finding.start, finding.end, finding.replacements[0]))
    return edits
