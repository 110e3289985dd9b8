"""What a check returns."""

from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "information", "hint"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "information", "hint")

DEFAULT_THRESHOLD = 0.6
VERY_LIKELY = 0.9
"""From here up a finding is an error."""
_LEAST_LIKELIHOODS = (VERY_LIKELY, 0.75, 0.4)
"""Of each severity but the last."""

KINDS = (
    "confusion",
    "article",
    "agreement",
    "preposition",
    "inflection",
    "repetition",
    "missing",
    "extra",
    "grammar",
    "compound",
    "spelling",
    "capital",
    "punctuation",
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
    """How often the corpus has the replacement there, and the typed word. Empty unless they speak for the finding."""
    evidence: str = ""
    """The counts as a sentence for a writer."""

    @property
    def decided_by(self) -> str:
        return f"Decided by “{' '.join(self.text.split())}”."

    @property
    def summary(self) -> str:
        """One line of plain text that gives the environment and its counts, bare if a caller gave no `evidence`."""
        counts = ", ".join(f"{word} {count:,}" for word, count in self.counts)
        evidence = self.evidence or (counts and f"Counts in “{self.pattern}”: {counts}.")
        return f"{self.decided_by} {evidence}".rstrip()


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
    safe: bool = False
    """Whether an unattended fix, such as `--fix`, may apply the first replacement."""
    meanings: tuple[tuple[str, str], ...] = ()
    """Each word with a line on what it means, the replacements first, where the pack explains their set."""
    max_severity: Severity = "error"
    """A project's cap on `severity`."""

    @property
    def severity(self) -> Severity:
        rank = sum(self.likelihood < least for least in _LEAST_LIKELIHOODS)
        return SEVERITIES[max(rank, SEVERITIES.index(self.max_severity))]


def percent(likelihood: float) -> str:
    """Rounded down, so that it agrees with the severity, and never certain."""
    return f"{min(99, int(likelihood * 100 + 1e-9))}%"
