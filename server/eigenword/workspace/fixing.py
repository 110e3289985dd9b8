"""Which findings are mended without asking."""

import re
from collections.abc import Iterable

from eigenword.finding import VERY_LIKELY, Finding
from eigenword.workspace.files import Edit

_WORDS_ALONE = re.compile(r"(?:[^\W_]|[-'’ʼ \t\xa0\xad\u0300-\u036f]|&#?\w+;)*")


def sure_edits(findings: Iterable[Finding], source: str) -> list[Edit]:
    """The very likely findings' first replacements, in order and apart.

    A finding that runs across markup or a line's end is left to the writer, since those would go with it.
    """
    edits: list[Edit] = []
    for finding in findings:
        is_sure = finding.likelihood >= VERY_LIKELY and finding.replacements
        is_apart = not edits or edits[-1][1] <= finding.start
        if is_sure and is_apart and _WORDS_ALONE.fullmatch(source, finding.start, finding.end):
            edits.append((finding.start, finding.end, finding.replacements[0]))
    return edits
