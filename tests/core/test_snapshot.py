"""Every doubt about some clean prose, so that a new false alarm shows as a diff. See --update-snapshots."""

from pathlib import Path

import eigenword

FOLDER = Path(__file__).with_name("prose")
FAINT = 0.15
"""Well under the default threshold, to show a false alarm while it is still on its way."""


def test_findings_on_clean_prose(request):
    lines = []
    for file in sorted(FOLDER.glob("*.md")):
        text = file.read_text("utf-8")
        for finding in eigenword.check(text, syntax="markdown", threshold=FAINT):
            line = text.count("\n", 0, finding.start) + 1
            lines.append(f"{file.name}:{line} {finding.text} -> {finding.replacements[0]} ({finding.severity})")
    snapshot = FOLDER / "findings.txt"
    if request.config.getoption("--update-snapshots"):
        snapshot.write_text("".join(line + "\n" for line in lines), "utf-8")
    assert lines == snapshot.read_text("utf-8").splitlines()
