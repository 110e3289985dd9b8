"""Edits as changes of span: how little has to be parsed again, and where a finding stands afterwards."""

from bisect import bisect_left
from dataclasses import replace
from typing import NamedTuple

from eigenword.finding import Finding

Span = tuple[int, int]


class Change(NamedTuple):
    """What stood from `start` to `old_end` now stands from `start` to `new_end`."""

    start: int
    old_end: int
    new_end: int

    def then(self, later: "Change") -> "Change":
        """The one change that does what both do."""
        end = max(self.new_end, later.old_end)
        return Change(
            min(self.start, later.start), end - self.new_end + self.old_end, end - later.old_end + later.new_end
        )


def difference(old: str, new: str) -> Change:
    """The change between two whole texts, without what they share at their ends."""
    shortest = min(len(old), len(new))
    head = bisect_left(range(shortest), True, key=lambda last: not new.startswith(old[: last + 1]))
    tail = bisect_left(range(shortest - head), True, key=lambda last: not new.endswith(old[-last - 1 :]))
    return Change(head, len(old) - tail, len(new) - tail)


def moved(span: Span, change: Change, text: str) -> Span | None:
    """Where a word stands after an edit, unless the edit was in it or has joined more letters to it."""
    start, end = span
    if change.old_end <= start:
        start, end = start + change.new_end - change.old_end, end + change.new_end - change.old_end
        return None if start == change.new_end and text[start - 1 : start].isalnum() else (start, end)
    is_touched = change.start < end or (change.start == end and text[end : end + 1].isalnum())
    return None if is_touched else span


def carried(found: Finding, change: Change, text: str) -> Finding | None:
    """A finding with its places as they are after an edit, unless that touched its word."""
    around, growth = found.environment, change.new_end - change.old_end
    if around.end + 1 < change.start:
        return found
    # The missing word is typed beside the finding's range, not in it.
    if found.kind == "missing" and change.start <= found.end + 1 and found.start - 1 <= change.old_end:
        return None
    if not (span := moved((found.start, found.end), change, text)):
        return None
    start = around.start + growth if change.old_end <= around.start else min(around.start, change.new_end)
    end = around.end if around.end <= change.start else max(around.end + growth, change.start)
    start, end = min(start, span[0]), max(end, span[1])
    return replace(
        found, start=span[0], end=span[1], environment=replace(around, start=start, end=end, text=text[start:end])
    )
