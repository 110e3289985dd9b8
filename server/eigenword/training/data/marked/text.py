"""What every format of marked errors comes down to."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

_OPENING, _CLOSING = tuple("([“"), tuple(".,;:!?)]”")


class Mark(NamedTuple):
    """A span that is wrong, and each text that would mend it. The span is empty where something is missing."""

    start: int
    end: int
    fixes: tuple[str, ...]
    """An inserted word is bare, so apply a fix with `splice`."""


@dataclass(frozen=True)
class MarkedText:
    text: str
    marks: tuple[Mark, ...]
    """In order. Those of two annotators may overlap."""
    repo: str = ""
    commit: str = ""
    how: str = ""
    """These three are those of `eigenword history`, or empty."""

    @property
    def mended(self) -> str:
        """With the first fix of each mark. Of two marks that overlap, the later is applied."""
        text, limit = self.text, len(self.text)
        for start, end, fixes in reversed(self.marks):
            if end <= limit:
                text, limit = splice(text, start, end, fixes[0]), start
        return text


def splice(text: str, start: int, end: int, fix: str) -> str:
    """`text` with `fix` for a span. An inserted word gets its spaces, and a deleted one gives up its own."""
    before, after = text[:start], text[end:]
    if start == end and fix[:1].isalnum():
        left = " " * bool(before[-1:].strip() and not before.endswith(_OPENING))
        right = " " * bool(after[:1].strip() and not after.startswith(_CLOSING))
        return f"{before}{left}{fix}{right}{after}"
    if start == end and fix.startswith(_CLOSING) and before.endswith(" ") and after[:1].strip():
        return f"{before}{fix} {after}"
    if start < end and not fix and before[-1:] in ("", " ") and after.startswith(" "):
        return before + after[1:]
    return before + fix + after


def merged(marks: Iterable[Mark]) -> tuple[Mark, ...]:
    """Two people who mark one span have found one error."""
    fixes: dict[tuple[int, int], tuple[str, ...]] = {}
    for start, end, more in marks:
        fixes[start, end] = tuple(dict.fromkeys((*fixes.get((start, end), ()), *more)))
    return tuple(Mark(*span, each) for span, each in sorted(fixes.items()))
