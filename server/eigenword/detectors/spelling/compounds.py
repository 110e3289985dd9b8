"""Words that are in no dictionary because the writer has just made them from others."""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import Any, NamedTuple

from eigenword.detectors.spelling.dictionary import Form
from eigenword.text.morphology import NAME, category_of

LONGEST_WORD = 60
# These were set by hand.
_SHORTEST_PART = 3
_TELLING_PART = 4
"""A typing error seldom makes parts of so many letters by chance."""
_COMMON_HEAD = 100
"""With so many uses, even a shorter last part is believed."""
_MOST_MODIFIERS = 3


class Compound(NamedTuple):
    modifier: str
    """All but the last part, linking letters included."""
    heads: tuple[Form, ...]
    """The readings of the last part, from which the whole takes its grammar."""
    is_plain: bool
    """Whether the parts are long and usual enough that a typing error would hardly make them by chance."""


class Compounds:
    def __init__(
        self, readings: Callable[[str], Collection[Form]], modifiers: Collection[str], settings: Mapping[str, Any]
    ) -> None:
        """`modifiers` are the first parts that the dictionary's own compounds have, with their linking letters."""
        self._readings = readings
        self.usual = frozenset(modifiers) | frozenset(settings.get("prefixes", ()))
        self.links: list[str] = settings.get("links", [])
        self._heads = frozenset(settings["heads"])
        self._firsts = frozenset(settings.get("firsts", ()))

    def analyse(self, word: str) -> Compound | None:
        """The most plausible way to take a word apart."""
        return max(self.analyses(word), key=_plausibility, default=None)

    def analyses(self, word: str) -> Iterator[Compound]:
        for cut in range(1, len(word) - 1 if len(word) <= LONGEST_WORD else 0):
            modifier, head = word[:cut], word[cut:]
            heads = tuple(form for form in self._readings(head) if self._can_end(form, modifier))
            if heads and (quality := self._quality(modifier, _MOST_MODIFIERS)):
                yield Compound(modifier, heads, quality == 2 and min(cut, len(head)) >= _TELLING_PART)

    def is_modifier(self, start: str) -> bool:
        return self._quality(start, 1) > 0

    def relinked(self, compound: Compound) -> str | None:
        """The compound with the linking letter that its first part always takes, where it was written without."""
        if compound.modifier not in self.usual:
            for link in self.links:
                if compound.modifier + link in self.usual:
                    return compound.modifier + link + compound.heads[0].word
        return None

    def _can_end(self, form: Form, modifier: str) -> bool:
        is_short = len(form.word) < _SHORTEST_PART or (len(modifier) < _SHORTEST_PART and len(form.word) < 5)
        is_common = form.uses >= _COMMON_HEAD and len(modifier) > _TELLING_PART
        return category_of(form.tag) in self._heads and (is_common or not is_short)

    def _quality(self, modifier: str, parts: int) -> int:
        """2 if it is made of usual first parts, 1 if of words that could be such, and else 0."""
        if modifier in self.usual:
            return 2
        bases = [modifier] + [modifier.removesuffix(link) for link in self.links if modifier.endswith(link)]
        best = int(any(self._can_begin(base) for base in bases))
        for cut in range(_SHORTEST_PART, len(modifier) - _SHORTEST_PART + 1 if parts > 1 else 0):
            if best < 2 and modifier[:cut] in self.usual:
                best = max(best, self._quality(modifier[cut:], parts - 1))
        return best

    def _can_begin(self, word: str) -> bool:
        return len(word) >= _SHORTEST_PART and any(
            (len(word) > _TELLING_PART or category_of(form.tag) != NAME)
            and any(set(first.split()) <= set(form.tag.split()) for first in self._firsts)
            for form in self._readings(word)
        )


def _plausibility(compound: Compound) -> tuple[bool, bool, int]:
    return compound.is_plain, any(form.uses for form in compound.heads), -len(compound.modifier)
