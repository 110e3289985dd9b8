"""The learnt judges, trained from scratch on a made-up language by the real command."""

import subprocess
import sys

import numpy as np
import pytest

import eigenword
from eigenword.judges.choice import judge_named
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.pack import Pack
from eigenword.text.stream import CUT, MARKS, Stream
from made_up import RECIPE, write_corpus

torch = pytest.importorskip("torch", reason="training the context net needs the extra `train`")


@pytest.fixture(scope="module")
def trained(tmp_path_factory):
    folder = tmp_path_factory.mktemp("learning")
    command = write_corpus(folder)
    subprocess.run([sys.executable, "-m", "eigenword", *command], cwd=folder, check=True)
    return folder


@pytest.mark.parametrize("judge", ["weighted", "net", "combined"])
def test_judge_learns_the_corpus_and_not_english(trained, judge):
    checker = eigenword.Checker(language="zz", packs=[trained / "pack"], judge=judge)
    findings = checker.check("balat came from dimiz today .", threshold=0.05)
    assert [(finding.text, finding.replacements[0]) for finding in findings] == [("from", "form")]
    assert checker.check("balat came form dimiz today .", threshold=0.05) == []


def test_reading_on_from_a_state_is_reading_afresh(trained):
    from eigenword.judges.net.reading import LEFT, RIGHT

    judge = judge_named(LoadedPack(Pack(trained / "pack")), "net")
    stream = Stream.of(["the balat from was dimiz .".split()] * 2)
    reading = judge.read(stream)
    for direction, positions in (LEFT, np.array([2, 3, 4])), (RIGHT, np.array([5, 4, 3])):
        inputs = reading.embedded[stream.tokens[positions]][:, None].repeat(2, axis=1)
        before = positions[0] - (positions[1] - positions[0])
        states = judge.read_on(reading, direction, np.array([before, positions[0]]), inputs, np.array([0, 1]))
        assert states == pytest.approx(reading.at(direction, positions)[:, None].repeat(2, axis=1), abs=1e-4)


def test_a_further_stage_goes_on_from_the_pack_beside_the_recipe(trained, tmp_path):
    def train(steps, work):
        recipe = RECIPE.split("[combined]")[0].replace("[net]", f"[net]\nmost_steps = {steps}")
        (tmp_path / "recipe.toml").write_text(recipe.replace("400_000", "100_000"))
        command = ["train", trained / "corpus.txt", "--sets", trained / "sets.txt", "--recipe", "recipe.toml"]
        command += ["--work", work, "--out", "."]
        done = subprocess.run([sys.executable, "-m", "eigenword", *command], cwd=tmp_path, capture_output=True)
        assert done.returncode == 0, done.stderr
        return done.stderr.decode(), Pack(tmp_path).part("net", 99).arrays["gate"].astype(float).ravel()

    said, first = train([10], "one")
    assert "stage 1" in said
    said, second = train([10, 2], "another")
    assert "stage 2" in said and "stage 1" not in said
    assert np.corrcoef(first, second)[0, 1] > 0.99 and (first != second).any()


def test_numpy_and_torch_agree(trained):
    from eigenword.judges.net.inputs import token_inputs
    from eigenword.training.parts.net.model import ContextNet, NetSize

    loaded = LoadedPack(Pack(trained / "pack"))
    vocabulary, judge = loaded.cohorts.vocabulary, judge_named(loaded, "net")
    net = ContextNet(NetSize(16, 16, 2, 16), np.zeros(len(vocabulary)))
    with np.load(next((trained / "work/parts/net").glob("*.npz"))) as saved:
        net.load_state_dict({name: torch.from_numpy(saved[name]) for name, _ in net.named_parameters()})

    def embed(types, forms, traits):
        inputs = torch.from_numpy(token_inputs(types, forms, vocabulary, loaded.language)).long()
        return net.words[inputs[:, 0]] + net.traits[inputs[:, 1:][:, traits]].sum(1), net.bias[inputs[:, 0]]

    sentences = [["the", "Unheard", "from", "was", "7", "."], ["today"], [MARKS[CUT], "came", "form", MARKS[CUT]]]
    stream = Stream.of(sentences)
    reading = judge.read(stream)
    with torch.no_grad():
        embedded = embed(stream.types, stream.forms, slice(None))[0][torch.from_numpy(stream.tokens).long()]
        vector, bias = embed(["form"], ["form"], slice(-1))
        for sentence, first, last in zip(sentences, stream.boundaries, stream.boundaries[1:], strict=False):
            first, last = (first + 1, last - 1) if sentence[0] == MARKS[CUT] else (first, last)
            gaps = np.arange(first + 1, last)
            before = torch.arange(len(gaps))
            expected = net.contexts(embedded[first : last + 1, None], before, before + 2) @ vector[0] + bias
            found = judge.fit(judge.contexts(reading, gaps, gaps + 1)[0], vocabulary.encode(["form"] * len(gaps)))
            assert found == pytest.approx(expected.numpy(), abs=0.05)
