"""A sentence with its spacing and its passage, and the places in it that may break a rule."""

import re
from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

from eigenword.confusions.edit import Edit
from eigenword.detectors.protocol import Sentence
from eigenword.judges.protocol import Counts

_FINAL_STOP = re.compile(r"""[.!?:]["'’”)\]]*\Z""")


class Convention(StrEnum):
    """Packs store these values as the names of features."""

    OPENING = "opening"
    PRONOUN = "pronoun"
    CALENDAR = "calendar"
    NAME = "name"
    AMBIGUOUS = "ambiguous"
    PHRASE = "phrase"
    MISCASED = "miscased"
    SHIFT = "shift"
    STRAY = "stray"
    SPACE_BEFORE = "space_before"
    SPACE_AFTER = "space_after"
    RUN_ON = "run_on"
    DOUBLED = "doubled"
    TWO_STOPS = "two_stops"

    @property
    def kind(self) -> str:
        is_spacing = self in (
            Convention.SPACE_BEFORE,
            Convention.SPACE_AFTER,
            Convention.RUN_ON,
            Convention.DOUBLED,
            Convention.TWO_STOPS,
        )
        return "punctuation" if is_spacing else "capital"


class Suspect(NamedTuple):
    rule: Convention
    edit: Edit
    features: dict[str, float]
    """For the calibrator. A name never changes its meaning."""
    message: str
    reach: tuple[int, int] = (0, 0)
    """The tokens on each side that had a say."""
    counts: Counts | None = None


class Written:
    """The sentence `text[start:end]` of a passage."""

    def __init__(self, text: str, start: int, end: int, token: re.Pattern[str]) -> None:
        self.text, self.start, self.end, self._token = text, start, end, token
        self.tokens: Sentence = tuple(token.findall(text[start:end]))

    @cached_property
    def spans(self) -> list[tuple[int, int]]:
        """Of each token, in the passage."""
        found = self._token.finditer(self.text[self.start : self.end])
        return [(self.start + each.start(), self.start + each.end()) for each in found]

    @cached_property
    def has_stop(self) -> bool:
        return has_final_stop(self.text[self.start : self.end])

    def token(self, at: int) -> str:
        """Empty beyond either end."""
        return self.tokens[at] if 0 <= at < len(self.tokens) else ""

    def follows_capital(self, at: int) -> bool:
        """That of the sentence's first word does not count."""
        return at > 1 and self.tokens[at - 1][0].isupper()


def has_final_stop(text: str) -> bool:
    """A colon counts, since a list or a block may finish the sentence."""
    return bool(_FINAL_STOP.search(text[-6:]))


def clamp(value: float, least: float, most: float) -> float:
    return max(least, min(most, value))
