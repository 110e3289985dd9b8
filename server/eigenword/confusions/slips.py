"""The ways in which one thing comes to be written for another, and what is known of each."""

from collections.abc import Iterable, Mapping
from enum import Enum, IntEnum, auto
from functools import cache
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Floats, Ints


class Slip(IntEnum):
    """Packs store these numbers and names, so new members go at the end."""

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
    def key(self) -> str:
        """Its name in packs and recipes."""
        return self.name.lower()

    @property
    def traits(self) -> "Traits":
        return _TABLE[self]

    @property
    def kind(self) -> str:
        return _TABLE[self].kind


class Family(Enum):
    CHOICE = auto()
    """The wrong member of a small set."""
    ENDING = auto()
    TYPO = auto()
    """A slip of the hand."""
    SOUND = auto()
    RESPELLING = auto()
    """The same letters, with another apostrophe or space."""
    REPETITION = auto()
    GAP = auto()
    """A small word left out or left in. Only a calibrated judge can weigh one."""


class EditTag(IntEnum):
    """Columns of the edit tagger's odds against keeping a token. One for each word that may go before it follows."""

    REPLACE = 0
    RENUMBER = 1
    INFLECT = 2
    OTHER_PREPOSITION = 3
    DELETE = 4
    JOIN = 5


class Traits(NamedTuple):
    kind: str
    """What a finding calls it."""
    rule: str
    """The line that names it in a message, unless the language has a closer one."""
    family: Family
    tag: EditTag
    assumed_rate: float
    """How often a writer makes it, in a language that has no error corpus."""
    rivalry: float
    """How much the judges practise telling its two words apart."""
    tagger_share: float = 1
    """Scales its rate among the edit tagger's synthetic errors. Less than 1 for those that it learns at once."""


_TABLE = {
    Slip.LISTED: Traits("confusion", "The two are often confused.", Family.CHOICE, EditTag.REPLACE, 2e-3, 0.4),
    Slip.ARTICLE: Traits(
        "article",
        "Use “{meant}”, not “{typed}”, before the sound that follows.",
        Family.CHOICE,
        EditTag.REPLACE,
        2e-3,
        1.0,
        0.4,
    ),
    Slip.NUMBER: Traits(
        "agreement",
        "“{typed}” does not agree in number with the words that go with it.",
        Family.ENDING,
        EditTag.RENUMBER,
        1e-3,
        1.0,
    ),
    Slip.PREPOSITION: Traits(
        "preposition", "“{typed}” is an unusual preposition here.", Family.CHOICE, EditTag.OTHER_PREPOSITION, 5e-5, 0.06
    ),
    Slip.APOSTROPHE: Traits(
        "confusion",
        "An apostrophe marks a contraction or an owner, and nothing else.",
        Family.RESPELLING,
        EditTag.REPLACE,
        2e-3,
        1.0,
    ),
    Slip.HOMOPHONE: Traits("confusion", "They sound the same.", Family.SOUND, EditTag.REPLACE, 5e-4, 0.5),
    Slip.SWAP: Traits("confusion", "Two letters seem to be swapped.", Family.TYPO, EditTag.REPLACE, 2e-4, 0.04),
    Slip.NEIGHBOUR_KEY: Traits(
        "confusion", "They differ by neighbouring keys.", Family.TYPO, EditTag.REPLACE, 2e-5, 0.04
    ),
    Slip.OTHER_KEY: Traits("confusion", "They differ by one letter.", Family.TYPO, EditTag.REPLACE, 3e-6, 0.04),
    Slip.LETTER_DROPPED: Traits(
        "confusion", "A letter seems to be left out.", Family.TYPO, EditTag.REPLACE, 1e-4, 0.04
    ),
    Slip.LETTER_ADDED: Traits(
        "confusion", "There seems to be a letter too many.", Family.TYPO, EditTag.REPLACE, 3e-5, 0.04
    ),
    Slip.NEAR_SOUND: Traits("confusion", "They look and sound alike.", Family.SOUND, EditTag.REPLACE, 3e-6, 0.04),
    Slip.SPLIT: Traits("confusion", "In this sense it is one word.", Family.RESPELLING, EditTag.JOIN, 3e-4, 0.5),
    Slip.JOINED: Traits("confusion", "In this sense it is two words.", Family.RESPELLING, EditTag.REPLACE, 1e-4, 0.5),
    Slip.DOUBLED: Traits("repetition", "“{meant}” is doubled.", Family.REPETITION, EditTag.DELETE, 1e-4, 0.04, 0.2),
    Slip.INFLECTION: Traits(
        "inflection", "“{typed}” looks like the wrong form here.", Family.ENDING, EditTag.INFLECT, 3e-4, 0.25
    ),
    Slip.MISSING: Traits(
        "missing", "A word seems to be missing {side} “{typed}”.", Family.GAP, EditTag.REPLACE, 1e-3, 0.25
    ),
    Slip.EXTRA: Traits("extra", "“{typed}” seems to have a word too many.", Family.GAP, EditTag.DELETE, 1e-6, 0.25),
    Slip.VERB_FORM: Traits(
        "inflection", "“{typed}” looks like the wrong form of this verb.", Family.ENDING, EditTag.INFLECT, 1e-4, 0.15
    ),
    Slip.POSSESSIVE: Traits(
        "confusion",
        "A possessive takes an apostrophe, and a plural takes none.",
        Family.RESPELLING,
        EditTag.REPLACE,
        2e-3,
        0.6,
    ),
}
SLIP_NUMBERS = {slip.key: slip.value for slip in Slip}
TAG_OF_SLIP = np.array([slip.traits.tag for slip in Slip])


def is_in_family(slips: Ints, family: Family) -> Bools:
    return _members(family).take(slips)


@cache
def _members(family: Family) -> Bools:
    return np.array([slip.traits.family == family for slip in Slip])


def named_slips(keys: Iterable[str]) -> frozenset[Slip]:
    return frozenset(Slip[key.upper()] for key in keys)


def for_each_slip(values: Mapping[str, float], otherwise: float) -> Floats:
    """An array that slips index, from a table of their keys."""
    return np.array([values.get(slip.key, otherwise) for slip in Slip], np.float32)
