"""From a detection, in tokens, to a finding in the source."""

from dataclasses import replace

from eigenword.confusions.eligibility import can_anchor
from eigenword.detectors.protocol import Detection
from eigenword.engine.messages import apostrophe_of, message
from eigenword.engine.reasons import Reasons
from eigenword.engine.sentences import PlacedDetection
from eigenword.finding import Environment, Finding
from eigenword.markup import Passage, place_fixes
from eigenword.text.tokens import OPAQUE, fold, in_style_of

_STYLE_REACH = 2000
_LOCAL_KINDS = ("article", "repetition")
"""Only the flagged words and the next one decide these."""


def finding_of(source: str, likelihood: float, passage: Passage, placed: PlacedDetection, reasons: Reasons) -> Finding:
    """An editor asks again at each keystroke. While a passage is the same object its source has only moved."""
    if placed.latest and placed.latest[0] is passage and placed.latest[2].likelihood == likelihood:
        return _moved(placed.latest[2], passage.start - placed.latest[1])
    finding, is_local = _new_finding(source, likelihood, passage, placed, reasons)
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
    return any("'" in meant for meant in detection.replacements)


def _new_finding(
    source: str, likelihood: float, passage: Passage, placed: PlacedDetection, reasons: Reasons
) -> tuple[Finding, bool]:
    """The finding, and whether its fixes depend on its own block alone."""
    detection, spans = placed.detection, placed.spans
    if detection.kind == "missing":
        detection = _outside_markup(source, passage, placed)
    deciding = detection.environment
    assert deciding is not None
    first, last = spans[detection.start][0], spans[detection.end - 1][1]
    start, end = passage.source_span(first, last)
    typed = " ".join(passage.text[first:last].split())
    if detection.kind in ("missing", "extra"):
        styled = tuple(_beside_neighbour(detection, meant) for meant in detection.replacements)
    else:
        apostrophe = "'"
        if _takes_apostrophe(detection):
            before, after = source[max(0, start - _STYLE_REACH) : start], source[end : end + _STYLE_REACH]
            apostrophe = apostrophe_of(source[start:end], before[::-1], after)
        styled = tuple(in_style_of(typed, meant, apostrophe) for meant in detection.replacements)
    left, right = passage.source_span(spans[deciding.start][0], spans[deciding.end - 1][1])
    fixes = place_fixes(source, passage, first, last, styled)
    start, end, left, right = fixes.start, fixes.end, min(left, fixes.start), max(right, fixes.end)
    environment = Environment(left, right, source[left:right], *reasons.reason(detection))
    opaque = passage.text.find(OPAQUE, first, last)
    code = passage.code_at(opaque) or "…" if opaque >= 0 else ""
    typed, *named = (text.replace(OPAQUE, code) for text in (typed, *styled))
    said = deciding.message or message(detection.kind, typed, tuple(named), deciding.subject)
    is_safe = likelihood >= detection.safe_from and fixes.is_safe and _is_all_seen(placed.detection)
    text, meanings = source[start:end], reasons.meanings(detection)
    kind = detection.kind
    finding = Finding(start, end, text, fixes.replacements, likelihood, kind, said, environment, is_safe, meanings)
    return finding, fixes.is_local


def _beside_neighbour(detection: Detection, meant: str) -> str:
    """The neighbour stays as it was written, but takes over the capital that opens a sentence."""
    written = detection.sentence[detection.start : detection.end]
    as_written = {fold(token): token for token in written}
    text = " ".join(as_written.get(word, word) for word in meant.split(" "))
    loses_capital = detection.kind == "extra" and written[0][0].isupper() and text.islower()
    return text[0].upper() + text[1:] if loses_capital else text


def _outside_markup(source: str, passage: Passage, placed: PlacedDetection) -> Detection:
    """A word that is missing after a link or an emphasis goes before the next word, so as not to join the link."""
    detection, spans = placed.detection, placed.spans
    edit, deciding, following = detection.edit, detection.environment, detection.end
    if not (edit and deciding and edit.start == following and can_anchor(form := fold(detection.sentence[following]))):
        return detection
    between = source[passage.source_span(*spans[detection.start])[1] : passage.source_span(*spans[following])[0]]
    if between[:1].isspace() or not between[-1:].isspace():
        return detection
    replacements = tuple(f"{meant.rpartition(' ')[2]} {form}" for meant in detection.replacements)
    deciding = deciding._replace(end=max(deciding.end, following + 1))
    return replace(detection, start=following, end=following + 1, replacements=replacements, environment=deciding)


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
