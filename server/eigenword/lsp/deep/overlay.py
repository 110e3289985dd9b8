"""A document's second opinion, carried through edits so that no squiggle blinks while a new one is awaited."""

from bisect import bisect_right
from collections.abc import Collection, Sequence

from eigenword.finding import Finding
from eigenword.lsp.edits import Change, Span, carried, moved
from eigenword.markup import Passage


class DeepOverlay:
    def __init__(self) -> None:
        self.is_given = False
        self._findings: list[Finding] = []
        self._heard: set[Span] = set()
        """Where fast findings stood when the second opinion confirmed or vetoed them."""
        self._judged: set[str] = set()
        """The texts of the passages in which the second opinion has the last word."""

    def take(
        self, findings: Sequence[Finding], unread: Collection[int], fast: Sequence[Finding], passages: Sequence[Passage]
    ) -> None:
        """Takes findings for the present text. Until all passages are read, those judged before stay as they are."""
        judged = {passage.text for number, passage in enumerate(passages) if number not in unread}
        fresh = judged - self._judged if unread else judged
        kept = [found for found in self._findings if unread and _text_at(found.start, passages) not in fresh]
        self._findings = kept + [found for found in findings if _text_at(found.start, passages) in fresh]
        self._heard = {span for span in self._heard if _text_at(span[0], passages) not in judged}
        self._heard |= {(found.start, found.end) for found in fast if _text_at(found.start, passages) in judged}
        self._judged, self.is_given = judged, True

    def follow(self, change: Change, text: str) -> None:
        """Moves along with one edit, after which the text is `text`. A word that was touched is forgotten."""
        self._heard = {kept for span in self._heard if (kept := moved(span, change, text))}
        self._findings = list(filter(None, (carried(found, change, text) for found in self._findings)))

    def reopen(self, change: Change, passages: Sequence[Passage]) -> None:
        """Pasted text may have been judged where it stood before, but its findings did not come with it."""
        first, last = (_number_at(offset, passages) for offset in (change.start, change.new_end))
        self._judged -= {passage.text for passage in passages[first : last + 1]}

    def merged(self, fast: Sequence[Finding], passages: Sequence[Passage]) -> list[Finding]:
        """Its own findings, and those fast ones that it has not heard of yet."""
        taken = {offset for found in self._findings for offset in range(found.start, found.end)}
        unheard = [
            found
            for found in fast
            if _text_at(found.start, passages) not in self._judged
            and (found.start, found.end) not in self._heard
            and taken.isdisjoint(range(found.start, found.end))
        ]
        return sorted(self._findings + unheard, key=lambda found: found.start)


def _number_at(offset: int, passages: Sequence[Passage]) -> int:
    return max(bisect_right(passages, offset, key=lambda passage: passage.start) - 1, 0)


def _text_at(offset: int, passages: Sequence[Passage]) -> str | None:
    return passages[_number_at(offset, passages)].text if passages else None
