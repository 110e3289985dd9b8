import json
import re
import subprocess
import sys

import pytest

from eigenword.engine.engine import load_packs
from eigenword.evaluation.cases import Case, marked_cases
from eigenword.evaluation.evaluator import kind_rule
from eigenword.evaluation.scoring.rule import change_of
from eigenword.evaluation.scoring.scores import Scores
from eigenword.training.data.marked import Mark

M2 = """S The parcel came form the north .
A 3 4|||R:SPELL|||from|||REQUIRED|||-NONE-|||0

S We bought a red car , did n't we ?
A 3 4|||R:ADJ|||blue|||REQUIRED|||-NONE-|||0

S It is faster then before .
A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||0

S We sat in the grass .
A 2 3|||R:PREP|||on|||REQUIRED|||-NONE-|||0
"""


@pytest.fixture(scope="module")
def rule():
    return kind_rule(load_packs("en", [], None), None)


def evaluate(folder, *arguments):
    command = [sys.executable, "-m", "eigenword", "evaluate", *arguments]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=300)


@pytest.mark.parametrize(
    ("typed", "meant", "kind"),
    [
        ("form", "from", "confusion"),
        ("right", "write", "confusion"),
        ("its", "it's", "confusion"),
        ("it", "its", "confusion"),
        ("a", "an", "a/an"),
        ("is", "are", "agreement"),
        ("cities", "city", "agreement"),
        ("in", "on", "preposition"),
        ("run", "running", "form"),
        ("wrote", "written", "form"),
        ("users", "user's", "possessive"),
        ("", "the", "missing"),
        ("of", "", "extra"),
        ("cat cat", "cat", "extra"),
        ("some one", "someone", "spacing"),
        ("recieeve", "receive", "spelling"),
        ("", "cat", "other"),
        ("colour", "color", "other"),
        ("toward", "towards", "other"),
        ("who", "whom", "other"),
        ("big", "large", "other"),
        (",", ";", "punctuation"),
        ("", ",", "comma"),
        ("", "-", "hyphen"),
        ("on - line", "online", "hyphen"),
        ("monday", "Monday", "capital"),
        ("i can", "can i", "order"),
    ],
)
def test_kinds(rule, typed, meant, kind):
    assert rule.kind(typed, meant) == kind


@pytest.mark.parametrize(
    ("edits", "change"),
    [
        ([(10, 13, ""), (14, 17, ""), (10, 17, "the")], (10, "the the", "the")),
        ([(7, 7, "back"), (6, 6, "back"), (4, 6, "Go back"), (7, 9, "back to")], (7, "", "back")),
        ([(4, 6, "GO"), (4, 9, "GO to")], (4, "Go", "GO")),
        ([(4, 6, "Go"), (4, 7, "Go  ")], None),
    ],
)
def test_one_change_is_the_same_however_it_is_marked(edits, change):
    assert {change_of("A.\n\nGo to the the shop.\n\nB.", *edit) for edit in edits} == {change}


def test_a_flag_is_right_only_if_it_makes_the_marked_change(rule):
    scores = Scores(rule)
    marks = [Mark(8, 12, ("for", "from")), Mark(22, 26, ("than",)), Mark(32, 32, (",",))]
    scores.add(Case("It came form far more then their own.", "text", marks), [(8, 12, "from"), (22, 26, "them")])
    wanted = {"marked": 2, "flagged": 2, "right": 1, "recall": 0.5, "precision": 0.5, "f_half": 0.5}
    assert scores.by_kind()["confusion"] == scores.by_kind()["all"] == wanted
    assert (scores.by_kind()["comma"]["marked"], scores.by_kind()["everything"]["marked"]) == (1, 3)
    assert ("false", "confusion", "then", "them") in [each[:4] for each in scores.disagreements]


def test_only_sentences_from_commits_are_checked_alone(tmp_path):
    for origin, documents in ({"commit": "c0ffee"}, 2), ({}, 1):
        (tmp_path / "set.jsonl").write_text(f"{json.dumps({'text': 'Some text.', 'edits': []} | origin)}\n" * 2)
        assert len(list(marked_cases(tmp_path / "set.jsonl"))) == documents


def test_each_set_has_its_scores_beside_the_figures(tmp_path):
    (tmp_path / "set.m2").write_text(M2)
    (tmp_path / "clean.txt").write_text("The parcel came form the north.\nAll is well here.\n")
    whole, brief = (
        json.loads(evaluate(tmp_path, "set.m2", "clean.txt", "--format", "json", *more).stdout)
        for more in ([], ["--scores-only"])
    )
    assert whole["scores"] == brief["scores"] and "kinds" in whole and "kinds" not in brief
    marked, clean = (whole["scores"][name] for name in ("set.m2", "clean.txt"))
    assert list(marked["kinds"]["confusion"].values()) == [1, 2, 1, 1, 0.5, 0.556]
    assert marked["kinds"]["all"]["marked"] == 2
    assert (clean["words"], clean["kinds"]["any"]) == (10, {"flagged": 1, "per_100k": 10_000})


def test_a_lexicon_decides_the_kinds_and_show_lists_the_disagreements(tmp_path):
    (tmp_path / "set.m2").write_text(M2)
    (tmp_path / "words.tsv").write_text("from\tfrom\t\t\nred\tred\tX|Y\t\nblue\tblue\tY\t\n")
    text = evaluate(tmp_path, "set.m2", "--lexicon", "words.tsv", "--scores-only", "--show").stdout
    assert re.search(r"^set.m2 +spelling +1 +1 +1 +1.000 +1.000 +1.000$", text, re.M)
    assert re.findall(r"^(missed|false) +(\w+) +(\w+ > \w+)", text, re.M) == [("missed", "confusion", "red > blue")]
    (tmp_path / "words.tsv").write_text("from\n")
    done = evaluate(tmp_path, "set.m2", "--lexicon", "words.tsv")
    assert done.returncode == 2 and done.stderr.startswith("eigenword: words.tsv:1: a line needs four columns")
