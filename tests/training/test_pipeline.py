"""Recipes, and what a run that resumes does again."""

import tomllib
from functools import partial
from pathlib import Path
from types import SimpleNamespace

import pytest

from eigenword import EigenwordError
from eigenword.pack import Part
from eigenword.training.data.sources import find_sources
from eigenword.training.pipeline import TrainingRun, train_pack
from eigenword.training.recipe import Recipe
from eigenword.training.trainers import TRAINERS
from marked import check
from training.own_text import manifest_of, write_corpus

ENGLISH = tomllib.loads((Path(__file__).parents[2] / "grammars/en/recipe.toml").read_text("utf-8"))


@pytest.fixture
def train(tmp_path):
    write_corpus(tmp_path)

    def train(tables, work="work", only=(), resume=False, out="pack"):
        sources, sets = find_sources([tmp_path / "docs"]), [("florp", "flarp")]
        recipe, folders = Recipe(tables, tmp_path / "pack"), (tmp_path, tmp_path / work, tmp_path / out)
        train_pack(TrainingRun(sources, "xx", sets, recipe, *folders, only, resume=resume))
        return manifest_of(tmp_path / out)

    return train


@pytest.fixture
def stand_ins(monkeypatch):
    """Trainers that leave a file in their folders and note what they got. Those in `failing` are interrupted."""
    noted = SimpleNamespace(runs=[], packs={}, failing=set())

    def train(name, job, settings):
        noted.runs.append((name, (job.work / "progress").exists(), job.is_from_scratch))
        noted.packs[name] = set(job.pack.parts)
        (job.work / "progress").touch()
        if name in noted.failing:
            raise KeyboardInterrupt
        return Part(1, {}, {"run": len(noted.runs)})

    for name, trainer in TRAINERS.items():
        monkeypatch.setitem(TRAINERS, name, trainer._replace(train=partial(train, name), libraries=()))
    return noted


def test_a_part_is_redone_only_when_something_changed(train, tmp_path, monkeypatch):
    runs, real = [], TRAINERS["differential"]
    counting = real._replace(train=lambda *arguments: runs.append(1) or real.train(*arguments))
    monkeypatch.setitem(TRAINERS, "differential", counting)
    recipe = {"differential": {}, "cohorts": {"words": 100}}
    assert train(recipe) == train(recipe)
    assert len(runs) == 1
    train(recipe, only=["differential"])
    assert len(runs) == 2
    train(recipe := recipe | {"differential": {"test": "fisher"}})
    assert len(runs) == 3
    train(recipe := recipe | {"cohorts": {"words": 20}})
    assert len(runs) == 4
    (tmp_path / "docs" / "more.txt").write_text("One more florp.")
    assert train(recipe)["recipe"] == recipe
    assert len(runs) == 5


def test_only_keeps_the_other_parts_of_the_earlier_pack(train):
    earlier = train({"cohorts": {"words": 100}, "differential": {}})["parts"]
    later = train({"cohorts": {"words": 20}, "differential": {"diameters": [1, 1]}}, "fresh", ["differential"])["parts"]
    assert later["cohorts"] == earlier["cohorts"]
    assert later["differential"] != earlier["differential"]


def test_a_part_gets_what_it_needs_and_no_more_in_whatever_order_the_recipe_is_written(train, stand_ins):
    train(dict(reversed(ENGLISH.items())))
    assert stand_ins.packs["combined"] == {"cohorts", "weighted", "net", "collocations", "subjects"}
    assert stand_ins.packs["deep"] == {*stand_ins.packs["combined"], "combined", "biases"}
    assert stand_ins.packs["spelling"] == set()
    train({name: table for name, table in ENGLISH.items() if name != "subjects"})
    assert stand_ins.packs["combined"] == {"cohorts", "weighted", "net", "collocations"}


def test_the_parts_that_need_a_new_part_are_trained_again_whatever_needs_says(train, stand_ins):
    recipe = ENGLISH | {"combined": ENGLISH["combined"] | {"needs": []}}
    train(recipe)
    train(recipe, only=["net"])
    stand_ins.runs.clear()
    train(recipe)
    assert [name for name, *_ in stand_ins.runs] == [
        "subjects",
        "combined",
        "biases",
        "deep",
        "deep_with_edits",
        "deep_biases",
        "misspellings",
    ]


@pytest.mark.parametrize(
    ("again", "expected"),
    [
        ({"resume": True}, [("net", True, True), ("combined", False, True)]),
        ({}, [("weighted", False, True), ("net", False, True), ("combined", False, True)]),
    ],
)
def test_an_interrupted_only_goes_on_with_resume_and_starts_again_without(train, stand_ins, again, expected):
    earlier, only = train(ENGLISH), ["combined", "net", "weighted"]
    stand_ins.failing = {"net"}
    with pytest.raises(KeyboardInterrupt):
        train(ENGLISH, only=only)
    stand_ins.failing, start = set(), len(stand_ins.runs)
    later = train(ENGLISH, only=only, **again)
    assert stand_ins.runs[start:] == expected
    assert {name for name, part in later["parts"].items() if part != earlier["parts"][name]} == set(only)


def test_a_plain_run_finishes_an_interrupted_only(train, stand_ins):
    train(ENGLISH)
    stand_ins.failing = {"edits"}
    with pytest.raises(KeyboardInterrupt):
        train(ENGLISH, only=["edits"])
    stand_ins.failing, start = set(), len(stand_ins.runs)
    train(ENGLISH)
    assert stand_ins.runs[start:] == [
        ("edits", True, True),
        ("deep_with_edits", True, False),
        ("deep_biases", True, False),
    ]


def test_an_empty_work_folder_means_that_every_part_is_trained(train, stand_ins):
    earlier, later = train(ENGLISH)["parts"], train(ENGLISH, "empty")["parts"]
    assert all(later[name] != part for name, part in earlier.items())


@pytest.mark.parametrize("out", ["pack", "elsewhere"])
def test_only_takes_the_other_parts_from_the_pack_beside_the_recipe(train, stand_ins, out):
    earlier = train(ENGLISH)["parts"]
    stand_ins.packs.clear()
    later = train(ENGLISH, "empty", ["combined"], out=out)["parts"]
    assert stand_ins.packs == {"combined": {"cohorts", "weighted", "net", "collocations", "subjects"}}
    assert [name for name, part in earlier.items() if part != later[name]] == ["combined"]


def test_only_names_a_needed_part_that_is_nowhere(train, stand_ins):
    with pytest.raises(EigenwordError, match=r"--only combined: it needs \[weighted\]"):
        train(ENGLISH, only=["combined"])


@pytest.mark.parametrize(
    "table", [{"test": "fisher"}, {"test": "derivative"}, {"discover": True, "eigenwords": [60], "diameters": [10]}]
)
def test_each_option_makes_grammars_that_work(train, tmp_path, table):
    train({"differential": table})
    check("You must [florp>flarp] the disk first.", language="xx", packs=[tmp_path / "pack"])
