"""One module for each `--format`, with `render(reports, tally)`, which yields the lines to print."""

from dataclasses import dataclass, field
from typing import TextIO

from eigenword.cli.terminal import complain
from eigenword.errors import EigenwordError
from eigenword.finding import Severity

FORMATS = ("text", "line", "json", "github", "sarif", "html")


@dataclass
class Tally:
    """Complete once the reports have been used up."""

    stream: TextIO
    files: int = 0
    findings: int = 0
    fixes: int = 0
    severities: set[Severity] = field(default_factory=set)
    errors: dict[str, None] = field(default_factory=dict)
    """The messages, in order."""

    def fail(self, error: EigenwordError) -> None:
        """A bad pack or a bad setting is met by every file, and is named once."""
        if (message := str(error)) not in self.errors:
            self.errors[message] = None
            complain(message)
