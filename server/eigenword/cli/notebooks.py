"""A notebook's findings. Programs get their places in the file, and people their places in the cells."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from eigenword.display.report import Report
from eigenword.finding import Finding
from eigenword.workspace.notebooks import in_cell


class NotebookReport(Report):
    def as_json(self, finding: Finding) -> dict[str, object]:
        place, _ = in_cell(self.source, finding)
        return super().as_json(finding) | {"cell": place.cell, "cell_line": place.line, "cell_column": place.column}


def by_cell(report: Report) -> list[Report]:
    """A report for each cell that has findings. Any other document is its own only cell."""
    if not isinstance(report, NotebookReport):
        return [report]
    placed = (in_cell(report.source, finding) for finding in report.findings)
    return [
        Report(f"{report.name}:cell {cell}", text, [finding for _, finding in some])
        for (cell, text), some in groupby(placed, lambda pair: (pair[0].cell, pair[0].text))
    ]


def naming_cells(reports: Iterable[Report]) -> Iterator[Report]:
    """For formats that point into the file: each message names its cell, and quotes the cell's text."""
    for report in reports:
        if isinstance(report, NotebookReport):
            report = replace(report, findings=[_naming_its_cell(report.source, each) for each in report.findings])
        yield report


def _naming_its_cell(source: str, finding: Finding) -> Finding:
    place, seen = in_cell(source, finding)
    environment = replace(finding.environment, text=seen.environment.text)
    return replace(finding, message=f"In cell {place.cell}: {finding.message}", environment=environment)
