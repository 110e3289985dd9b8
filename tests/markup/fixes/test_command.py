"""Model-written documents that a careless fix would damage, each with the texts that may result.

"unattended" has those that `--fix` may leave, and "suggested" those that each finding's first replacement may give.
"""

import json
import subprocess
import sys
from pathlib import Path

import pytest

CASES = [json.loads(line) for line in Path(__file__).with_name("cases.jsonl").read_text("utf-8").splitlines()]


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """The findings, and then the folder as `--fix` leaves it."""
    folder = tmp_path_factory.mktemp("fixes")
    for case in CASES:
        (folder / case["name"]).write_bytes(case["text"].encode())
    command = [sys.executable, "-m", "eigenword", "check", "--format", "json", *(case["name"] for case in CASES)]
    checked, fixed = (
        subprocess.run(command + flags, cwd=folder, capture_output=True, timeout=300) for flags in ([], ["--fix"])
    )
    assert (checked.returncode, fixed.returncode) == (1, 1), fixed.stderr
    return json.loads(checked.stdout)["findings"], folder


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_fix_leaves_the_document_sound(case, results):
    findings, folder = results
    own, text = [finding for finding in findings if finding["path"] == case["name"]], case["text"]
    assert own
    if "unattended" in case:
        assert (folder / case["name"]).read_bytes().decode() in case["unattended"]
    else:
        for finding in reversed(own):
            text = text[: finding["start"]] + finding["replacements"][0] + text[finding["end"] :]
        assert text in case["suggested"]
