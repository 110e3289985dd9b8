"""The parser and its notation, with grammars of the tests' own."""

import shutil

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eigenword import Checker, EigenwordError, pack
from eigenword.detectors.parsing import chart
from eigenword.detectors.parsing.detector import grammar_of
from eigenword.detectors.parsing.notation import read_grammar
from eigenword.detectors.parsing.parser import Parser
from eigenword.detectors.spelling.speller import speller_of
from eigenword.engine import engine
from eigenword.folders import shipped_folder
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.tokens import TOKEN

SMALL = """\
feature Gender = utr neu
feature Number = sg pl
override Gender:2 Number:2
categories Det Adj N
phrase NP agreement "{typed}"
NP -> Det(Gender Number) Adj(Gender Number)? N(Gender Number)
Fragment -> NP :1
Fragment -> Word :4
"""


@pytest.fixture(scope="module")
def loaded():
    return LoadedPack(pack.Pack(shipped_folder("da")))


@pytest.fixture(scope="module")
def danish(loaded):
    return Parser(grammar_of(loaded.pack), speller_of(loaded))


def best_fixes(loaded, grammar, text):
    analysis = Parser(read_grammar(grammar, "small"), speller_of(loaded)).parse(tuple(text.split()))
    return [fix.meant for fragment in analysis.fragments for fix in fragment.fixes]


def test_a_feature_that_clashes_is_overridden(loaded):
    assert best_fixes(loaded, SMALL, "en stort hus") == ["et"]
    assert best_fixes(loaded, SMALL, "et stort hus") == []


def test_weights_on_features_decide_which_word_gives_way(loaded):
    assert best_fixes(loaded, SMALL.replace("Det(Gender Number)", "Det(Gender Number:3)"), "denne biler") == ["bil"]
    assert best_fixes(loaded, SMALL.replace("N(Gender Number)", "N(Gender Number:3)"), "denne biler") == ["disse"]


def test_fragments_win_where_they_weigh_less_than_an_override(loaded):
    assert best_fixes(loaded, SMALL.replace("Gender:2", "Gender:20"), "en stort hus") == []


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("NP Det N", "expected a rule"),
        ("NP -> Det(Gendre) N", "unknown feature or value 'Gendre'"),
        ("NP -> Det Noun", "Noun is neither"),
        ("NP -> Det(utr N", "cannot read"),
        ("NP -> Det(utr neu) N", "two values"),
        ("NP -> Det(utr|pl) N", "different features"),
        ("NP -> Det? N*", "cannot be left out"),
        ("NP -> Det N :-1", "below 0"),
        ("NP -> Det N :heavy", "cannot read"),
        ("NP -> [Det N", "not closed"),
        ("NP -> [Det N] => join", "message"),
        ('NP -> [NP] "Wrong"', "single words"),
        ('NP -> [N] "Wrong {word}"', "braces"),
        ("feature Gender = x", "declared twice"),
        ("override Gender", "weight"),
        ('phrase NP oddity "x"', "unknown kind"),
    ],
)
def test_a_mistake_is_reported_with_its_line(line, cause):
    with pytest.raises(EigenwordError, match=f"^small:11: .*{cause}"):
        read_grammar(f"{SMALL}\n# A comment.\n{line}\nFragment -> N\n", "small")


def test_the_file_beside_the_pack_is_the_one_that_counts(tmp_path, monkeypatch):
    folder = shutil.copytree(shipped_folder("da"), tmp_path / "da")
    monkeypatch.setattr(engine, "shipped_folder", lambda language: folder)
    (folder / "grammar.txt").write_text(SMALL + "NP -> Det Nuon\n")
    with pytest.raises(EigenwordError, match=r"grammar\.txt:9: Nuon"):
        Checker(language="da")


@settings(max_examples=150, derandomize=True, deadline=None)
@given(st.integers(0, len(SMALL)), st.integers(0, 3), st.text("()[]|:!?*&'\"{}=->#\n NPsg1.", max_size=4))
def test_a_damaged_grammar_is_read_or_refused(place, dropped, added):
    try:
        assert read_grammar(SMALL[:place] + added + SMALL[place + dropped :], "small").rules
    except EigenwordError as error:
        assert str(error).startswith("small:")


WORDS = "det den de en stor store hus huse have så for der er kan at og i dag , . - ' 3. Peters x \ufffc".split()


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(WORDS), max_size=25))
def test_any_sentence_is_covered_by_fragments(danish, words):
    units, fragments, faults = danish.parse(tuple(TOKEN.findall(" ".join(words))))
    assert [fragment.start for fragment in fragments] == [0, *(fragment.end for fragment in fragments[:-1])]
    assert fragments[-1].end == len(units)
    assert all(mendings[0].gain > -1e-6 for mendings in faults)


def test_work_is_bounded_for_each_word_even_with_a_cyclic_and_ambiguous_grammar(loaded, monkeypatch):
    grammar = SMALL + "X(Number) -> Adj(Number)\nX -> X X\nX -> X\nX -> X* X X?\nNP -> X\n"
    parser, complete, completions = (
        Parser(read_grammar(grammar, "small"), speller_of(loaded)),
        chart.Chart._complete,
        [],
    )
    monkeypatch.setattr(chart.Chart, "_complete", lambda *given: completions.append(given[2]) or complete(*given))
    parser.parse(("stor",) * 60)
    assert 0 < completions.count(60) <= 2 * completions.count(chart.LONGEST_PHRASE + 5)
