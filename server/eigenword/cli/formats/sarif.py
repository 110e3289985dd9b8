"""SARIF 2.1.0, for code scanning services."""

import hashlib
import json
import os
from collections import Counter
from collections.abc import Iterable, Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import quote

from eigenword.cli.formats import Tally
from eigenword.cli.notebooks import naming_cells
from eigenword.cli.places import name_in_repository
from eigenword.cli.terminal import printable
from eigenword.display.report import Report
from eigenword.finding import Finding
from eigenword.workspace.surroundings import Surroundings, fold

_SCHEMA = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
_LEVELS = {"error": "error", "warning": "warning", "information": "note", "hint": "note"}
_DESCRIPTIONS = {
    "confusion": "A real word stands where one that looks or sounds like it was meant, such as “form” for “from”.",
    "article": "The article does not suit the sound that follows it, as in “an house”.",
    "agreement": "Two words that should agree do not, as in “the tests passes”.",
    "preposition": "The words around this preposition usually take another, as in “depends of”.",
    "inflection": "The word is the right one in the wrong form, as in “has went”.",
    "repetition": "A word is written twice, as in “the the”.",
    "missing": "A small word seems to be left out, as in “it would nice”.",
    "extra": "A small word seems to be left in, as in “the your file”.",
    "grammar": "The sentence parses only if this word is changed.",
    "compound": "Words that are written as one stand apart here, or the other way round.",
    "spelling": "The word is misspelt, or is not in the dictionary.",
    "capital": "A capital is missing or out of place, as in “on monday” or “Github”.",
    "punctuation": "A mark is doubled, or has a space on the wrong side, as in “yes ,no”.",
}
_HELP = (
    "If the text is right as it is, run `eigenword ignore FILE:LINE:COLUMN` and commit `.eigenword-ignore.toml`, "
    "or put a comment with `eigenword: off-line` on the line."
)
# In a message, braces would mark a placeholder and brackets a link.
_LITERAL = str.maketrans({"{": "{{", "}": "}}", "[": "\\[", "]": "\\]", "\\": "\\\\"})


def render(reports: Iterable[Report], tally: Tally) -> Iterator[str]:
    results = [result for report in naming_cells(reports) for result in _results(report)]
    rules = [_rule(kind) for kind in sorted({result["ruleId"] for result in results})]
    notifications = [{"level": "error", "message": _message(error)} for error in tally.errors]
    log = {
        "tool": {"driver": {"name": "eigenword", "version": version("eigenword"), "rules": rules}},
        "invocations": [{"executionSuccessful": not tally.errors, "toolExecutionNotifications": notifications}],
        "columnKind": "unicodeCodePoints",
        "newlineSequences": ["\r\n", "\n", "\r"],
        "results": results,
    }
    yield json.dumps({"$schema": _SCHEMA, "version": "2.1.0", "runs": [log]}, indent=2)


def _rule(kind: str) -> dict[str, Any]:
    return {
        "id": kind,
        "shortDescription": {"text": f"A likely slip: {kind}"},
        "fullDescription": {"text": _DESCRIPTIONS[kind]},
        "help": {
            "text": f"{_DESCRIPTIONS[kind]} {_HELP}".replace("`", ""),
            "markdown": f"{_DESCRIPTIONS[kind]} {_HELP}",
        },
    }


def _results(report: Report) -> Iterator[dict[str, Any]]:
    """A fingerprint rests on the finding's own sentence, so an alert that was dismissed stays so when lines move."""
    artifact = {"artifactLocation": _location(report.name)}
    seen: Counter[str] = Counter()
    for finding in report.findings:
        around = Surroundings.of(report.source, finding.start, finding.end)
        words = json.dumps([artifact, around.before, fold(finding.text), around.after])
        digest = hashlib.sha256(words.encode()).hexdigest()[:16]
        seen[digest] += 1
        fingerprints = {"partialFingerprints": {"surroundings/v1": f"{digest}:{seen[digest]}"}}
        yield _result(report, finding, artifact) | fingerprints


def _result(report: Report, finding: Finding, artifact: dict[str, Any]) -> dict[str, Any]:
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


def _location(name: str) -> dict[str, str]:
    if from_top := name_in_repository(name):
        return {"uri": quote(os.fsencode(from_top)), "uriBaseId": "%SRCROOT%"}
    path = Path(name)
    return {"uri": path.as_uri() if path.is_absolute() else quote(os.fsencode(path.as_posix()))}
