"""Comments that turn checking off, on, or off for one line."""

import re
from bisect import bisect_right
from typing import NamedTuple

from eigenword.markup.passage import Passage
from eigenword.markup.prose import LETTER, without_broken_words

_SWITCH = re.compile(
    r"""[^\w`"']*+eigenword(?:\s*+[:_-]\s*+|\s++(?=[\w-]++\W*+\Z))
    (?: (?P<on>on|enable)
      | (?:off|disable|ignore(?=.next|.line)) (?:(?P<next_line>[-_ ]next(?:[-_ ]line)?)|(?P<line>[-_ ]line))?
    )(?!-?\w)""",
    re.VERBOSE | re.IGNORECASE,
)
_AFTER_PROSE = re.compile(r"""eigenword(?::[ ]?|-)(?:off|disable|ignore)-line[^\w`"'.]{0,9}\Z""", re.IGNORECASE)
_NEXT_LINE = re.compile(r"\S.*")


class Switches(NamedTuple):
    """What a comment asks for, or what the comments of one block leave in force for the next."""

    off: bool = False
    off_next_line: bool = False
    off_line: bool = False


Switch = tuple[int, Switches]
"""Where a comment ends in its block, and what it asks for."""


def read_switch(comment: str, alone: bool) -> Switches | None:
    """What a comment asks for. In a format without comments a line of prose can, if it is `alone` on it."""
    match = "eigenword" in comment.lower() and _SWITCH.match(comment)
    if not match or (alone and LETTER.search(comment, match.end())):
        return None
    return Switches(not match.lastgroup, bool(match["next_line"]), bool(match["line"]))


def silences_own_line(text: str) -> bool:
    """Whether a line of plain text or of a comment, which can hold no comment of its own, ends in that switch."""
    return "-" in text[-16:] and bool(_AFTER_PROSE.search(text, max(0, len(text) - 40)))


def silent_spans(block: str, before: Switches, comments: list[Switch]) -> tuple[list[tuple[int, int]], Switches]:
    """The ordered, disjoint spans of a block that are not to be checked, and what is in force after it."""
    spans = []
    line_end = 0
    off_since = 0 if before.off else None
    line_starts = [0] if before.off_next_line else []
    for position, switch in sorted(comments):
        if switch.off_line:
            if position > line_end:
                line_end = block.find("\n", position - 1) + 1 or len(block)
                spans.append((block.rfind("\n", 0, position - 1) + 1, line_end))
        elif switch.off_next_line:
            if not line_starts or position >= line_starts[-1]:
                line_starts.append(block.find("\n", position) + 1 or len(block))
        elif switch.off and off_since is None:
            off_since = position
        elif not switch.off and off_since is not None:
            spans.append((off_since, position))
            off_since = None
    if off_since is not None:
        spans.append((off_since, len(block)))
    lines = [_NEXT_LINE.search(block, start) for start in line_starts]
    spans += [line.span() for line in lines if line]
    merged: list[tuple[int, int]] = []
    for start, end in sorted(spans):
        if merged and start <= merged[-1][1]:
            start, earlier_end = merged.pop()
            end = max(end, earlier_end)
        merged.append((start, end))
    return merged, Switches(off_since is not None, None in lines)


def silence(passages: list[Passage], spans: list[tuple[int, int]]) -> list[Passage]:
    """The passages with the spans of the source made opaque, so that the rest of a sentence is still read."""
    kept = []
    for passage in passages:
        hidden: list[tuple[int, int]] = []
        first = bisect_right(spans, passage.start, key=lambda span: span[1])
        last = bisect_right(spans, passage.start + passage.ends[-1], key=lambda span: span[0])
        for start, end in spans[first:last]:
            left, right = passage.text_offset(start), passage.text_offset(end)
            left += passage.text.startswith(" ", left)
            right -= passage.text.endswith(" ", 0, right)
            if left < right:
                hidden.append((left, right))
        shown = without_broken_words(passage.hiding(hidden)) if hidden else passage
        if LETTER.search(shown.text):
            kept.append(shown)
    return kept
