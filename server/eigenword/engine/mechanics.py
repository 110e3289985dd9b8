"""What the markup and the rest of a text say about a detection of capitals or spacing. They can only clear it."""

import re
from bisect import bisect_left
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from eigenword.detectors.mechanics.detector import RuleDetection
from eigenword.detectors.mechanics.suspects import Convention, has_final_stop
from eigenword.engine.sentences import PassageResult, PlacedDetection
from eigenword.markup.passage import Passage, start_of
from eigenword.markup.syntaxes import CODE_SYNTAXES
from eigenword.text.tokens import OPAQUE

_OF_LOWER_CASE = frozenset(
    (
        Convention.OPENING,
        Convention.PRONOUN,
        Convention.CALENDAR,
        Convention.NAME,
        Convention.AMBIGUOUS,
        Convention.PHRASE,
    )
)
_OPENS_IN_LOWER_CASE = re.compile(r"[\W\d]*[a-z]")
_OPENING = re.compile(r"(?:\A|\w\w[.!?] )(?:([a-z])|[A-Z])")
_LEAST_LOWER_OPENINGS, _LOWER_TO_A_CAPITAL = 3, 4
_IN_LOWER_CASE = " This text is written in lower case, so its other missing capitals are not reported."
_PLAIN_GAP = re.compile(r"[ \t]+|[ \t]*\r?\n(?:[ \t]*(?:[>#;*%]+|//[/!]?|--)(?=\s))*\s*")
_BEFORE_PARAGRAPH = re.compile(r"(?:(?:\A\ufeff?|\n)|<(?:p|para)(?: [^<>]*)?>\s*)\Z")
_LONGEST_TAG = 80
_LONGEST_BREAK = 40
"""Characters of source between two paragraphs that have nothing else between them."""
_BREAK = re.compile(r"(?:[\s=~^*_#}\])\"'-]|</?(?:p|para|h\d|title|div)\b[^<>]*>)*")
_HEADING_MARK = re.compile(r"(?:^(?:#+|=+|(?P<stars>\*+)) |<(?:h\d|title)\b[^<>]*>|(?:section|chapter)\*?[{ ])\Z", re.M)
_UNDERLINE = re.compile(r"\n[=~^*#-]{3}")


Found = tuple[Passage, PlacedDetection]


def reviewed(
    source: str,
    passages: Sequence[Passage],
    results: Sequence[PassageResult],
    threshold: float,
    kinds: Collection[str] | None,
    is_wanted: Callable[[Passage, PassageResult, PlacedDetection], bool],
) -> list[Found]:
    """The detections to report. A text in lower case keeps only the first of its missing capitals."""
    missing: list[Found] = []
    others: list[Found] = []
    for passage, result in zip(passages, results, strict=True):
        for placed in result.mechanics:
            is_asked_for = placed.detection.likelihood >= threshold and (
                kinds is None or placed.detection.kind in kinds
            )
            if is_asked_for and holds(source, passages, passage, placed) and is_wanted(passage, result, placed):
                (missing if _rule(placed) in _OF_LOWER_CASE else others).append((passage, placed))
    if len(missing) > 1 and _is_in_lower_case(passages, results):
        passage, first = min(missing, key=lambda found: (found[0].start, found[1].span))
        missing = [(passage, _for_all(first))]
    return others + missing


def holds(source: str, passages: Sequence[Passage], passage: Passage, placed: PlacedDetection) -> bool:
    """Whether what the passage's text does not show bears the detection out."""
    rule, start = _rule(placed), placed.span[0]
    if rule == Convention.OPENING and not start and not _follows_an_end(source, passages, passage):
        return False
    if passage.cell:
        source, passage = passage.cell.source, passage.cell.passage
    if rule.kind == "punctuation":
        return _shows_spacing(source, passage, placed)
    if not _is_running_text(source, passage, placed) or (rule in _OF_LOWER_CASE and _is_lower_case_a_style(passage)):
        return False
    if rule == Convention.STRAY:  # after a line break it is a verse, or a sentence that lacks its stop
        return start > 1 and _gap(source, passage, start - 2, start) == " "
    if rule == Convention.PRONOUN:
        return all(code != passage.text[slice(*placed.span)] for _, code in passage.code)
    return rule != Convention.OPENING or _opens_plainly(source, passage, start)


