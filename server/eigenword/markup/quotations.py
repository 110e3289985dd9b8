"""Block quotes: following them where only indentation marks them, and leaving out what was found in them."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from eigenword.finding import Finding
from eigenword.markup.passage import Passage, start_of

_REMEMBERED_DEPTH = 32


class _Body(NamedTuple):
    least: int
    """It ends at a line that is indented less than this."""
    margin: int | None
    """The indentation of its paragraphs, once one has come."""
    is_quoted: bool


class Indents(NamedTuple):
    """The open bodies of reStructuredText, in which a paragraph that is indented for no other reason is a quote."""

    bodies: tuple[_Body, ...] = (_Body(0, None, False),)

    @property
    def is_quoted(self) -> bool:
        return self.bodies[-1].is_quoted

    def at_line(self, indent: int, follows_blank: bool) -> "Indents":
        if self.bodies[-1].margin == indent:
            return self
        *outer, body = (body for body in self.bodies if body.least <= indent)
        if body.margin is None or indent <= body.margin:
            return Indents((*outer, body._replace(margin=indent)))
        return Indents((*outer, body)).opening(body.margin, indent, follows_blank)

    def opening(self, indent: int, margin: int | None, is_quote: bool) -> "Indents":
        """With the body of an item, a directive or the like, whose marker stands at `indent`."""
        return Indents((*self.bodies[:_REMEMBERED_DEPTH], _Body(indent + 1, margin, is_quote or self.is_quoted)))


def outside_block_quotes(findings: Iterable[Finding], passages: Sequence[Passage]) -> list[Finding]:
    def is_quoted(position: int) -> bool:
        # The last passage to start before it may be a footnote that has ended.
        for number in reversed(range(bisect_right(passages, position, key=start_of))):
            if position < passages[number].start + passages[number].ends[-1]:
                return passages[number].quoted
        return False

    return [finding for finding in findings if not is_quoted(finding.start)]
