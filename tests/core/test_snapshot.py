"""Every finding on a frozen copy of the project's own docs, comments and docstrings, which no model has learnt from.

The prose is edited, so nearly all are false alarms, and a change of model shows its new ones as a diff. Read it, then
accept it with --update-snapshots. The copy is never brought up to date: then the diff would not be the model's alone.
"""

import difflib
from pathlib import Path

import eigenword

FOLDER = Path(__file__).with_name("prose")
FAINT = 0.15
"""Well under the default threshold, to show a false alarm while it is still on its way."""
LEAST_FINDINGS = 10


def test_findings_on_our_own_prose(request):
    lines = []
    for file in sorted(FOLDER.glob("*.md")):
        text = file.read_text("utf-8")
        for finding in eigenword.check(text, syntax="markdown", threshold=FAINT):
            line = text.count("\n", 0, finding.start) + 1
            change = " ".join(f"{finding.text} -> {finding.replacements[0]}".split())
            lines.append(f"{file.name}:{line} {change} ({finding.severity})")
    assert len(lines) >= LEAST_FINDINGS, "a snapshot of so few findings guards nothing; lower FAINT"
    snapshot = FOLDER / "findings.txt"
    if request.config.getoption("--update-snapshots"):
        snapshot.write_text("".join(line + "\n" for line in lines), "utf-8")
    diff = "\n".join(difflib.unified_diff(snapshot.read_text("utf-8").splitlines(), lines, n=0, lineterm=""))
    assert not diff, diff
