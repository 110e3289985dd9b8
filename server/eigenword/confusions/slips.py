"""The ways in which one word comes to be written for another."""

from enum import IntEnum


class Slip(IntEnum):
    """Packs store these numbers, so new members go at the end."""

    LISTED = 0
    ARTICLE = 1
    NUMBER = 2
    PREPOSITION = 3
    APOSTROPHE = 4
    HOMOPHONE = 5
    SWAP = 6
    NEIGHBOUR_KEY = 7
    OTHER_KEY = 8
    LETTER_DROPPED = 9
    LETTER_ADDED = 10
    NEAR_SOUND = 11
    SPLIT = 12
    JOINED = 13
    DOUBLED = 14
    INFLECTION = 15
    MISSING = 16
    EXTRA = 17
    VERB_FORM = 18
    POSSESSIVE = 19

    @property
    def kind(self) -> str:
        """What a finding calls this slip."""
        return _KINDS.get(self, "confusion")


GAP_SLIPS = (Slip.MISSING, Slip.EXTRA)
"""Those that only a judge which knows about gaps can weigh."""
_KINDS = {
    Slip.ARTICLE: "article",
    Slip.NUMBER: "agreement",
    Slip.PREPOSITION: "preposition",
    Slip.DOUBLED: "repetition",
    Slip.INFLECTION: "inflection",
    Slip.MISSING: "missing",
    Slip.EXTRA: "extra",
    Slip.VERB_FORM: "inflection",
}
