"""Every finding on a frozen copy of the project's own docs, comments and docstrings, which no model has learnt from.

The prose is edited, so nearly all are false alarms, and a change of model shows its new ones as a diff. Read it, then
accept it with --update-snapshots. The copy is never brought up to date: then the diff would not be the model's alone.
"""

import difflib
from pathlib import Path

import eigenword

FOLDER = Path(__file__).with_name("prose")
FAINT = (0.15, 0.05, 0.01, 0)
"""Well under the default threshold, to show a false alarm on its way. The first that gives enough findings is used."""
LEAST_FINDINGS = 10


def findings_from(threshold):
    lines = []
    for file in sorted(FOLDER.glob("*.md")):
        text = file.read_text("utf-8")
        for finding in eigenword.check(text, syntax="markdown", threshold=threshold):
            line = text.count("\n", 0, finding.start) + 1
            change = " ".join(f"{finding.text} -> {finding.replacements[0]}".split())
            lines.append(f"{file.name}:{line} {change} ({finding.severity})")
    return lines


def test_findings_on_our_own_prose(request):
    lines = next(lines for lines in map(findings_from, FAINT) if len(lines) >= LEAST_FINDINGS)
    snapshot = FOLDER / "findings.txt"
    if request.config.getoption("--update-snapshots"):
        snapshot.write_text("".join(line + "\n" for line in lines), "utf-8")
    diff = "\n".join(difflib.unified_diff(snapshot.read_text("utf-8").splitlines(), lines, n=0, lineterm=""))
    assert not diff, diff
