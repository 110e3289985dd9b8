"""The public Python API, used as a program that was written against release 0.1.0 uses it."""

import dataclasses
import inspect
from pathlib import Path

import pytest

import eigenword

TEXT = "😀 The parcel came form the north."
LOADING = {"language": "en", "packs": (), "judge": None, "deep": False, "model": None}
CHECKING = {"syntax": "text", "threshold": 0.6, "kinds": None}


def test_the_names_are_these_and_no_others():
    assert sorted(eigenword.__all__) == ["Checker", "EigenwordError", "Environment", "Finding", "check"]
    assert all(getattr(eigenword, name) for name in eigenword.__all__)


@pytest.mark.parametrize(
    ("function", "defaults"),
    [
        (eigenword.check, LOADING | CHECKING),
        (eigenword.Checker, LOADING),
        (eigenword.Checker.check, CHECKING | {"progress": None}),
    ],
)
def test_the_arguments_keep_their_names_and_defaults(function, defaults):
    parameters = inspect.signature(function).parameters
    assert {name: parameters[name].default for name in defaults} == defaults
    assert {name for name, each in parameters.items() if each.default is each.empty} <= {"self", "text"}


def test_a_finding_indexes_the_string_that_was_checked():
    (finding,) = eigenword.check(TEXT)
    assert (finding.start, finding.end, finding.text, finding.kind) == (18, 22, "form", "confusion")
    assert isinstance(finding.replacements, tuple) and finding.replacements[0] == "from"
    assert 0.6 <= finding.likelihood <= 1 and finding.severity in ("error", "warning", "information")
    assert "from" in finding.message
    around = finding.environment
    assert (
        around.start <= finding.start and finding.end <= around.end and TEXT[around.start : around.end] == around.text
    )
    assert around.text in around.summary and isinstance(around.pattern, str) and isinstance(around.counts, tuple)


def test_findings_are_values_that_a_program_can_build():
    environment = eigenword.Environment(0, 9, "came form", "came _", (("from", 9), ("form", 0)))
    finding = eigenword.Finding(5, 9, "form", ("from",), 0.8, "confusion", "Did you mean “from”?", environment)
    assert (finding.severity, environment.counts[0]) == ("warning", ("from", 9))
    assert "came _" in environment.summary and eigenword.Environment(0, 4, "form").counts == ()
    assert len({finding, dataclasses.replace(finding)}) == 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        finding.text = "from"


def test_a_checker_takes_every_option():
    checker, shares = eigenword.Checker(packs=iter([str(Path(__file__).with_name("stored") / "pack")])), []
    text = f"`came form the`\n\n{TEXT} We went to the the market.\n\nYou must florp the disk first.\n"
    found = checker.check(text, syntax="markdown", threshold=0.5, kinds={"confusion"}, progress=shares.append)
    assert [each.text for each in found] == ["form", "florp"]
    assert shares[-1] == 1


@pytest.mark.parametrize(
    "option",
    [{"language": "xx"}, {"packs": ["nowhere"]}, {"judge": "x"}, {"syntax": "x"}, {"threshold": 2}, {"kinds": ["x"]}],
)
def test_a_bad_argument_raises_the_one_exception_in_one_line(option):
    with pytest.raises(eigenword.EigenwordError, match=r"\A[^\n]+\Z"):
        eigenword.check(TEXT, **option)
