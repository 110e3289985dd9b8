"""The edit tagger's examples, and its training on a made-up language by the real command."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

from eigenword.confusions.slips import EditTag
from eigenword.engine.engine import Engine, load_packs
from eigenword.engine.explain import explain
from eigenword.languages import language
from eigenword.masked.loading import load_model
from eigenword.pack import Pack
from eigenword.text.joining import spaced
from eigenword.text.stream import Stream
from eigenword.training.data.errors import read_error_corpus
from eigenword.training.parts.edits.examples import KEEP, UNSURE, Labeller, TaggedSentence
from made_up import RECIPE, write_corpus
from small_model import NAME, small_model

CALIBRATION = f'model = "{NAME}"\ntokens = 600\nerrors_put_in = 30\nslip_rate = 0.005'
WITH_EDITS = f"""{RECIPE}
[deep]
{CALIBRATION}
[edits]
model = "{NAME}"
layers = 2
adapted_layers = 1
rank = 4
rate = 0.004
stages = [{{ tokens = 24_000, passes = 0 }}]
[deep_with_edits]
{CALIBRATION}
"""
WRONG, RIGHT = (f"balat came {word} dimiz today .".split() for word in ("from", "form"))


@pytest.fixture(scope="module")
def labeller():
    (english,) = load_packs("en", [], None)
    return Labeller(english.cohorts, english.language)


@pytest.fixture(scope="module")
def pack(tmp_path_factory):
    pytest.importorskip("torch", reason="training needs the extra `train`")
    small_model()
    folder = tmp_path_factory.mktemp("tagger")
    command = [sys.executable, "-m", "eigenword", *write_corpus(folder, WITH_EDITS)]
    subprocess.run(command, cwd=folder, check=True, env=os.environ | {"HF_HUB_OFFLINE": "1"})
    return folder / "pack"


@pytest.mark.parametrize(
    ("typed", "meant", "tags", "insertions"),
    [
        ("form the", "from the", {2: EditTag.REPLACE}, {}),
        ("from the a", "from the", {4: EditTag.DELETE}, {}),
        ("from from the", "from the", {3: EditTag.DELETE}, {}),
        ("from", "from the", {}, {3: "the"}),
        ("from the chilly", "from the cold", {4: UNSURE}, {}),
    ],
)
def test_a_real_edit_is_tagged_if_it_is_of_a_kind_that_is_reported(labeller, tmp_path, typed, meant, tags, insertions):
    edit = {"start": 8, "end": 8 + len(typed), "fix": [meant]}
    (tmp_path / "errors.jsonl").write_text(json.dumps({"text": f"It came {typed} north.", "edits": [edit]}))
    (tagged,) = labeller.real(read_error_corpus(tmp_path / "errors.jsonl"))
    assert {at: tag for at, tag in enumerate(tagged.tags) if tag != KEEP} == tags
    assert {at: labeller.insertable[word] for at, word in enumerate(tagged.insertions) if word > KEEP} == insertions


def test_the_tags_of_slips_put_in_lead_back_to_the_sentence(labeller):
    texts = "We think that it may be in one of the boxes .", "They have a plan to go to the top of the hill by noon ."
    sentences, seen = [text.split() for text in texts] * 400, set()
    spoilt = labeller.with_slips(Stream.of(sentences), np.random.default_rng(0))
    for sentence, (tokens, tags, insertions) in zip(sentences, spoilt, strict=True):
        seen |= {*tags, *("insert" for word in insertions if word > KEEP)}
        if set(tags) <= {KEEP, EditTag.DELETE}:
            mended = []
            for token, tag, word in zip(tokens, tags, insertions, strict=True):
                mended += [labeller.insertable[word]] * (word > KEEP) + [token] * (tag == KEEP)
            assert list(map(str.lower, mended)) == list(map(str.lower, sentence))
        else:
            assert tokens != sentence
    assert seen >= {*EditTag, "insert"}


def test_a_near_word_that_no_cohort_holds_is_put_in_too(labeller):
    sentence = "The conversion was successful .".split()
    spoilt = labeller.with_slips(Stream.of([sentence] * 3000), np.random.default_rng(0))
    replaced = {token for tokens, tags, _ in spoilt for token, tag in zip(tokens, tags, strict=True) if tag > KEEP}
    assert replaced >= {"conversation", "success"}


def test_it_learns_the_corpus_and_not_english(pack):
    model = load_model(NAME, small_model(), "zz", Pack(pack).part("edits", 1))
    wrong, right = (tags[2, EditTag.REPLACE] for tags in model.tags([list(spaced(each)) for each in (WRONG, RIGHT)]))
    assert wrong > right + 1
    engine = Engine("zz", [pack], None, deep=True, model=small_model())
    assert "with the edit tagger" in "".join(explain(engine, " ".join(WRONG), "from", 0.5, None))


def test_numpy_and_torch_agree(pack, monkeypatch):
    from eigenword.masked.pieces import Pieces
    from eigenword.masked.weights import read_weights
    from eigenword.training.parts.edits.batches import packed
    from eigenword.training.parts.edits.model import AdaptedEncoder
    from eigenword.training.parts.edits.settings import EditsSettings

    edits, sentences = Pack(pack).part("edits", 1), [TaggedSentence.clean(WRONG)] * 200
    settings = EditsSettings(model=NAME, layers=2, adapted_layers=1, rank=4, rate=0, stages=[])
    in_torch = AdaptedEncoder(read_weights(small_model()), settings, 0)
    in_torch.load_arrays(edits.arrays)
    loss = in_torch.losses(next(packed(sentences, Pieces(small_model()), language("zz"))))[0].item()
    monkeypatch.setenv("EIGENWORD_ARITHMETIC", "numpy")
    (odds,) = load_model(NAME, small_model(), "zz", edits).tags([list(spaced(WRONG))])
    assert np.log1p(np.exp(odds).sum(axis=1)).mean() == pytest.approx(loss, rel=0.03)
