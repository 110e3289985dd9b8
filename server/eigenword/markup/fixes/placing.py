"""From new text for a range of a passage to replacements for a range of the source."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from eigenword.markup.fixes import structure
from eigenword.markup.fixes.labels import judge_labels, judge_title
from eigenword.markup.fixes.literals import judge_code
from eigenword.markup.fixes.rewriting import Rewriter
from eigenword.markup.fixes.splices import Splice, excerpt, spliced
from eigenword.markup.fixes.verdict import FixVerdict, Risk
from eigenword.markup.fixes.widths import judge_widths
from eigenword.markup.passage import Passage

_BEFORE, _AFTER = 6000, 1500
"""How much source around a change is searched for a table's border, an underline or the rest of a label."""
_UNICODE_ESCAPE = re.compile(r"\\u[0-9a-fA-F]{4}")


class Fixes(NamedTuple):
    start: int
    end: int
    """The range of the source. It holds the words, and may hold a space or a delimiter beside them."""
    replacements: tuple[str, ...]
    """The whole new source of that range, for each text that has a valid fix, in order.

    It is empty if the first text has none, since a less likely word must not pass for the best.
    """
    is_safe: bool
    """Whether the first text has a fix that, as far as the markup goes, may be applied unattended."""
    is_local: bool
    """Whether all this holds for as long as the passage is the same object, whatever is edited elsewhere."""


def place_fixes(source: str, passage: Passage, start: int, end: int, texts: Sequence[str]) -> Fixes:
    """The fixes that make `passage.text[start:end]`, which is whole tokens, read as each of the `texts`."""
    cell = passage.cell
    if cell:
        place = _Place(cell.source, cell.passage, start, end, cell.document)
    else:
        place = _Place(source, passage, start, end, source)
    fixes: list[list[Splice]] = []
    is_safe = False
    for text in texts:
        splices, risk = place.fix(text)
        if not fixes:
            is_safe = risk == Risk.NONE and not place.has_markup
        if risk != Risk.DAMAGE:
            fixes.append([_in_notebook(source, passage, each) for each in splices] if cell else splices)
        elif not fixes:
            break
    spans = [passage.source_span(start, end), *(splice[:2] for splices in fixes for splice in splices)]
    left, right = min(span[0] for span in spans), max(span[1] for span in spans)
    replacements = tuple(spliced(source, left, right, splices) for splices in fixes)
    return Fixes(left, right, replacements, is_safe, place.is_local)


class _Place:
    """A range of a passage. In a notebook `source` is the cell's text, and `document` that of all cells."""

    def __init__(self, source: str, passage: Passage, start: int, end: int, document: str) -> None:
        self._source, self._passage, self._start, self._end, self._document = source, passage, start, end, document
        self._rewriter = Rewriter(source, passage, start, end)
        self.is_local = True

    @property
    def has_markup(self) -> bool:
        """Whether markup interrupts the range, or a macro of unknown effect touches it."""
        macros = self._passage.macros
        return self._rewriter.has_markup or bisect_left(macros, self._start - 1) < bisect_right(macros, self._end + 1)

    def fix(self, new: str) -> tuple[list[Splice], Risk]:
        """The first way to write the text that does no damage."""
        for splices in self._rewriter.proposals(new):
            risk = Risk.NONE
            for verdict in self._verdicts(new, splices) if splices else ():
                self.is_local &= verdict.is_local
                if (risk := max(risk, verdict.risk)) == Risk.DAMAGE:
                    break
            else:
                return splices, risk
        return [], Risk.DAMAGE

    def _verdicts(self, new: str, splices: list[Splice]) -> Iterator[FixVerdict]:
        source, passage = self._source, self._passage
        if not structure.is_kept(source, passage, self._start, self._end, new, splices):
            yield FixVerdict(Risk.DAMAGE)
        change = excerpt(source, splices, _BEFORE, _AFTER)
        yield judge_widths(change, passage.syntax)
        yield judge_labels(change, passage, self._document)
        yield judge_title(source, passage, self._document)
        yield judge_code(source, passage, splices)


def _in_notebook(source: str, passage: Passage, splice: Splice) -> Splice:
    """A change to a cell's text, as one to the file. A line end that goes takes the joint of two strings along."""
    cell = passage.cell
    assert cell
    shift = passage.start - passage.block_offset  # a notebook is one block
    start, end, text = cell.file_edit(*splice)
    if not text.isascii():
        written = source[passage.start : passage.start + passage.ends[-1]]
        escapes = {int(escape[2:], 16): escape for escape in _UNICODE_ESCAPE.findall(written)}
        text = text.translate({code: escape for code, escape in escapes.items() if code > 127})
    return Splice(start + shift, end + shift, text)
