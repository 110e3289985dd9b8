"""How a corpus uses capitals and stops, as the part `mechanics` stores it."""

import zlib
from bisect import bisect_left
from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Array
from eigenword.pack import pack_strings, unpack_strings
from eigenword.text.shapes import Shape
from eigenword.text.tokens import OPAQUE

PART, VERSION = "mechanics", 1
EDGE, NUMBER, IDENTIFIER, ANY_OTHER = "<boundary>", "<number>", "<identifier>", "<other>"
"""Neighbours that are no word: the sentence's edge, two shapes, and any that the table does not list."""
NEIGHBOUR_OF_SHAPE = {Shape.NUMBER: NUMBER, Shape.IDENTIFIER: IDENTIFIER, Shape.OPAQUE: OPAQUE}
_STEPS_IN_A_NAT = 8


class Fact(StrEnum):
    """A natural logarithm that is known of a folded word. Packs store the hashes of these values."""

    LEFT = "left"
    """How far a neighbour on its left moves the odds of its capital."""
    RIGHT = "right"
    SHARE = "share"
    """Its share of all tokens. Only words that are ordinarily in lower case have this and the next two."""
    OPENING_ODDS = "opening odds"
    """The odds that it has a capital when it opens a sentence, which "git" and "npm" seldom do."""
    OPENING_SHARE = "opening share"
    """The share of sentences that it opens."""
    GOES_ON = "goes on"
    """The share of the stops after it that lower case follows."""
    AFTER_PRONOUN = "after pronoun"
    """The share of its uses that follow the capitalised pronoun."""
    BEFORE_PRONOUN = "before pronoun"
    DOTTED_NAME = "dotted name"
    """The count of a token such as "time.Now", which is not folded."""


class Rival(NamedTuple):
    """Other ways to write a name, against its usual form."""

    log_odds: float
    """For the usual form."""
    dissent: float
    """The share of sources that prefer these."""


class Name(NamedTuple):
    """A word, or two, that the corpus writes with capitals in mid-sentence, always or in some contexts."""

    form: str
    sources: float
    everyday: float
    """The share of its uses in everyday prose that are in lower case: high for "rust", and 0 for "linux"."""
    lower: Rival
    miscased: Rival
    """Every form but the usual one and the one in all capitals."""
    counts: tuple[int, int, int]
    """Of the usual form, the one in lower case, and the one with a first capital only."""


class UsageTable:
    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._forms = unpack_strings(arrays["names"])
        self._odds, self._counts = arrays["name_odds"], arrays["name_counts"]  # [names, 6] and [names, 3]
        self._keys, self._values = arrays["keys"].astype(np.uint32).data, arrays["values"].data
        self.names = {form.lower(): number for number, form in enumerate(self._forms)}
        if not (len(self._forms) == len(self._odds) == len(self._counts) and len(self._keys) == len(self._values)):
            raise ValueError("the tables of capitals differ in length")

    def name(self, folded: str) -> Name | None:
        if (number := self.names.get(folded)) is None:
            return None
        sources, everyday, *odds = self._odds[number].tolist()
        counts = tuple(self._counts[number].tolist())
        return Name(self._forms[number], sources, everyday, Rival(*odds[:2]), Rival(*odds[2:]), counts)

    def get(self, fact: Fact, *words: str) -> float | None:
        at = bisect_left(self._keys, key := key_of(fact, *words))
        return self._values[at] / _STEPS_IN_A_NAT if at < len(self._keys) and self._keys[at] == key else None


def key_of(fact: Fact, *words: str) -> int:
    return zlib.crc32(" ".join((fact, *words)).encode(errors="replace"))


def stored(names: list[Name], facts: Mapping[int, float]) -> dict[str, Array]:
    """The arrays that `UsageTable` reads. `facts` are by `key_of`."""
    keys = sorted(facts)
    steps = np.array([facts[key] for key in keys]) * _STEPS_IN_A_NAT
    return {
        "names": pack_strings(name.form for name in names),
        "name_odds": np.array(
            [(each.sources, each.everyday, *each.lower, *each.miscased) for each in names], np.float16
        ),
        "name_counts": np.array([name.counts for name in names], np.uint32),
        "keys": np.array(keys, np.uint32),
        "values": np.clip(steps.round(), -127, 127).astype(np.int8),
    }
