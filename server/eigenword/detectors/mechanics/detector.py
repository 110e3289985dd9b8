"""Detections of capitals and spacing: rules propose, and a logistic regression on named features weighs."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from eigenword.detectors.mechanics.names import NameRules
from eigenword.detectors.mechanics.openings import OpeningRule
from eigenword.detectors.mechanics.spacing import SpacingRules
from eigenword.detectors.mechanics.suspects import Convention, Suspect, Written
from eigenword.detectors.mechanics.usage import PART, VERSION, UsageTable
from eigenword.detectors.protocol import LEAST_LIKELIHOOD, Detection, TokenEnvironment
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.languages.base import Language
from eigenword.pack import unpack_strings

_DIGITS = 3


@dataclass(slots=True, eq=False)
class RuleDetection(Detection):
    rule: Convention = Convention.OPENING
    features: Mapping[str, float] = field(default_factory=dict)


class MechanicsDetector:
    """Unlike a `Detector`, it reads the spaces and the end of the sentence before. It is too cheap to need a cache."""

    def __init__(self, usage: UsageTable, weights: Mapping[str, float], language: Language) -> None:
        self._weights, self._token = weights, language.token
        self._rules = NameRules(usage, language), OpeningRule(usage, language), SpacingRules(usage, language)

    @classmethod
    def load(cls, loaded: LoadedPack) -> "MechanicsDetector":
        arrays = loaded.pack.part(PART, VERSION).arrays
        weights = dict(zip(unpack_strings(arrays["features"]), arrays["weights"].tolist(), strict=True))
        return cls(UsageTable(arrays), weights, loaded.language)

    def detect(self, text: str, start: int, end: int) -> list[RuleDetection]:
        """In the sentence `text[start:end]` of a passage."""
        written = Written(text, start, end, self._token)
        detections = (self._detection(written, suspect) for suspect in self._suspects(written))
        return [each for each in detections if each.likelihood >= LEAST_LIKELIHOOD]

    def _suspects(self, written: Written) -> Iterator[Suspect]:
        """A name that opens a sentence has the name's fix: "GitHub", not "Github"."""
        capitalised = set()
        for rules in self._rules if written.tokens else ():
            for suspect in rules.suspects(written):
                if not (suspect.rule == Convention.OPENING and suspect.edit.start in capitalised):
                    capitalised.add(suspect.edit.start)
                    yield suspect

    def _detection(self, written: Written, suspect: Suspect) -> RuleDetection:
        rule, edit, features, message, (before, after), counts = suspect
        features = {rule.kind: 1, rule.value: 1, **features}
        log_odds = sum(self._weights.get(name, 0) * value for name, value in features.items())
        start, end = max(0, edit.start - before), min(len(written.tokens), edit.end + after)
        return RuleDetection(
            written.tokens,
            edit.start,
            edit.end,
            (edit,),
            round(1 / (1 + math.exp(-log_odds)), _DIGITS),
            rule.kind,
            detector=None,
            environment=TokenEnvironment(start, end, counts, message),
            takes_space=rule == Convention.SPACE_BEFORE,
            rule=rule,
            features=features,
        )
