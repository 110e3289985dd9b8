import json
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

from eigenword.engine.engine import load_packs
from eigenword.evaluation.cases import Case, proofread_case
from eigenword.evaluation.chart import line_chart
from eigenword.evaluation.figures import Evaluation, Figures
from eigenword.evaluation.outcomes import Outcome, compare
from eigenword.evaluation.sorting import Sorter
from eigenword.evaluation.spoiling import cohorts_of_sets, spoilt
from eigenword.finding import Environment, Finding
from eigenword.training.data.marked import Mark

SVG = "{http://www.w3.org/2000/svg}"
RAW = "The parcel came form the north. It is faster then before.\n\nWe bought a red car.\n"
PROOFREAD = "The parcel came from the north. It is faster than\nbefore.\n\nWe bought a blue car.\n"


def run(folder, *arguments):
    command = [sys.executable, "-m", "eigenword", "evaluate", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)


def report(folder, *arguments):
    done = run(folder, *arguments, "--format", "json")
    assert (done.returncode, done.stderr) == (0, "")
    return json.loads(done.stdout)


def row(text, typed=None, meant=None):
    edits = [{"start": text.index(typed), "end": text.index(typed) + len(typed), "fix": [meant]}] if typed else []
    return json.dumps({"text": text, "edits": edits}) + "\n"


def finding(text, typed, *replacements):
    start = text.index(typed)
    return Finding(start, start + len(typed), typed, replacements, 0.9, "confusion", "", Environment(0, 0, ""))


@pytest.fixture(scope="module")
def sorter():
    return Sorter(load_packs("en", [], None), [("their", "there", "they're")])


def test_marked_errors_are_scored_by_kind_and_by_set_and_drawn(tmp_path):
    (tmp_path / "marked.jsonl").write_text(
        row("The parcel came form the north.", "form", "from")
        + row("It is faster then before.", "then", "than")
        + row("We bought a red car.", "red", "blue")
        + row("It has it's own queue.")
    )
    found = report(tmp_path, "marked.jsonl", "--plot", "curve.svg")
    assert found["words"] == 21
    assert found["kinds"]["all"] == Figures(3, 2, 1, 0.667, 0.667, 0.667, 4761.9, 2, 0, 0)._asdict()
    assert (found["kinds"]["confusion"]["recall"], found["kinds"]["other"]["recall"]) == (1, 0)
    assert [figures["hit"] for name, figures in found["sets"].items() if "form" in name] == [1]
    assert len(ElementTree.parse(tmp_path / "curve.svg").findall(f"{SVG}polyline")) == 2


def test_a_proofread_copy_shows_the_errors(tmp_path):
    (tmp_path / "raw.md").write_text(RAW)
    (tmp_path / "proofread.md").write_text(PROOFREAD)
    lines = run(tmp_path, "raw.md", "--proofread", "proofread.md").stdout.splitlines()
    (total,) = (line.split() for line in lines if line.startswith("all "))
    assert total == ["all", "3", "2", "0", "0.667", "1.000", "0.909", "0.0", "2", "0", "0"]


def test_errors_of_the_named_sets_are_put_into_clean_text(tmp_path):
    (tmp_path / "clean.md").write_text("".join(f"Parcel {n} came from the north.\n\n" for n in range(60)))
    (tmp_path / "sets.txt").write_text("from form\n")
    found = report(tmp_path, "clean.md", "--sets", "sets.txt")
    assert list(found["sets"]) == ["from/form"]
    assert [found["kinds"]["all"][key] for key in ("errors", "hit", "false_alarms")] == [5, 5, 0]


