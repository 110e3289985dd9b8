"""Recipes, and what a run that resumes does again."""

import pytest

from eigenword.training.data.sources import find_sources
from eigenword.training.pipeline import TrainingRun, train_pack
from eigenword.training.recipe import Recipe
from eigenword.training.trainers import TRAINERS
from marked import check
from training.own_text import manifest_of, write_corpus


@pytest.fixture
def train(tmp_path):
    write_corpus(tmp_path)

    def train(tables, work="work", only=()):
        sources, sets = find_sources([tmp_path / "docs"]), [("florp", "flarp")]
        train_pack(TrainingRun(sources, "xx", sets, Recipe(tables), tmp_path, tmp_path / work, tmp_path / "pack", only))
        return manifest_of(tmp_path / "pack")

    return train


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


@pytest.mark.parametrize(
    "table", [{"test": "fisher"}, {"test": "derivative"}, {"discover": True, "eigenwords": [60], "diameters": [10]}]
)
def test_each_option_makes_grammars_that_work(train, tmp_path, table):
    train({"differential": table})
    check("You must [florp>flarp] the disk first.", language="xx", packs=[tmp_path / "pack"])
