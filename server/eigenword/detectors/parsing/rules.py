"""A grammar as the parser holds it. The values of all features are the bits of one integer, a mask."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

ANY = -1
"""The mask that allows every value."""
FRAGMENT = "Fragment"
"""A sentence is a row of these."""
START, END, WORD, IDIOM, PUNCTUATION = "Start", "End", "Word", "Idiom", "Punct"
DIGITS, ORDINAL, ABBREVIATION, PREFIX = "Digits", "Ordinal", "Abbr", "Prefix"
GIVEN = (START, END, WORD, IDIOM, PUNCTUATION, DIGITS, ORDINAL, ABBREVIATION, PREFIX, "Name", "Unknown")
"""The categories that tokens get from their shape and place, whatever the dictionary says."""
JOIN = "join"


class Symbol(NamedTuple):
    category: str
    """A word in quotes is a category of its own."""
    mask: int = ANY
    shared: int = 0
    """The features on which it must agree with the other symbols of its rule."""
    overridable: tuple[tuple[int, float], ...] = ()
    """The features that the rule names, each with the weight that it adds to overriding that feature."""
    is_strict: bool = False
    """Whether nothing in it may be overridden."""
    repeat: str = ""
    is_marked: bool = False


@dataclass(frozen=True, eq=False)
class Rule:
    mother: Symbol
    daughters: tuple[Symbol, ...]
    weight: float
    follower: str | None = None
    """What must come next, without being part of the phrase."""
    message: str = ""
    """An error rule has one. It is about the marked daughters."""
    repair: Symbol | str | None = None
    """`JOIN`, the words to write, or what the dictionary is to give in place of the marked word."""


class Phrase(NamedTuple):
    """How a feature that was overridden in a phrase is reported."""

    kind: str
    message: str


@dataclass
class Grammar:
    features: dict[str, int] = field(default_factory=dict)
    values: dict[str, int] = field(default_factory=dict)
    overrides: dict[tuple[int, int], float] = field(default_factory=dict)
    """The weight of writing one value for another."""
    categories: set[str] = field(default_factory=lambda: set(GIVEN))
    """Those of single words."""
    classes: dict[tuple[str, str], int] = field(default_factory=dict)
    """The values that a category and a lemma have beyond their tag."""
    class_features: dict[str, int] = field(default_factory=dict)
    """By category, the features that `classes` gives values of."""
    listed: dict[str, set[str]] = field(default_factory=dict)
    """The categories that the grammar itself gives a word."""
    phrases: dict[str, Phrase] = field(default_factory=dict)
    rules: list[Rule] = field(default_factory=list)

    def narrowed(self, values: int, mask: int = ANY) -> int:
        """`mask`, with each feature that has some of `values` held to those."""
        for feature in self.features.values():
            if feature & values:
                mask &= ~feature | values
        return mask

    def mask_of(self, values: Iterable[str]) -> int:
        return self.narrowed(sum({self.values.get(value, 0) for value in values}))

    def clashes(self, mask: int) -> list[int]:
        """The features that are left without a value."""
        return [feature for feature in self.features.values() if not mask & feature]
