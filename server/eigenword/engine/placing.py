"""From a detection, in tokens, to a finding in the source."""

from dataclasses import replace

from eigenword.confusions.edit import Edit
from eigenword.confusions.eligibility import can_anchor
from eigenword.detectors.protocol import Detection
from eigenword.engine.context import closes_markup
from eigenword.engine.messages import apostrophe_of, message
from eigenword.engine.reasons import Reasons
from eigenword.engine.sentences import PlacedDetection
from eigenword.finding import Environment, Finding
from eigenword.markup import Passage, place_fixes
from eigenword.text.joining import as_text, attaches_to_previous
from eigenword.text.tokens import OPAQUE, fold, is_word

_STYLE_REACH = 2000
_LOCAL_KINDS = ("article", "repetition")
"""Only the flagged words and the next one decide these."""


def underlined(source: str, passage: Passage, placed: PlacedDetection) -> range:
    """The tokens of a finding. They are never none, before the fix or after it, so a neighbour may have to join."""
    detection = placed.detection
    start, end, sentence = detection.start, detection.end, detection.sentence
    if start < end and all(edit.new or edit.end - edit.start < end - start for edit in detection.edits):
        return range(start, end)
    before, after = (fold(sentence[at]) if 0 <= at < len(sentence) else "." for at in (start - 1, end))
    changed = fold((sentence[start:end] or detection.edits[0].new)[0])
    if start == 0 or end == len(sentence):
        takes_before = start > 0
    elif attaches_to_previous(changed) or (start < end and changed == before):
        takes_before = True
    elif start < end:
        takes_before = not _is_better_anchor(after, before)
    else:
        takes_before = _is_better_anchor(before, after)
        # A word that is missing after a link goes before the next word, so as not to join the link.
        takes_before &= not (can_anchor(after) and closes_markup(source, passage, placed))
    return range(start - 1, end) if takes_before else range(start, end + 1)


def _is_better_anchor(form: str, other: str) -> bool:
    return is_word(form) or (can_anchor(form) and not is_word(other))


def finding_of(
    source: str, likelihood: float, passage: Passage, placed: PlacedDetection, tokens: range, reasons: Reasons
) -> Finding:
    """An editor asks again at each keystroke. While a passage is the same object its source has only moved."""
    if placed.latest and placed.latest[0] is passage and placed.latest[2].likelihood == likelihood:
        return _moved(placed.latest[2], passage.start - placed.latest[1])
    finding, is_local = _new_finding(source, likelihood, passage, placed, tokens, reasons)
    if is_local and not _takes_apostrophe(placed.detection):
        placed.latest = passage, passage.start, finding
    return finding


def _moved(finding: Finding, shift: int) -> Finding:
    if not shift:
        return finding
    environment = replace(
        finding.environment, start=finding.environment.start + shift, end=finding.environment.end + shift
    )
    return replace(finding, start=finding.start + shift, end=finding.end + shift, environment=environment)


def _takes_apostrophe(detection: Detection) -> bool:
    """Its style comes from the text around, which may lie in other passages."""
    return any("'" in token for edit in detection.edits for token in edit.new)


def _new_finding(
    source: str, likelihood: float, passage: Passage, placed: PlacedDetection, tokens: range, reasons: Reasons
) -> tuple[Finding, bool]:
    """The finding, and whether its fixes depend on its own block alone."""
    detection, spans, deciding = placed.detection, placed.spans, placed.detection.environment
    assert deciding is not None
    first, last = detection.span_in(spans, tokens)
    apostrophe = _apostrophe_near(source, *passage.source_span(first, last)) if _takes_apostrophe(detection) else "'"
    edits = (edit for edit in detection.edits if tokens.start <= edit.start and edit.end <= tokens.stop)
    shown = [_as_shown(edit, detection, tokens, apostrophe) for edit in edits]
    texts = tuple(as_text(edit.new) for edit in shown)
    fixes = place_fixes(source, passage, first, last, texts)

    left, right = passage.source_span(spans[deciding.start][0], spans[deciding.end - 1][1])
    left, right = min(left, fixes.start), max(right, fixes.end)
    environment = Environment(left, right, source[left:right], *reasons.reason(detection, shown))
    opaque = passage.text.find(OPAQUE, first, last)
    code = passage.code_at(opaque) or "…" if opaque >= 0 else ""
    typed, *named = (text.replace(OPAQUE, code) for text in (" ".join(passage.text[first:last].split()), *texts))
    side = "after" if tokens.start < detection.start else "before"
    before = detection.sentence[detection.start - 1] if detection.start else ""
    said = message(detection.kind, deciding.rule, typed, named, subject=deciding.subject, before=before, side=side)
    finding = Finding(
        fixes.start,
        fixes.end,
        source[fixes.start : fixes.end],
        fixes.replacements,
        likelihood,
        detection.kind,
        deciding.message or said,
        environment,
        safe=likelihood >= detection.safe_from and fixes.is_safe and _is_all_seen(detection),
        meanings=reasons.meanings(detection, shown),
    )
    return finding, fixes.is_local


def _apostrophe_near(source: str, start: int, end: int) -> str:
    before, after = source[max(0, start - _STYLE_REACH) : start], source[end : end + _STYLE_REACH]
    return apostrophe_of(source[start:end], before[::-1], after)


def _as_shown(edit: Edit, detection: Detection, tokens: range, apostrophe: str) -> Edit:
    """As an edit of all the underlined tokens. The word after a deleted one takes over its capital."""
    sentence, styled = detection.sentence, edit._replace(new=tuple(new.replace("'", apostrophe) for new in edit.new))
    start, end, (first, *rest) = styled.widened(sentence, tokens.start, tokens.stop)
    loses_capital = edit.is_deletion and edit.start == start and sentence[start][0].isupper() and first.islower()
    return Edit(start, end, (first[0].upper() + first[1:] if loses_capital else first, *rest))


def _is_all_seen(detection: Detection) -> bool:
    """Whether nothing that the judges could not read, such as code or a macro, could change their verdict."""
    assert detection.environment is not None
    if detection.kind in _LOCAL_KINDS:
        return True
    start, end = (
        min(detection.environment.start, detection.start - 1),
        max(detection.environment.end, detection.end + 1),
    )
    return not any(OPAQUE in fold(token) for token in detection.sentence[max(0, start) : end])
