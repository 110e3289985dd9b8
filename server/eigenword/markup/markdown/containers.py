"""The quotes and list items that a line of Markdown stands in, by CommonMark's rules but for a few common liberties."""

import re
from itertools import islice
from typing import NamedTuple

from eigenword.markup.limits import check_nesting

QUOTE = 0
"""Any other container is given as the number of columns by which its text is indented."""
INDENT = 4
"""That of code, and of the text of a footnote or an admonition."""

_QUOTE = re.compile(r" *+> ?")
_MARKER = re.compile(r" *+(?:(>) ?|(?:[-*+]|(\d{1,9}|#)[.)]|(:)|(\[\^[^\s\]]++\]:))(?: {1,4}(?! )| |\Z))")
_RULE = re.compile(r" *+([-*])(?: *+\1){2,80}+\Z")
_TASK = re.compile(r"\[[ xX]\] ++")
_SPACES = re.compile(r" *+")
_REMEMBERED_DEPTH = 64


class Margin(NamedTuple):
    """What stands before the text of a line."""

    kept: int
    """How many of the open containers go on."""
    opened: list[int]
    opens_item: bool
    is_code: bool
    end: int


def read_margin(line: str, containers: list[int], *, in_paragraph: bool, has_indented_code: bool) -> Margin:
    wide = line.expandtabs(INDENT)
    kept, column = _continue(wide, containers)
    opened: list[int] = []
    opens_item, depth = False, 0
    while True:
        text = _SPACES.match(wide, column)
        assert text
        is_code = has_indented_code and len(text[0]) >= INDENT and (bool(depth) or not in_paragraph)
        marker = None if is_code or _RULE.match(wide, column) else _MARKER.match(wide, column)
        is_year = marker and len(marker[2] or "") > 2 and in_paragraph and not any(containers)
        if not marker or is_year:
            break
        depth += 1
        check_nesting(depth)
        if kept + depth <= _REMEMBERED_DEPTH:
            opened.append(QUOTE if marker[1] else INDENT if marker[4] else len(marker[0]) + (marker[0][-1] != " "))
        opens_item |= not (marker[1] or marker[3] or marker[4])
        column = marker.end()
    task = _TASK.match(wide, column) if opens_item else None
    end = task.end() if task else text.end()
    return Margin(kept, opened, opens_item, is_code, end if len(wide) == len(line) else _offset(line, wide, end))


def _continue(wide: str, containers: list[int]) -> tuple[int, int]:
    """How many of the containers the line stands in, and the column after their marks."""
    column = 0
    for kept, width in enumerate(containers):
        if width == QUOTE and (quote := _QUOTE.match(wide, column)):
            column = quote.end()
        elif width != QUOTE and (column == len(wide) or wide.startswith(" " * width, column)):
            column = min(column + width, len(wide))
        else:
            return kept, column
    return len(containers), column


def _offset(line: str, wide: str, column: int) -> int:
    """Where in a line with tabs the character stands that is in this column."""
    before = column - wide.count(" ", 0, column)
    return next((each.start() for each in islice(re.finditer(r"[^ \t]", line), before, None)), len(line))
