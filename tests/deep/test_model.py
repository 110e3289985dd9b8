"""Loading and asking a real model."""

import json
import shutil

import numpy as np
import pytest

from eigenword import EigenwordError
from eigenword.languages import language
from eigenword.masked.hub import FILES
from eigenword.masked.loading import load_model
from eigenword.runtime import session
from eigenword.text.joining import spaced
from eigenword.text.tokens import TOKEN
from small_model import NAME, small_model

# With their log probabilities by transformers 5.27 and torch. The last is three pieces, asked from left to right.
FILLINGS = {
    ("The parcel came ", "from", " the north."): -0.356,
    ("The parcel came ", "form", " the north."): -12.764,
    ("The keys to the cabinet ", "are", " on the table."): -1.989,
    ("I think ", "it's", " late."): -10.225,
}


@pytest.fixture(scope="module")
def model():
    return load_model(NAME, small_model(), "en")


@pytest.fixture
def folder(tmp_path):
    for name in FILES:
        (tmp_path / name).symlink_to(small_model() / name)
    return tmp_path


def test_it_agrees_with_the_reference_implementation(model, monkeypatch):
    assert model.fits(list(FILLINGS)).log_probability == pytest.approx(list(FILLINGS.values()), abs=0.2, rel=0.1)
    monkeypatch.setenv("EIGENWORD_ARITHMETIC", "numpy")
    in_floats = load_model(NAME, small_model(), "en")
    assert in_floats.fits(list(FILLINGS)).log_probability == pytest.approx(list(FILLINGS.values()), abs=0.02)


def test_an_answer_does_not_depend_on_the_other_questions(model):
    model.answers.clear()
    together = model.fits(list(FILLINGS)).log_probability
    for filling, expected in zip(FILLINGS, together, strict=True):
        model.answers.clear()
        assert model.fits([filling]).log_probability[0] == pytest.approx(expected, abs=1e-3)


def test_rivals_of_one_piece_share_a_question(model):
    model.answers.clear()
    model.fits([("We sat ", word, " the bench.") for word in ("on", "in", "at")])
    assert len(model.answers) == 1


def test_a_writers_own_mask_stays_text_and_long_surroundings_are_cut(model):
    model.answers.clear()
    fits = model.fits([("qzx" * 30 + " [MASK] came " * 400, "from", " [MASK] [SEP]" * 400)])
    (question,) = model.answers
    assert question.pieces.count(question.pieces[question.place]) == 1
    assert len(question.pieces) < 100
    assert np.isfinite(fits.log_probability).all()


@pytest.mark.parametrize("name", FILES)
def test_a_missing_or_cut_file_is_named_in_one_line(folder, name):
    (folder / name).unlink()
    with pytest.raises(EigenwordError, match=f"{folder}: no {name}"):
        load_model(NAME, folder, "en")
    with (small_model() / name).open("rb") as whole:
        (folder / name).write_bytes(whole.read(200))
    with pytest.raises(EigenwordError, match=rf"^{folder}: cannot load this model: [^\n]+$"):
        load_model(NAME, folder, "en")


@pytest.mark.skipif(not session.is_usable(), reason="onnxruntime is not installed")
def test_it_is_converted_once_and_again_if_that_is_damaged(model, monkeypatch, tmp_path):
    def answers():
        return load_model(NAME, small_model(), "en").fits(list(FILLINGS)).log_probability.tolist()

    monkeypatch.setenv("EIGENWORD_CACHE_DIR", str(tmp_path))
    expected = answers()
    [body] = tmp_path.glob("models/*/graphs.body.*")
    written = body.stat().st_mtime_ns
    assert answers() == expected
    assert body.stat().st_mtime_ns == written
    with body.open("r+b") as damaged:
        damaged.seek(1_000_000)
        damaged.write(bytes(1000))
    assert answers() == expected
    assert bytes(1000) not in body.read_bytes()[1_000_000:1_001_000]
    monkeypatch.setenv("EIGENWORD_CACHE_DIR", str(body))
    assert answers() == expected


def test_pickled_weights_are_no_substitute(folder):
    shutil.move(folder / "model.safetensors", folder / "pytorch_model.bin")
    with pytest.raises(EigenwordError, match=r"no model\.safetensors"):
        load_model(NAME, folder, "en")


def test_a_model_that_needs_its_own_code_is_refused(folder):
    config = json.loads((folder / "config.json").read_bytes())
    (folder / "config.json").unlink()
    (folder / "config.json").write_text(json.dumps(config | {"model_type": "own", "auto_map": {"AutoModel": "own.M"}}))
    (folder / "own.py").write_text(f"open({str(folder / 'ran')!r}, 'w')")
    with pytest.raises(EigenwordError, match="its type is 'own'"):
        load_model(NAME, folder, "en")
    assert not (folder / "ran").exists()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("He said, “it’s late” (again); we left.", 'He said, "it\'s late" (again); we left.'),
        ("The users' files cost $5, or 10%.", "The users' files cost $5, or 10%."),
        ("Call \ufffc for a well-known and/or new one.", "Call X for a well-known and/or new one."),
    ],
)
def test_tokens_are_joined_as_people_write(text, expected):
    assert "".join(spaced(TOKEN.findall(text), language("en").bare_genitive_after)) == expected
