"""What a check returns."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "information", "hint"]

DEFAULT_THRESHOLD = 0.6
VERY_LIKELY = 0.9
"""From here up a finding is an error, and is mended without asking by `--fix` and "fix all"."""
_SEVERITIES: tuple[tuple[float, Severity], ...] = ((VERY_LIKELY, "error"), (0.75, "warning"), (0.4, "information"))

KINDS = (
    "confusion",
    "article",
    "agreement",
    "preposition",
    "inflection",
    "repetition",
    "grammar",
    "compound",
    "spelling",
)


@dataclass(frozen=True, slots=True)
class Environment:
    """The stretch of text that decided a finding, the flagged word included."""

    start: int
    end: int
    text: str
    pattern: str = ""
    """The surroundings that `counts` were taken in, with `_` for the word."""
    counts: tuple[tuple[str, int], ...] = ()
    """How often the corpus has each rival word there. Empty where no differential grammar has counted them."""

    @property
    def summary(self) -> str:
        """One line of plain text that gives the environment and its counts."""
        decided = f"Decided by “{' '.join(self.text.split())}”."
        counts = ", ".join(f"{word} {count:,}" for word, count in self.counts)
        return f"{decided} Counts in “{self.pattern}”: {counts}." if counts else decided


@dataclass(frozen=True, slots=True)
class Finding:
    """A likely slip. `start` and `end` index the string that was checked."""

    start: int
    end: int
    text: str
    replacements: tuple[str, ...]
    """Best first, with the capitals and the apostrophes of the text."""
    likelihood: float
    kind: str
    message: str
    environment: Environment

    @property
    def severity(self) -> Severity:
        return next((severity for least, severity in _SEVERITIES if self.likelihood >= least), "hint")
