"""What the shape of an edit says: how little has to be parsed again, and whether a word is being typed."""

import re
from bisect import bisect_left
from typing import NamedTuple

_LONGEST_WORD = 48
_LONGEST_BURST = 8
"""Some editors send the keystrokes of a tenth of a second as one edit."""
_LETTERS = re.compile(r"[\w'’\u0300-\u036f]*")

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


def word_being_typed(text: str, cursor: int, removed: str, inserted: str) -> Span | None:
    """The word around `cursor` in the edited `text`, if the edit was a keystroke in it.

    A paste, a completion or a correction puts in whole words, and those are judged at once.
    """
    keys = removed or inserted
    if not keys or (removed and inserted) or len(keys) > _LONGEST_BURST or not _LETTERS.fullmatch(keys):
        return None
    start = cursor - _count_letters(text[max(cursor - _LONGEST_WORD, 0) : cursor][::-1])
    end = cursor + _count_letters(text[cursor : cursor + _LONGEST_WORD])
    is_whole_word = len(keys) > 1 and start == cursor - len(inserted)
    return None if start == end or is_whole_word else (start, end)


def _count_letters(text: str) -> int:
    letters = _LETTERS.match(text)
    return letters.end() if letters else 0
