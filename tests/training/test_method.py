"""The steps of the method, against the papers' own examples where they give any."""

from math import comb

import numpy as np
import pytest

from eigenword.folders import shipped_folder
from eigenword.judges.differential.windows import surroundings, windows
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.languages import language
from eigenword.pack import Pack
from eigenword.text.eigenunits import Eigenunits
from eigenword.text.stream import Stream
from eigenword.training.parts.differential import significance
from eigenword.training.parts.differential.discovery import discover_units
from eigenword.training.parts.differential.proposals import propose_sets, slips_in_vocabulary, slips_of

ABERRANT, ITS_SMALLER = np.array([[47, 1]]), np.array([[1105, 5]])


def test_laplace_bound():
    assert significance.laplace_bound(0.95) == 18


@pytest.mark.parametrize("test", [significance.fisher, significance.g2])
def test_an_environment_must_differ_from_the_smaller_one(test):
    assert not test(ABERRANT, ITS_SMALLER, 0.95)[0]
    assert test(np.array([[44, 4]]), ITS_SMALLER, 0.95)[0]


def test_derivative_test_of_1996():
    assert 1 / significance.likelihood_derivative(ABERRANT, ITS_SMALLER)[0] == pytest.approx([325, 7], rel=0.02)
    assert significance.steady_counts(ABERRANT, ITS_SMALLER, 0.95).tolist() == [[47, 0]]


@pytest.mark.parametrize("table", [(0, 5, 5, 10), (3, 40, 60, 200), (12, 18, 25, 31), (90, 400, 500, 2000)])
def test_fishers_tail_is_exact(table):
    seen, draws, among, total = table
    exact = sum(comb(among, k) * comb(total - among, draws - k) for k in range(seen + 1)) / comb(total, draws)
    assert significance.lower_tail(*np.array(table)[:, None])[0] == pytest.approx(exact)


def test_windows_are_near_symmetric_and_never_empty():
    shapes = [(window.before, window.after) for window in windows([10])]
    assert shapes[:5] == [(1, 0), (0, 1), (1, 1), (2, 1), (1, 2)]
    assert (len(shapes), shapes[-1]) == (15, (5, 5))


def test_an_environment_ends_with_its_sentence():
    stream = Stream.of([["a", "b"], ["c", "d"], ["e"]])
    (around,) = surroundings(stream.tokens, np.arange(len(stream.types))[None], np.array([4]), [6])
    assert [stream.types[unit] for unit in around[:, 0]] == ["<boundary>"] * 3 + ["d"] + ["<boundary>"] * 2


@pytest.mark.parametrize(
    ("token", "unit"),
    [
        ("The", "the"),
        ("hour", "<vowel…>"),
        ("unicorns", "<consonant…s>"),
        ("UART", "<consonant name>"),
        ("8", "<vowel number>"),
        ("kindness", "<consonant…ness>"),
        ("sing", "<consonant…>"),
        ("\ufffc", "<code>"),
    ],
)
def test_eigenunits(token, unit):
    units = Eigenunits(["the", "hour"], ["-s", "-ness", "-ing"], language("en").onset)
    assert units.names[units.encode([token], [token.lower()], [1])[0, 0]] == unit


def test_discovery_finds_words_and_affixes_but_not_their_pieces():
    stems = [a + b + c for a in "bcdfgh" for b in "aeiou" for c in "klmnp"]
    counts = {"the": 5000, ",": 4000}
    counts |= {f"{stem}{last}ing": 1 for stem in stems[::15] for last in "bcdfgklmnprstvz"}
    assert discover_units(counts, 3) == (["the", ","], ["-ing"])


def test_each_model_of_confusion_proposes_its_sets():
    counts = {"the": 900} | dict.fromkeys("he trial trail cat car pair pear pare colour color dog dogs".split(), 20)
    english = LoadedPack(Pack(shipped_folder("en")))
    slips = slips_in_vocabulary(counts, english.language, slips_of(english.cohorts))
    proposed = dict(propose_sets(slips, counts, [], 100))
    assert proposed["car", "cat"] == "keyboard neighbours"
    assert proposed["trail", "trial"] == "swapped letters"
    assert proposed["pair", "pare", "pear"] == "homophones"
    assert proposed["he", "the"] == "frequent word for a rare one"
    assert not {("color", "colour"), ("dog", "dogs")} & set(proposed)
    assert ("car", "cat") not in dict(propose_sets(slips, counts, [("cat", "car")], 100))
