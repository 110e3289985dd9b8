"""One line for each finding, in the form that editors read from compilers."""

from collections.abc import Iterable, Iterator

from eigenword.cli.formats import Tally
from eigenword.cli.notebooks import naming_cells
from eigenword.cli.terminal import printable
from eigenword.display.report import Report
from eigenword.finding import percent


def render(reports: Iterable[Report], tally: Tally) -> Iterator[str]:
    for report in naming_cells(reports):
        for finding in report.findings:
            line, column = report.position(finding.start)
            details = f"{finding.severity}: {finding.message} [{finding.kind}, {percent(finding.likelihood)}]"
            yield printable(f"{report.name}:{line}:{column}: {details}")
