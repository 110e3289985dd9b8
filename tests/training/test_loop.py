"""The torch loop, through the net and the edit tagger: an interrupted run ends where an uninterrupted one does."""

import tomllib
from itertools import count

import pytest

from eigenword.training.data.sources import find_sources
from eigenword.training.pipeline import TrainingRun, train_pack
from eigenword.training.recipe import Recipe
from made_up import RECIPE, write_corpus
from small_model import NAME, small_model
from training.own_text import manifest_of

torch = pytest.importorskip("torch", reason="training needs the extra `train`")
loop = pytest.importorskip("eigenword.training.loop")

NET = tomllib.loads(RECIPE)["net"] | {"tokens": 3000, "batch_tokens": 64}
EDITS = {"model": NAME, "layers": 1, "adapted_layers": 1, "rank": 2, "rate": 0.004}


def net(*steps):
    return {"net": NET | {"most_steps": list(steps)}}


def edits(*tokens):
    return {"edits": EDITS | {"stages": [{"tokens": each, "passes": 0} for each in tokens]}}


class Runs:
    """Trains into the recipe's own folder, as `make grammars` does, and notes the stages that the last run planned."""

    def __init__(self, folder, monkeypatch):
        self.folder, self.planned, self.steps, self.interrupted_at = folder, [], count(), None
        run_stage, update = loop._run_stage, loop._update

        def interruptible(*arguments):
            if next(self.steps) == self.interrupted_at:
                raise KeyboardInterrupt
            update(*arguments)

        monkeypatch.setattr(loop, "_run_stage", lambda *each: self.planned.append(each[1]) or run_stage(*each))
        monkeypatch.setattr(loop, "_update", interruptible)
        monkeypatch.setattr(loop, "_SECONDS_BETWEEN_SAVES", 0)

    def train(self, table, work="work", interrupted_at=None, **options):
        self.planned, self.steps, self.interrupted_at = [], count(), interrupted_at
        out = self.folder / "pack"
        recipe, sources = Recipe({"cohorts": {"words": 400}} | table, out), find_sources([self.folder / "corpus.txt"])
        train_pack(TrainingRun(sources, "zz", [("form", "from")], recipe, out, self.folder / work, out, **options))
        return manifest_of(out)["parts"][next(iter(table))]


@pytest.fixture
def runs(tmp_path, monkeypatch):
    write_corpus(tmp_path)
    (corpus := tmp_path / "corpus.txt").write_text("\n\n".join(corpus.read_text().split("\n\n")[:1500]))
    threads = torch.get_num_threads()
    yield Runs(tmp_path, monkeypatch)
    torch.set_num_threads(threads)
    torch.set_flush_denormal(False)


@pytest.mark.parametrize("table", [net(3, 3), edits(1800, 1800)], ids=["net", "edits"])
def test_a_run_that_is_interrupted_after_every_step_ends_as_an_uninterrupted_one(runs, table, monkeypatch):
    if "edits" in table:
        monkeypatch.setattr("eigenword.training.parts.edits.trainer.download", lambda name: small_model())
    whole, steps = runs.train(table), next(runs.steps)
    assert steps >= 4
    for _ in range(steps - 1):
        with pytest.raises(KeyboardInterrupt):
            runs.train(table, "other", interrupted_at=1)
    assert runs.train(table, "other") == whole
    assert (runs.planned, next(runs.steps)) == ([1], 1)


def test_only_new_and_changed_stages_are_planned(runs):
    first = runs.train(net(3))
    runs.train(net(3, 2))
    assert runs.planned == [1]
    changed = runs.train(net(3, 4))
    assert runs.planned == [1]
    assert runs.train(net(3)) == first and runs.planned == []
    assert runs.train(net(3, 4), only=["net"]) == changed and runs.planned == [0, 1]


def test_only_trains_with_the_code_as_it_is_now(runs, monkeypatch):
    earlier = runs.train(net(3))
    monkeypatch.setattr("eigenword.training.parts.net.trainer._WEIGHT_DECAY", 5)
    assert runs.train(net(3)) == earlier
    assert runs.train(net(3), only=["net"]) != earlier


def test_resume_goes_on_from_the_pack_beside_the_recipe_unless_the_run_began_from_scratch(runs):
    runs.train(net(3))
    with pytest.raises(KeyboardInterrupt):
        runs.train(net(3, 2), "from scratch", interrupted_at=0, only=["net"])
    with pytest.raises(KeyboardInterrupt):
        runs.train(net(3, 2), "from scratch", interrupted_at=0, only=["net"], resume=True)
    assert runs.planned == [0]
    runs.train(net(3, 2), "empty", only=["net"], resume=True)
    assert runs.planned == [1]