def _rule(placed: PlacedDetection) -> Convention:
    assert isinstance(placed.detection, RuleDetection)
    return placed.detection.rule


def _is_running_text(source: str, passage: Passage, placed: PlacedDetection) -> bool:
    """Markup within a word sets its capitals on purpose, and a wide gap after it makes it an entry of a table."""
    start, end = passage.source_span(*placed.span)
    return "<" not in source[start:end] and "{" not in source[start:end] and not source.startswith(("\t", "   "), end)


def _is_lower_case_a_style(passage: Passage) -> bool:
    """In a comment, a commit's subject, and a heading, item or cell that itself starts in lower case."""
    if passage.syntax in CODE_SYNTAXES:
        return True
    return passage.clipped and (passage.syntax == "commit" or bool(_OPENS_IN_LOWER_CASE.match(passage.text)))


def _shows_spacing(source: str, passage: Passage, placed: PlacedDetection) -> bool:
    """Whether the source has just what the text has. A macro, a tag or a citation may print or swallow a space."""
    detection, (start, end) = placed.detection, placed.span
    if detection.takes_space:
        last = placed.spans[detection.start - 1][1] - 1
        if _gap(source, passage, last, start).strip(" ") or (
            passage.text[last] == OPAQUE and not passage.code_at(last)
        ):
            return False
    return source[slice(*passage.source_span(start, end))] == passage.text[start:end]


def _gap(source: str, passage: Passage, before: int, after: int) -> str:
    """The source between two characters of the text."""
    return source[passage.source_span(before, before + 1)[1] : passage.source_span(after, after + 1)[0]]


def _opens_plainly(source: str, passage: Passage, start: int) -> bool:
    """With no markup before the word: an emphasised word may be a name, and an indented paragraph a definition."""
    if start:
        return bool(_PLAIN_GAP.fullmatch(_gap(source, passage, start - 2, start)))
    return bool(_BEFORE_PARAGRAPH.search(source, max(0, passage.start - _LONGEST_TAG), passage.start))


def _follows_an_end(source: str, passages: Sequence[Passage], passage: Passage) -> bool:
    """Whether a paragraph starts a sentence, and does not go on with one after a block, a list or a formula."""
    number = bisect_left(passages, passage.start, key=start_of)
    end = passages[number - 1].start + passages[number - 1].ends[-1] if number else 0
    if not passage.cell and (passage.start - end > _LONGEST_BREAK or not _BREAK.fullmatch(source, end, passage.start)):
        return False
    if not number:
        return True
    before = passages[number - 1]
    if before.clipped:
        return _is_heading(source, before) or bool(_UNDERLINE.search(source, end, passage.start))
    return has_final_stop(before.text) and not before.text.endswith(":")


def _is_heading(source: str, passage: Passage) -> bool:
    if passage.cell:
        source, passage = passage.cell.source, passage.cell.passage
    mark = _HEADING_MARK.search(source, max(0, passage.start - _LONGEST_TAG), passage.start)
    return bool(mark and (passage.syntax == "org" or not mark["stars"]))


def _is_in_lower_case(passages: Sequence[Passage], results: Sequence[PassageResult]) -> bool:
    lower = capital = 0
    for passage, result in zip(passages, results, strict=True):
        if not passage.clipped:
            if result.openings is None:
                letters = _OPENING.findall(passage.text)
                result.openings = len(letters) - letters.count(""), letters.count("")
            lower, capital = lower + result.openings[0], capital + result.openings[1]
    return lower >= _LEAST_LOWER_OPENINGS + _LOWER_TO_A_CAPITAL * capital


def _for_all(placed: PlacedDetection) -> PlacedDetection:
    environment = placed.detection.environment
    assert environment
    environment = environment._replace(message=environment.message + _IN_LOWER_CASE)
    return PlacedDetection(replace(placed.detection, environment=environment), placed.spans)
