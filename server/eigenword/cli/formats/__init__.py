"""One module for each `--format`, with `render(reports, tally)`, which yields the lines to print."""

from dataclasses import dataclass, field
from typing import TextIO

FORMATS = ("text", "line", "json", "github", "sarif", "html")


@dataclass
class Tally:
    """Complete once the reports have been used up."""

    stream: TextIO
    files: int = 0
    findings: int = 0
    fixes: int = 0
    errors: dict[str, None] = field(default_factory=dict)
    """The messages, in order."""
