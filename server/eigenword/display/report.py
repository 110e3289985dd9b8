"""A document's findings, placed on its lines."""

import re
from bisect import bisect_right
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from eigenword.finding import Finding

_LINE_END = re.compile(r"\r\n?|\n")


@dataclass(frozen=True)
class Report:
    name: str
    source: str
    findings: Sequence[Finding]

    def position(self, offset: int) -> tuple[int, int]:
        """The line and the column, both from 1. Columns count code points."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def line_span(self, line: int) -> tuple[int, int]:
        """Without the line's end."""
        start = self._line_starts[line - 1]
        if line == len(self._line_starts):
            return start, len(self.source)
        end = self._line_starts[line]
        return start, end - (2 if self.source.endswith("\r\n", start, end) else 1)

    def as_json(self, finding: Finding) -> dict[str, object]:
        """These fields are a public interface."""
        line, column = self.position(finding.start)
        environment = finding.environment
        return {
            "path": self.name,
            "start": finding.start,
            "end": finding.end,
            "line": line,
            "column": column,
            "text": finding.text,
            "replacements": list(finding.replacements),
            "likelihood": finding.likelihood,
            "severity": finding.severity,
            "kind": finding.kind,
            "message": finding.message,
            "environment": {"start": environment.start, "end": environment.end, "text": environment.text},
            "safe": finding.safe,
            "evidence": environment.evidence,
            "meanings": [{"word": word, "meaning": meaning} for word, meaning in finding.meanings],
        }

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in _LINE_END.finditer(self.source))]
