"""Likely slips among the tokens of a sentence, before they are placed in a document and become findings."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from eigenword.confusions.candidates import Candidate
from eigenword.confusions.edit import Edit
from eigenword.judges.protocol import Counts

LEAST_LIKELIHOOD = 0.01
"""Detections fainter than this are dropped, whatever the threshold."""

Sentence = tuple[str, ...]
"""Tokens as written."""


class TokenEnvironment(NamedTuple):
    """The range of tokens that decided a detection."""

    start: int
    end: int
    counts: Counts | None = None
    message: str = ""
    """Says what is wrong and names the replacement. Without one, the message is made from the rule or the kind."""
    subject: str | None = None
    """That of a verb which does not agree, as written, where it is known."""
    rule: str = ""
    """Names the rule that is broken, as a template of `engine.messages`."""
    evidence: str = ""
    """A sentence that says what went wrong, to show in place of counts."""


@dataclass(slots=True, eq=False)
class Detection:
    """A likely slip in tokens `start` to `end` of a sentence. The range is empty where something is missing."""

    sentence: Sentence
    start: int
    end: int
    edits: tuple[Edit, ...]
    """Its corrections, best first. The first is of that range. Another is offered only if the underline holds it."""
    likelihood: float
    kind: str
    detector: "Detector | None"
    """None once the detection has left the process that made it."""
    environment: TokenEnvironment | None = None
    candidate: Candidate | None = None
    """What a judge weighed, for the first edit."""
    safe_from: float = math.inf
    """The likelihood from which the first edit may be applied without asking."""
    depends_on_code: bool = False
    """It holds only if the code behind the next token bears it out."""
    takes_space: bool = False
    """The space before its first token is part of what is wrong."""

    def span_in(self, spans: Sequence[tuple[int, int]], tokens: range | None = None) -> tuple[int, int]:
        """The characters of its tokens, or of `tokens` that hold them, given the span of each in the sentence."""
        tokens = tokens or range(self.start, self.end)
        return spans[tokens.start - 1][1] if self.takes_space else spans[tokens.start][0], spans[tokens.stop - 1][1]


def with_bias(likelihood: float, bias: float) -> float:
    """The likelihood after `bias` is added to its log odds."""
    shifted = likelihood * math.exp(bias)
    return shifted / (shifted + 1 - likelihood)


class Detector(Protocol):
    """A source of detections. What it says of a sentence depends on that sentence alone, so it can be cached."""

    def detect(self, sentences: Sequence[Sentence]) -> list[list[Detection]]: ...

    def find_environments(self, detections: Sequence[Detection]) -> list[TokenEnvironment]:
        """Finding one is dear, so this is asked only about detections that are to be reported and lack one."""
        ...
