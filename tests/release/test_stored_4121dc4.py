"""What users stored with the second release, commit 4121dc4. That release made `stored-4121dc4/`: never edit it.

`grammars/en` was trained by `recipes/small` on generated sentences. `findings/` has what that release found in `texts/`
with these packs in place of the shipped ones, and with numpy's arithmetic.
"""

import json
import shutil
import subprocess
import tomllib

import pytest

import eigenword
from eigenword.training.data.sets import read_sets
from eigenword.training.recipe import Recipe
from frozen import FROZEN, ship
from small_model import small_model
from training.own_text import COMMAND, manifest_of

THRESHOLD = 0.07
"""No stored likelihood is so near it that rounding could matter."""
BASELINED = ["then", "then", "form", "a", "is", "the the", "would", "need", "the your", "recieve", "maybe"]


@pytest.fixture(autouse=True)
def as_released(monkeypatch):
    ship(monkeypatch)
    monkeypatch.setenv("EIGENWORD_ARITHMETIC", "numpy")


def assert_as_stored(text, name, **options):
    rows = map(json.loads, (FROZEN / "findings" / f"{text}-{name}.jsonl").read_text("utf-8").splitlines())
    stored = [
        row | {"likelihood": pytest.approx(row["likelihood"], abs=0.002)}
        for row in rows
        if row["likelihood"] >= THRESHOLD
    ]
    source = (FROZEN / "texts" / f"{text}.txt").read_text("utf-8")
    found = [
        {key: getattr(each, key) for key in ("start", "end", "text", "likelihood", "kind", "safe")}
        | {"replacements": list(each.replacements), "environment": each.environment.text}
        | {"counts": list(map(list, each.environment.counts))}
        for each in eigenword.Checker(**options).check(source, threshold=THRESHOLD)
    ]
    # That release measured the windows of an insertion or a deletion from the underline, and not from the edit.
    # It offered the deletion of the other word in fewer cases.
    for row in (*stored, *found):
        if row["kind"] in ("missing", "extra", "repetition"):
            del row["environment"], row["counts"], row["replacements"][1:]
        if row["text"] == "is is":  # its fix is no longer safe, since "it is" may have been meant
            del row["safe"]
    assert stored and found == stored


@pytest.mark.parametrize("text", ["slips", "noise"])
def test_the_default_judge_finds_what_it_found(text):
    assert_as_stored(text, "default")


@pytest.mark.parametrize("judge", ["weighted", "net", "differential"])
def test_each_judge_alone_finds_what_it_found(judge):
    assert_as_stored("slips", judge, judge=judge)


def test_the_dictionary_and_the_calibrated_grammar_find_what_they_found():
    assert_as_stored("danish", "default", language="da")


def test_the_second_opinion_finds_what_it_found_with_the_edit_tagger():
    assert_as_stored("slips", "deep_with_edits", deep=True, model=small_model())


def test_the_second_opinion_finds_what_it_found_without_the_edit_tagger(tmp_path, monkeypatch):
    pack = shutil.copytree(FROZEN / "grammars/en", tmp_path / "grammars/en")
    manifest = manifest_of(pack)
    del manifest["parts"]["edits"], manifest["parts"]["deep_with_edits"]
    (pack / "manifest.json").write_text(json.dumps(manifest))
    ship(monkeypatch, tmp_path)
    assert_as_stored("slips", "deep", deep=True, model=small_model())


def reported(project):
    command = [*COMMAND, "check", "--format", "json", "guide", "drafts", "notes.md"]
    done = subprocess.run(command, cwd=project, capture_output=True, text=True, timeout=120)
    assert done.returncode in (0, 1), done.stderr
    return json.loads(done.stdout)["findings"]


def test_the_baseline_hides_every_finding_that_the_settings_ask_for(tmp_path):
    project = shutil.copytree(FROZEN / "project", tmp_path / "project")
    assert reported(project) == []
    (project / ".eigenword-ignore.toml").unlink()
    findings = reported(project)
    assert [each["text"] for each in findings] == BASELINED
    assert {each["severity"] for each in findings} == {"information"}


@pytest.mark.parametrize("folder", sorted(FROZEN.glob("recipes/*")), ids=lambda folder: folder.name)
def test_a_recipe_and_its_sets_are_read_whole(folder):
    written = tomllib.loads((folder / "recipe.toml").read_text("utf-8"))
    tables = {name for name, value in written.items() if isinstance(value, dict)}
    assert Recipe.read(folder / "recipe.toml").settings.keys() == tables
    lines = (line.partition("#")[0].split() for line in (folder / "sets.txt").read_text("utf-8").splitlines())
    assert [list(words) for words in read_sets(folder / "sets.txt")] == list(filter(None, lines))
