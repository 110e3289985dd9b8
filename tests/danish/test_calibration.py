"""What the parser may offer, and how its likelihoods are learnt."""

import json
import random

import numpy as np
import pytest

import eigenword
from danish.test_dictionary import FILES, RECIPE, train
from danish.test_parser import SMALL
from eigenword.detectors.spelling.dictionary import VERSION, Dictionary
from eigenword.pack import Pack
from eigenword.training.data.folds import split_off
from eigenword.training.parts.grammar.regression import Example, fit_weights

TABLES = FILES["words.txt"] + "= Det: utr sg | neu sg\nen et\n= N neu: sg indef\nhus\n"


@pytest.mark.parametrize(
    "text",
    ["De bestilte en bil, og hun bestilte.", "Vi så, at byen summede af rygter.", "Hun spillede med to medstuderende."],
)
def test_no_form_is_offered_that_only_a_guess_or_a_compound_gives(text):
    offered = {word for each in eigenword.check(text, language="da", threshold=0.01) for word in each.replacements}
    assert offered.isdisjoint({"bestilter", "summeder", "medstuderender"})


def test_an_inferred_form_is_vouched_for_only_if_the_corpus_has_it(tmp_path):
    done = train(
        tmp_path,
        {"words.txt": "= Adj pos: utr sg indef | neu sg indef | pl\n~ ~t ~e!\n", "corpus.txt": "gul gule bil\n\n" * 20},
    )
    assert done.returncode == 0, done.stderr
    dictionary = Dictionary(Pack(tmp_path / "pack").part("spelling", VERSION))
    assert "gult" in dictionary
    assert [dictionary.vouches_for(word) for word in ("gult", "gule", "biler")] == [False, True, True]


def test_the_fit_recovers_the_odds_at_the_rate_asked_for():
    draw = np.random.default_rng(0)
    right = [Example({"constant": 1, "score": score}, True) for score in draw.normal(1, 1, 4000)]
    wrong = [Example({"constant": 1, "score": score}, False) for score in draw.normal(-1, 1, 4000)]
    weights = fit_weights(right + wrong, -1)
    assert (weights["score"], weights["constant"]) == pytest.approx((2, -1), abs=0.25)


def test_folds_are_whole_stretches_and_leave_nothing_out():
    sentences = list(map(str, range(500)))
    rest, held = split_off(sentences, 5)
    assert held == sentences[:50] + sentences[250:300] and sorted(rest + held) == sorted(sentences)
    assert split_off(sentences, 0) == (sentences, [])


def treebank(count):
    """One sentence in five has a clash that its writer meant."""
    draw = random.Random(0)
    phrases = [("en", "gul", "bil"), ("et", "gult", "barn"), ("et", "gult", "hus"), ("en", "bil"), ("en", "hus")]
    rows = (enumerate(("så", *draw.choice(phrases)), 1) for _ in range(count))
    return "".join("".join(f"{n}\t{word}\t_\tX\t_\t_\t_\t_\t_\t_\n" for n, word in row) + "\n" for row in rows)


@pytest.mark.parametrize(("sentences", "is_enough"), [(400, True), (10, False)])
def test_a_recipe_calibrates_on_its_treebank_or_says_that_it_is_too_small(tmp_path, sentences, is_enough):
    recipe = RECIPE.replace("treebanks = []", 'treebanks = ["t.conllu"]')
    recipe += '[grammar]\nfile = "grammar.txt"\nerrors_put_in = 300\nslip_rate = 0.1\n'
    files = {"recipe.toml": recipe, "grammar.txt": SMALL, "words.txt": TABLES, "t.conllu": treebank(sentences)}
    done = train(tmp_path, files)
    if is_enough:
        assert done.returncode == 0, done.stderr
        weights = json.loads((tmp_path / "pack/manifest.json").read_text())["parts"]["grammar"]["settings"]["weights"]
        assert weights["kind agreement of Adj"] > weights["kind agreement of Det"]
    else:
        assert done.returncode == 2 and "too little text" in done.stderr
