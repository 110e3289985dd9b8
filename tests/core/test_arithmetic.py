"""The context net in eight bits, held to its reference in numpy."""

import os
import random
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import eigenword
from eigenword.folders import shipped_folder
from eigenword.judges.choice import judge_named
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.pack import Pack
from eigenword.runtime import session
from eigenword.text.stream import Stream
from eigenword.text.tokens import TOKEN, sentence_spans

PROSE = "\n\n".join(file.read_text(encoding="utf-8") for file in sorted((Path(__file__).parent / "prose").iterdir()))
SENTENCES = [tuple(TOKEN.findall(PROSE[start:end]))[:60] for start, end in sentence_spans(PROSE[:20_000])]
SLIP = "The parcel came form the north."

pytestmark = pytest.mark.skipif(not session.is_usable(), reason="onnxruntime is not installed")


def net():
    return judge_named(LoadedPack(Pack(shipped_folder("en"))), "net")


def contexts(judge, sentences):
    """For each sentence, the net's vector for each of its tokens."""
    stream = Stream.of(sentences)
    places = np.setdiff1d(np.arange(len(stream.tokens)), stream.boundaries)
    vectors, gap = judge.contexts(judge.read(stream), places, places + 1)
    return np.split(vectors[gap], np.cumsum([len(sentence) for sentence in sentences])[:-1])


def test_eight_bits_give_nearly_the_odds_of_the_reference(monkeypatch):
    quantised = net()
    monkeypatch.setenv(session.SWITCH, "numpy")
    reference, words = net(), np.arange(10, 200)
    ours, exact = (each.fit_each(np.concatenate(contexts(each, SENTENCES)), words) for each in (quantised, reference))
    error = np.abs(np.diff(ours) - np.diff(exact))
    assert 0 < error.mean() < 0.12
    assert np.quantile(error, 0.999) < 0.6


def test_both_paths_find_the_same_slips(monkeypatch):
    text = PROSE[:40_000].replace(" from ", " form ").replace(" than ", " then ").replace(" are ", " is ")
    quantised = eigenword.Checker().check(text, threshold=0.05)
    monkeypatch.setenv(session.SWITCH, "numpy")
    ours, exact = (
        {each.start: each.likelihood for each in found}
        for found in (quantised, eigenword.Checker().check(text, threshold=0.05))
    )
    gaps = [abs(ours.get(start, 0) - exact.get(start, 0)) for start in ours.keys() | exact.keys()]
    assert len(gaps) > 50
    assert np.mean(gaps) < 0.02


def test_a_sentence_has_the_same_bits_in_any_batch():
    judge, chance = net(), random.Random(0)
    together = dict(zip(SENTENCES, contexts(judge, SENTENCES), strict=True))
    for size in (1, 1, 2, 3, 7, 16, 33):
        batch = chance.sample(SENTENCES, size)
        for sentence, vectors in zip(batch, contexts(judge, batch), strict=True):
            assert np.array_equal(vectors, together[sentence])


def test_a_sentence_that_is_typed_is_read_as_if_it_were_new():
    judge, chance = net(), random.Random(0)
    versions = [list(max(SENTENCES, key=len)[:20])]
    for _ in range(40):
        versions.append(tokens := versions[-1].copy())
        tokens[(at := chance.randrange(len(tokens) + 1)) : at + chance.randrange(2)] = chance.choice([[], ["the"]])
    for tokens, vectors in zip(versions, contexts(judge, versions), strict=True):
        assert np.array_equal(contexts(judge, [tokens])[0], vectors)


@pytest.mark.parametrize("runtime", ["import sys; sys.modules['onnxruntime'] = None", "import sys; sys.path[:0] = '.'"])
def test_checking_goes_on_where_the_runtime_is_lacking_or_broken(runtime, tmp_path):
    (tmp_path / "onnxruntime.py").write_text("raise ImportError('DLL load failed')")
    program = f"{runtime}; import eigenword; print(eigenword.check({SLIP!r})[0].replacements[0])"
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=tmp_path, check=False)
    assert (done.stdout, done.stderr) == ("from\n", "")


def test_the_runtime_keeps_no_telemetry(tmp_path):
    """With telemetry on, it writes a device's number and a queue of events below the home folder."""
    environment = {key: value for key, value in os.environ.items() if not key.startswith(("ORT_", "XDG_", "CI"))}
    program = f"import eigenword, os, sys; eigenword.check({SLIP!r}); assert 'onnxruntime' in sys.modules"
    program += "; assert os.environ['ORT_DISABLE_TELEMETRY'] == '1'"
    subprocess.run([sys.executable, "-c", program], env=environment | {"HOME": str(tmp_path)}, check=True)
    assert list(tmp_path.iterdir()) == []
