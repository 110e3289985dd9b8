"""What the compiler of a dictionary asks about a language whose words carry grammatical tags."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence

Inflected = Sequence[tuple[str, str]]
"""The forms of one word with a tag for each, its lemma first."""

NAME, UNKNOWN = "Name", "Unknown"
"""The categories of proper names, and of words of which only the spelling is known."""


def tag_of(category: str, *values: str) -> str:
    """A tag is a category and the values of its features. A feature that it leaves out may have any value."""
    return " ".join((category, *sorted(set(values))))


def category_of(tag: str) -> str:
    return tag.partition(" ")[0]


class Morphology(ABC):
    @abstractmethod
    def lexicon_tags(self, part_of_speech: str, features: str) -> Iterable[tuple[str, str]]:
        """The tags for a row of the lexicon, each after a key that keeps words with the same lemma apart."""

    @abstractmethod
    def treebank_tag(self, part_of_speech: str, features: str) -> str | None:
        """The tag for the UPOS and FEATS columns of a treebank."""

    @abstractmethod
    def derived_forms(self, listed: Inflected, counts: Mapping[str, int]) -> Inflected:
        """The listed forms of a word, and those that follow from them by rule. `counts` are the corpus's."""
