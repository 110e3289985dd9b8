"""Doubts about the tokens of a sentence, before they are placed in a document and become findings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from eigenword.judges.protocol import Counts

LEAST_LIKELIHOOD = 0.01
"""Doubts fainter than this are dropped, whatever the threshold."""

Sentence = tuple[str, ...]
"""Tokens as written."""


class Grounds(NamedTuple):
    """The range of tokens that decided a suspect."""

    start: int
    end: int
    counts: Counts | None = None
    message: str = ""
    """Says what is wrong and names the replacement. Without one, the message is made from the kind."""


@dataclass(slots=True, eq=False)
class Suspect:
    """Tokens `start` to `end` of a sentence, and the folded words that they may have been meant as."""

    sentence: Sentence
    start: int
    end: int
    replacements: tuple[str, ...]
    likelihood: float
    kind: str
    examiner: "Examiner"
    grounds: Grounds | None = None


class Examiner(Protocol):
    """A source of suspects. What it says of a sentence depends on that sentence alone, so it can be cached."""

    def examine(self, sentences: Sequence[Sentence]) -> list[list[Suspect]]: ...

    def ground(self, suspects: Sequence[Suspect]) -> list[Grounds]:
        """Asked only about suspects that are to be reported and have no grounds yet, since finding them is dear."""
        ...
