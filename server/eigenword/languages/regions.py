"""What a speller asks about a language whose regions spell some words differently."""

from abc import ABC, abstractmethod


class RegionalSpelling(ABC):
    name: str
    """Such as "British English"."""

    @abstractmethod
    def respelt(self, word: str) -> str:
        """A folded word as this region spells it. The rules may overreach, so a dictionary should have the result."""
