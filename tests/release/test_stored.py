"""What users stored with the first release, commit 545451e, still opens. That release made `stored/`: never edit it."""

import json
import shutil
import subprocess
import tomllib
from pathlib import Path

import pytest

import eigenword
from eigenword.training.data.sets import read_sets
from eigenword.training.recipe import Recipe
from marked import check
from training.own_text import COMMAND, manifest_of, trained, write_corpus

STORED = Path(__file__).with_name("stored")
FULL_PACK = {"language": "zz", "packs": [STORED / "full-pack"]}


@pytest.fixture
def project(tmp_path):
    return shutil.copytree(STORED, tmp_path / "project")


def flagged(project, *arguments):
    command = [*COMMAND, "check", "--format", "json", *arguments]
    done = subprocess.run(command, cwd=project, capture_output=True, text=True, timeout=120)
    assert done.returncode in (0, 1), done.stderr
    return [(each["line"], each["text"], each["replacements"][0]) for each in json.loads(done.stdout)["findings"]]


def test_the_settings_the_pack_and_the_ignores_are_obeyed(project):
    assert flagged(project, "notes.md", "drafts") == [(1, "florp", "flarp"), (3, "form", "from"), (11, "a", "an")]


def test_it_is_the_ignores_that_hide_three_findings(project):
    (project / ".eigenword-ignore.toml").unlink()
    assert [line for line, _, _ in flagged(project, "notes.md")] == [1, 3, 5, 7, 9, 11]


def test_it_is_the_settings_that_hide_a_kind_and_a_folder(project):
    (project / "eigenword.toml").unlink()
    assert (13, "the the", "the") in flagged(project, "notes.md")
    assert flagged(project, "drafts") == [(1, "form", "from")]


def test_an_ignore_is_added_beside_the_old_ones(project):
    before = (project / ".eigenword-ignore.toml").read_text()
    subprocess.run([*COMMAND, "ignore", "--word", "florp"], cwd=project, check=True, capture_output=True)
    assert (project / ".eigenword-ignore.toml").read_text().startswith(before)
    assert [text for _, text, _ in flagged(project, "notes.md")] == ["form", "a"]


@pytest.mark.parametrize("judge", [None, "differential", "powers"])
def test_a_users_pack(judge):
    findings = eigenword.check("You must florp the disk first.", packs=[STORED / "pack"], judge=judge)
    assert ("florp", "flarp") in [(each.text, each.replacements[0]) for each in findings]


@pytest.mark.parametrize("judge", [None, "combined", "weighted", "net", "ngram", "tags", "differential"])
def test_every_judge_of_a_full_pack_gives_the_likelihood_that_it_gave(judge):
    (finding,) = eigenword.check("balat came from dimiz today .", judge=judge, threshold=0.05, **FULL_PACK)
    assert (finding.start, finding.replacements[0]) == (11, "form")
    expected = json.loads((STORED / "likelihoods.json").read_text())[judge or "combined"]
    assert finding.likelihood == pytest.approx(expected, abs=0.002)


def test_the_dictionary_and_the_grammar_of_a_danish_pack(monkeypatch):
    monkeypatch.setattr("eigenword.engine.engine.shipped_folder", lambda language: None)
    danish = {"language": "da", "packs": [STORED / "danish-pack"]}
    check("Vi så [et>en] gul bil.", **danish)
    check("Vi så gule [bilerr>biler].", **danish)


@pytest.mark.parametrize("file", sorted(STORED.glob("recipes/*/recipe.toml")), ids=lambda file: file.parent.name)
def test_a_recipe_is_accepted_whole(file):
    tables = {name for name, value in tomllib.loads(file.read_text("utf-8")).items() if isinstance(value, dict)}
    assert Recipe.read(file).settings.keys() == tables


def test_a_sets_file_is_read_and_trains_over_the_old_pack(project, tmp_path):
    assert [tuple(words) for words in read_sets(project / "sets.txt")] == [("florp", "flarp"), ("queue", "cache")]
    trained(write_corpus(tmp_path)[0], "--sets", project / "sets.txt", "--out", project / "pack")
    assert manifest_of(project / "pack")["parts"].keys() == manifest_of(STORED / "pack")["parts"].keys()
    assert flagged(project, "notes.md")[0] == (1, "florp", "flarp")
