"""Text that is not the author's to change: licences, words marked [sic], and dialect in quoted speech."""

from bisect import bisect_left
from collections.abc import Sequence

from eigenword.engine.sentences import PassageResult, PlacedDetection
from eigenword.engine.verbatim.licences import is_in_licence
from eigenword.engine.verbatim.sic import is_marked_sic
from eigenword.engine.verbatim.speech import is_dialect
from eigenword.languages.base import Language
from eigenword.markup.passage import Passage, start_of


def is_verbatim(
    placed: PlacedDetection, passage: Passage, result: PassageResult, passages: Sequence[Passage], language: Language
) -> bool:
    """An editor asks again at each keystroke, so the answer is kept for as long as the passages beside it stay."""
    number = bisect_left(passages, passage.start, key=start_of)
    before = passages[number - 1].text if number else ""
    after = passages[number + 1].text if number + 1 < len(passages) else ""
    if placed.verbatim is None or placed.verbatim[:2] != (before, after):
        text, kind, span = passage.text, placed.detection.kind, placed.span
        verdict = (
            is_marked_sic(text, placed, result)
            or is_dialect(text, span, kind, language.speech)
            or is_in_licence(before, text, after, span, kind)
        )
        placed.verbatim = before, after, verdict
    return placed.verbatim[2]
