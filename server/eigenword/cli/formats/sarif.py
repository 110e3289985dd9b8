"""SARIF 2.1.0, for code scanning services."""

import json
import os
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import quote

from eigenword.cli.formats import Tally
from eigenword.cli.terminal import printable
from eigenword.display.report import Report
from eigenword.finding import Finding

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "information": "note", "hint": "note"}
# In a message, braces would mark a placeholder and brackets a link.
_LITERAL = str.maketrans({"{": "{{", "}": "}}", "[": "\\[", "]": "\\]", "\\": "\\\\"})


def render(reports: Iterable[Report], tally: Tally) -> Iterator[str]:
    results = [_result(report, finding) for report in reports for finding in report.findings]
    rules = [
        {"id": kind, "shortDescription": {"text": f"A likely slip: {kind}"}}
        for kind in sorted({result["ruleId"] for result in results})
    ]
    notifications = [{"level": "error", "message": _message(error)} for error in tally.errors]
    log = {
        "tool": {"driver": {"name": "eigenword", "version": version("eigenword"), "rules": rules}},
        "invocations": [{"executionSuccessful": not tally.errors, "toolExecutionNotifications": notifications}],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": results,
    }
    yield json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [log]}, indent=2)


def _result(report: Report, finding: Finding) -> dict[str, Any]:
    artifact = {"artifactLocation": {"uri": _uri(Path(report.name))}}
    word = _region(report, finding.start, finding.end)
    around = _region(report, finding.environment.start, finding.environment.end)
    changes = [
        {**artifact, "replacements": [{"deletedRegion": word, "insertedContent": {"text": replacement}}]}
        for replacement in dict.fromkeys(finding.replacements)
    ]
    return {
        "ruleId": finding.kind,
        "level": _LEVELS[finding.severity],
        "rank": round(100 * finding.likelihood, 1),
        "message": _message(finding.message),
        "locations": [{"physicalLocation": {**artifact, "region": word}}],
        "relatedLocations": [
            {"physicalLocation": {**artifact, "region": around}, "message": _message(finding.environment.summary)}
        ],
        "fixes": [{"artifactChanges": [change]} for change in changes],
    }


def _region(report: Report, start: int, end: int) -> dict[str, int]:
    keys = ("startLine", "startColumn", "endLine", "endColumn")
    return dict(zip(keys, (*report.position(start), *report.position(end)), strict=True))


def _message(text: str) -> dict[str, str]:
    return {"text": printable(text).translate(_LITERAL)}


def _uri(path: Path) -> str:
    return path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))
