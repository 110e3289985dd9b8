"""One object for programs. It is all ASCII, so no control character reaches a terminal."""

import json
from collections.abc import Iterable, Iterator

from eigenword.cli.formats import Tally
from eigenword.display.report import Report


def render(reports: Iterable[Report], tally: Tally) -> Iterator[str]:
    findings = [report.as_json(finding) for report in reports for finding in report.findings]
    yield json.dumps({"findings": findings}, indent=2)
