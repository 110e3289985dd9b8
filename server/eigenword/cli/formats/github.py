"""Workflow commands, which GitHub Actions turns into annotations."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from eigenword.cli.formats import Tally
from eigenword.cli.notebooks import naming_cells
from eigenword.cli.places import name_in_repository
from eigenword.cli.terminal import printable
from eigenword.display.report import Report
from eigenword.finding import percent

_LEVELS = {"error": "error", "warning": "warning", "information": "notice", "hint": "notice"}
_IN_MESSAGE = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_IN_PROPERTY = _IN_MESSAGE | str.maketrans({":": "%3A", ",": "%2C"})


def render(reports: Iterable[Report], tally: Tally) -> Iterator[str]:
    for report in naming_cells(reports):
        name = name_in_repository(report.name) or Path(report.name).as_posix()
        for finding in report.findings:
            line, column = report.position(finding.start)
            end_line, end_column = report.position(finding.end)
            # GitHub takes columns only for an annotation within one line.
            columns = {"col": column, "endColumn": end_column} if line == end_line else {}
            title = f"eigenword ({finding.kind}, {percent(finding.likelihood)})"
            properties = {"file": name, "line": line, "endLine": end_line, **columns}
            listed = ",".join(
                f"{key}={str(value).translate(_IN_PROPERTY)}" for key, value in {**properties, "title": title}.items()
            )
            message = f"{finding.message}\n{finding.environment.summary}".translate(_IN_MESSAGE)
            yield printable(f"::{_LEVELS[finding.severity]} {listed}::{message}")
