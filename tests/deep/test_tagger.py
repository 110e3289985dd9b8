"""The second opinion as it ships: RoBERTa with the edit tagger."""

import numpy as np
import pytest

import eigenword
from eigenword.confusions.near_words import are_near
from eigenword.engine.engine import load_packs
from eigenword.judges.deep.judge import calibration_of, edits_of
from eigenword.masked.hub import FILES
from eigenword.masked.loading import load_model
from eigenword.text.joining import spaced
from small_model import fetched, small_model

(ENGLISH,) = load_packs("en", [], None)
NAME = calibration_of(ENGLISH).settings["model"]
SENTENCES = [list(spaced(text.split())) for text in ("It would helpful to know .", "Write the your name here", "Hm")]


@pytest.fixture(scope="module")
def model():
    return load_model(NAME, fetched(NAME), "en", edits_of(ENGLISH))


@pytest.fixture(scope="module")
def checker():
    fetched(NAME)
    return eigenword.Checker(deep=True)


@pytest.mark.parametrize(
    ("text", "typed", "meant"),
    [
        ("The people who live in the house at the end of our street has a dog.", "has", "have"),
        ("The test failed became the file was missing.", "became", "because"),
    ],
)
def test_it_finds_a_far_subject_and_a_word_beyond_the_cohort(checker, text, typed, meant):
    (finding,) = checker.check(text, threshold=0.3)
    assert (finding.text, finding.replacements[0]) == (typed, meant)
    assert finding.environment.start <= finding.start < finding.end <= finding.environment.end
    assert checker.check(text.replace(typed, meant)) == []


@pytest.mark.parametrize("text", ["The talk peaked my interest.", "You have free reign over the design."])
def test_it_keeps_the_idioms_that_the_fast_judges_find(checker, text):
    deep, fast = checker.check(text, threshold=0.45), eigenword.check(text, threshold=0.45)
    assert [each.text for each in deep] == [each.text for each in fast] != []


def test_a_sentences_tags_do_not_depend_on_the_others(model):
    for sentence, together in zip(SENTENCES, model.tags(SENTENCES), strict=True):
        assert model.tags([sentence])[0] == pytest.approx(together, abs=1e-3)


def test_eight_bits_and_floats_agree(model, monkeypatch):
    monkeypatch.setenv("EIGENWORD_ARITHMETIC", "numpy")
    in_floats = load_model(NAME, fetched(NAME), "en", edits_of(ENGLISH))
    one, other = (np.concatenate(each.tags(SENTENCES)) for each in (model, in_floats))
    assert np.abs(one - other).mean() < 0.3 < one.std()


def test_more_pieces_than_the_model_has_positions_are_all_tagged(model):
    (tags,) = model.tags([[" qzxjvkqzxjvkqzxjvk", "\u00ad", "", " <mask>"] * 100])
    assert len(tags) == 400 and np.isfinite(tags).all()


def test_a_copy_of_the_model_gets_the_tagger_and_another_model_does_not(tmp_path):
    for file in FILES:
        (tmp_path / file).symlink_to(fetched(NAME) / file)
    assert load_model(NAME, tmp_path, "en", edits_of(ENGLISH)).adapter
    assert not load_model(NAME, small_model(), "en", edits_of(ENGLISH)).adapter


@pytest.mark.parametrize(
    ("typed", "meant", "is_near"),
    [
        ("success", "successful", True),
        ("conversation", "conversion", True),
        ("large", "huge", False),
        ("this", "that", False),
        ("colour", "color", False),
    ],
)
def test_only_a_near_word_is_offered_beyond_the_cohort(typed, meant, is_near):
    assert are_near(typed, meant, ENGLISH.language) == are_near(meant, typed, ENGLISH.language) == is_near
