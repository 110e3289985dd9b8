"""The model that ships, whose tensors, positions and byte-level pieces all differ from the small model's."""

import pytest

import eigenword
from eigenword.engine.engine import load_packs
from eigenword.judges.combined.features import bias_only_names
from eigenword.judges.combined.gates import Gates
from eigenword.judges.deep.features import MaskedOpinion, deep_feature_names
from eigenword.judges.deep.gates import DeepGates
from eigenword.judges.deep.judge import calibration_of
from eigenword.masked.loading import load_model
from eigenword.text.stream import Stream
from small_model import fetched

# With their log probabilities by transformers 5.27 and torch. "it's" is two pieces, and "Their" has no space before it.
FILLINGS = {
    ("The parcel came ", "from", " the north."): -0.020,
    ("The parcel came ", "form", " the north."): -9.330,
    ("The keys to the cabinet ", "are", " on the table."): -0.394,
    ("I think ", "it's", " late."): -0.874,
    ("", "Their", " house is near the café."): -3.945,
}


@pytest.fixture(scope="module")
def english():
    return load_packs("en", [], None)[0]


@pytest.fixture(scope="module")
def model(english):
    name = calibration_of(english).settings["model"]
    fetched(name)
    return load_model(name, None, "en")


def test_it_agrees_with_the_reference_implementation(model, english, monkeypatch):
    assert model.fits(list(FILLINGS)).log_probability == pytest.approx(list(FILLINGS.values()), abs=0.2, rel=0.1)
    monkeypatch.setenv("EIGENWORD_ARITHMETIC", "numpy")
    in_floats = load_model(calibration_of(english).settings["model"], None, "en")
    assert in_floats.fits(list(FILLINGS)).log_probability == pytest.approx(list(FILLINGS.values()), abs=0.03)


def test_a_writers_own_mask_stays_text(model):
    model.answers.clear()
    model.fits([("The <mask> came ", "from", " <mask> </s>")])
    (question,) = model.answers
    assert [question.pieces.count(question.pieces[place]) for place in (question.place, -1)] == [1, 1]


def test_the_declared_names_are_those_of_the_features(model, english):
    stream = Stream.of(["The parcel came form the north .".split()])
    opinion = MaskedOpinion(english, model, Gates.for_training(english.language), DeepGates())
    names = {*deep_feature_names(english), *bias_only_names(english.language)}
    assert set(opinion.shortlist(stream, opinion.candidates(stream), names).features) == names


@pytest.mark.usefixtures("model")
def test_the_shipped_calibration_finds_slips_and_leaves_their_mends_alone():
    checker, text = eigenword.Checker(deep=True), "The parcel came form the north. These two files is too large."
    assert [(each.text, each.replacements[0]) for each in checker.check(text)] == [("form", "from"), ("is", "are")]
    assert checker.check(text.replace("form", "from").replace(" is ", " are ")) == []
