"""Recall, precision and the rest, from the outcomes of a check."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from eigenword.evaluation.outcomes import Outcome
from eigenword.evaluation.sorting import OTHER, SPELLING

REAL_WORD, ALL = "real-word", "all"
_BANDS = (0.1, 0.2, 0.4, 0.6, 0.75, 0.9, 0.97, 1.0)
CURVE = (*(step / 20 for step in range(2, 20)), 0.97, 0.99)


class Figures(NamedTuple):
    """A ratio of nothing to nothing is None."""

    errors: int
    found: int
    false_alarms: int
    recall: float | None
    precision: float | None
    f_half: float | None
    false_alarms_per_100k: float
    hit: int
    miss: int
    none: int


class Band(NamedTuple):
    """Of the flags with a likelihood from `least` up to `most`: their mean likelihood, and the share that is right."""

    least: float
    most: float
    flags: int
    likelihood: float
    precision: float


@dataclass(frozen=True)
class Evaluation:
    outcomes: Sequence[Outcome]
    words: int
    threshold: float

    def by_kind(self) -> dict[str, Figures]:
        return {name: self._figures(group, self.threshold) for name, group in self._kinds().items()}

    def by_set(self) -> dict[str, Figures]:
        """Those with the most errors and false alarms first."""
        groups = defaultdict(list)
        for outcome in self.outcomes:
            if outcome.set_name and (outcome.is_error or _is_flagged(outcome, self.threshold)):
                groups[outcome.set_name].append(outcome)
        names = sorted(groups, key=lambda name: (-len(groups[name]), name))
        return {name: self._figures(groups[name], self.threshold) for name in names}

    def curves(self) -> dict[str, dict[float, Figures]]:
        """For each kind, the figures at each of many thresholds."""
        thresholds = sorted({*CURVE, self.threshold})
        return {name: {t: self._figures(group, t) for t in thresholds} for name, group in self._kinds().items()}

    def calibration(self) -> list[Band]:
        bands = []
        for least, most in pairwise(_BANDS):
            flags = [o for o in self.outcomes if _is_flagged(o, least) and (most == 1 or not _is_flagged(o, most))]
            if flags:
                likelihood, right = sum(o.likelihood or 0 for o in flags), sum(o.is_error for o in flags)
                bands.append(Band(least, most, len(flags), _round(likelihood / len(flags)), _round(right / len(flags))))
        return bands

    def _kinds(self) -> dict[str, Sequence[Outcome]]:
        real_word = [outcome for outcome in self.outcomes if outcome.kind not in (SPELLING, OTHER)]
        groups: dict[str, Sequence[Outcome]] = {}
        for kind in (*sorted({outcome.kind for outcome in real_word}), REAL_WORD, SPELLING, OTHER):
            group = real_word if kind == REAL_WORD else [outcome for outcome in self.outcomes if outcome.kind == kind]
            if group:
                groups[kind] = group
        return groups | {ALL: self.outcomes}

    def _figures(self, outcomes: Sequence[Outcome], threshold: float) -> Figures:
        flagged = [outcome for outcome in outcomes if _is_flagged(outcome, threshold)]
        adequacy = Counter(outcome.adequacy for outcome in flagged if outcome.is_error)
        errors, found = sum(outcome.is_error for outcome in outcomes), adequacy.total()
        return Figures(
            errors=errors,
            found=found,
            false_alarms=len(flagged) - found,
            recall=_round(found / errors) if errors else None,
            precision=_round(found / len(flagged)) if flagged else None,
            f_half=_round(1.25 * found / (0.25 * errors + len(flagged))) if errors else None,
            false_alarms_per_100k=round((len(flagged) - found) * 100_000 / max(1, self.words), 1),
            hit=adequacy["hit"],
            miss=adequacy["miss"],
            none=adequacy["none"],
        )


def _is_flagged(outcome: Outcome, threshold: float) -> bool:
    return outcome.likelihood is not None and outcome.likelihood >= threshold


def _round(ratio: float) -> float:
    return round(ratio, 3)