@pytest.mark.parametrize(
    ("content", "arguments", "message"),
    [
        (row("Fine.") + "{", [], "bad.jsonl:2: not JSON"),
        ("[]", [], 'bad.jsonl:1: a row needs a "text"'),
        ('{"text": "a", "edits": [{"start": 0, "end": 9, "fix": ["b"]}]}', [], "bad.jsonl:1: an edit needs"),
        ("", [], "bad.jsonl: there is no prose"),
        ("", ["absent.jsonl"], "absent.jsonl: No such file"),
        ("", ["--plot", "curve.png"], "curve.png: the plot is drawn as SVG"),
    ],
)
def test_bad_input_gets_one_line(tmp_path, content, arguments, message):
    (tmp_path / "bad.jsonl").write_text(content)
    done = run(tmp_path, "bad.jsonl", *arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
    assert message in done.stderr


def test_only_changes_to_the_prose_are_errors(tmp_path):
    raw = "It's *very* good to to go. Use `this` form here.\n\nShe went home. And left.\n"
    (tmp_path / "raw.md").write_text(raw)
    (tmp_path / "new.md").write_text("It’s very good to go.\nUse `that` from here.\n\nShe then went home. And left.\n")
    marks = proofread_case(tmp_path / "raw.md", tmp_path / "new.md").marks
    assert [(raw[start:end], fix.strip()) for start, end, (fix,) in marks] == [
        ("to", ""),
        ("form", "from"),
        ("", "then"),
    ]


def test_mending_the_errors_that_were_put_in_gives_the_text_back():
    text = "Their dog came from `from` the 😀 park, and it may be lost.\r\n\r\n" * 200
    for cohorts in load_packs("en", [], None)[0].cohorts, cohorts_of_sets([("their", "there")]):
        case = spoilt(Case(text, "markdown"), cohorts, np.random.default_rng(0))
        mended = case.text
        for start, end, (fix,) in reversed(case.marks):
            assert mended[start:end] != fix
            mended = mended[:start] + fix + mended[end:]
        assert len(case.marks) > 20
        assert (mended, case.text.count("`from`")) == (text, 200)
    assert "There dog" in case.text


@pytest.mark.parametrize(("replacements", "adequacy"), [(["from"], "hit"), (["for", "from"], "miss"), ([], "none")])
def test_adequacy_is_that_of_the_first_suggestion(sorter, replacements, adequacy):
    text = "It came form here."
    outcomes = compare(Case(text, "text", [Mark(8, 12, ("from",))]), [finding(text, "form", *replacements)], sorter)
    assert list(outcomes) == [Outcome("confusion", "form/from", True, 0.9, adequacy)]


def test_a_fix_is_a_hit_whichever_span_was_marked(sorter):
    text = "Go to the the shop."
    outcomes = compare(Case(text, "text", [Mark(10, 14, ("",))]), [finding(text, "the the", "the")], sorter)
    assert list(outcomes) == [Outcome("repetition", None, True, 0.9, "hit")]


@pytest.mark.parametrize(
    ("typed", "meant", "sorted_as"),
    [
        ("there", "their", ("confusion", "their/there/they're")),
        ("a", "an", ("article", "a/an")),
        ("quokka", "quokkas", ("agreement", "quokka/quokkas")),
        ("in", "on", ("preposition", "in/on")),
        ("recieeve", "receive", ("spelling", None)),
        ("big", "large", ("other", None)),
        (",", ";", ("other", None)),
    ],
)
def test_edits_are_sorted(sorter, typed, meant, sorted_as):
    assert sorter.sort(f"We saw {typed} today.", 7, 7 + len(typed), meant) == sorted_as


def test_figures_follow_the_threshold_and_bands_hold_every_flag():
    errors = [Outcome("article", None, True, likelihood, "hit") for likelihood in (1.0, 0.8, 0.3, None)]
    evaluation = Evaluation([*errors, Outcome("article", None, False, 0.8)], 1000, 0.6)
    assert evaluation.by_kind()["article"] == Figures(4, 2, 1, 0.5, 0.667, 0.625, 100, 2, 0, 0)
    assert [evaluation.curves()["all"][threshold].recall for threshold in (0.1, 0.6, 0.9)] == [0.75, 0.5, 0.25]
    assert [band[2:] for band in evaluation.calibration()] == [(1, 0.3, 1), (2, 0.8, 0.5), (1, 1, 1)]


def test_a_chart_keeps_names_as_text_and_puts_high_values_at_the_top():
    chart = ElementTree.fromstring(line_chart({"<b>&": [(0, 0), (1, 1)]}, title="<t>", x_label="x", y_label="y"))
    assert {"<b>&", "<t>"} <= {text.text for text in chart.iter(f"{SVG}text")}
    low, high = ([float(circle.get(key)) for key in ("cx", "cy")] for circle in chart.iter(f"{SVG}circle"))
    assert low[0] < high[0] and low[1] > high[1]
