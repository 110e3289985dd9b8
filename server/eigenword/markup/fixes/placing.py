"""From new text for a range of a passage to replacements for a range of the source."""

from collections.abc import Sequence
from typing import NamedTuple

from eigenword.markup.fixes.rewriting import has_markup, rewrite
from eigenword.markup.passage import Passage


class Fixes(NamedTuple):
    start: int
    end: int
    """The range of the source. It holds the words, and may hold a little more."""
    replacements: tuple[str, ...]
    """The whole new source of that range, for each text that has a valid fix, in order."""
    is_safe: bool
    """Whether the first text has a fix that, as far as the markup goes, may be applied unattended."""
    is_local: bool
    """Whether all this holds for as long as the passage is the same object, whatever is edited elsewhere."""


def place_fixes(source: str, passage: Passage, start: int, end: int, texts: Sequence[str]) -> Fixes:
    """The fixes that make `passage.text[start:end]`, which is whole tokens, read as each of the `texts`."""
    replacements = tuple(rewrite(passage, source, start, end, text) for text in texts)
    return Fixes(*passage.source_span(start, end), replacements, not has_markup(passage, source, start, end), True)
