"""What the rest of a document says about each of its detections."""

import math
from collections import defaultdict
from collections.abc import Sequence

from eigenword.detectors.protocol import Detection
from eigenword.finding import VERY_LIKELY

TELLING = 0.3
"""Fainter detections say more about a document's subject than about its writer's care."""
_NOTICEABLE = 0.1
_SLIPS_ASSUMED = 4.0
"""The usual rate of slips weighs as much as this many found ones."""
_LEAST_SHIFT, _MOST_SHIFT, _SHIFT_STEP = -0.5, 1.75, 0.25
_REPEATED_WORDING = 1.0
_RECURRING_WORD = 3.0


def least_that_matters(threshold: float) -> float:
    """Fainter detections can neither reach the threshold nor sway others, so a keystroke need not pay for them."""
    return min(_NOTICEABLE, shifted(max(threshold - 0.001, 0), -_MOST_SHIFT))


def carelessness(detections: Sequence[Detection], characters: int, usual_rate: float) -> float:
    """The log odds to add to every slip because the document has more of them than usual, or fewer.

    It moves in steps, so that typing in one place seldom changes the findings in another.
    """
    telling = {(s.sentence, s.start): s.likelihood for s in detections if s.likelihood >= TELLING}
    found = sum(telling.values()) - max(telling.values(), default=0)  # a slip is no evidence for itself
    shift = math.log((found + _SLIPS_ASSUMED) / (usual_rate * characters + _SLIPS_ASSUMED))
    return _SHIFT_STEP * math.trunc(min(max(shift, _LEAST_SHIFT), _MOST_SHIFT) / _SHIFT_STEP)


def familiarity(detections: Sequence[Detection]) -> dict[Detection, float]:
    """The log odds to take from doubtful wording that several sentences share, as a writer's own terms do."""
    alike: defaultdict[tuple[str, ...], list[Detection]] = defaultdict(list)
    for detection in detections:
        if _NOTICEABLE <= detection.likelihood < VERY_LIKELY:
            tokens, start, end = detection.sentence, detection.start, detection.end
            if detection.kind == "spelling":
                alike[(tokens[start].lower(),)].append(detection)
            else:
                alike[("<", *tokens[max(0, start - 1) : end])].append(detection)
                alike[(">", *tokens[start : end + 1])].append(detection)
    discounts: dict[Detection, float] = {}
    for group in alike.values():
        if len(group) > 1:
            is_spelling = group[0].kind == "spelling"
            uses = len(group) if is_spelling else len({detection.sentence for detection in group})
            discount = (_RECURRING_WORD if is_spelling else _REPEATED_WORDING) * math.log(uses)
            discounts |= {detection: max(discount, discounts.get(detection, 0)) for detection in group}
    return discounts


def shifted(likelihood: float, log_odds: float) -> float:
    raised = likelihood * math.exp(log_odds)
    return raised / (raised + 1 - likelihood)
