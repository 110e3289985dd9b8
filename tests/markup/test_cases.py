"""Model-written documents, each after a kind of fault that users of other checkers have reported."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

CASES = [json.loads(line) for line in Path(__file__).with_name("cases.jsonl").read_text("utf-8").splitlines()]


@pytest.fixture(scope="module")
def findings(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    for case in CASES:
        (folder / case["name"]).write_bytes(case["text"].encode())
    command = [sys.executable, "-m", "eigenword", "check", "--format", "json", *(case["name"] for case in CASES)]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)
    assert done.returncode == 1, done.stderr
    return json.loads(done.stdout)["findings"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_findings_are_the_expected_ones(case, findings):
    text = case["text"].removeprefix("\ufeff")
    own = [finding for finding in findings if finding["path"] == case["name"]]
    assert [[text[each["start"] : each["end"]], each["replacements"][0]] for each in own] == case["findings"]
