"""A region chooses the spelling, where spelling is asked for."""

import pytest

import eigenword
from marked import check

SPELLING = {"kinds": ["spelling"]}


@pytest.fixture(autouse=True)
def no_hunspell(monkeypatch):
    monkeypatch.setenv("DICPATH", "")


@pytest.mark.parametrize(
    ("language", "text"),
    [
        ("en-GB", "We [analyzed>analysed] the [color>colour] at the [center>centre], and [traveled>travelled] on."),
        ("en_us", "We [organised>organized] the [colours>colors] of the [theatre>theater]."),
        ("en-GB", "[Behavior>Behaviour] like that is [unfavorible>unfavourable]."),
        ("en-GB", "The program lets us organize or organise a meter, and license the dialog at Pearl Harbor."),
        ("en-US", "We advertise and supervise the exercise, and otherwise the analyses surprise nobody."),
        ("en", "The colour and the color were organised and organized."),
        ("en-CA", "The colour and the color were organised and organized."),
    ],
)
def test_spelling(language, text):
    check(text, language=language, **SPELLING)


def test_the_message_names_the_region():
    (finding,) = eigenword.check("What a nice color.", language="en-GB", **SPELLING)
    assert finding.message == "“color” is spelt “colour” in British English."


def test_a_region_does_not_turn_spelling_on():
    text = "We did not recieve it."
    assert len(eigenword.check(text, language="en-GB")) == len(eigenword.check(text))


def test_a_word_cut_at_the_end_of_a_line_may_be_a_compound():
    assert eigenword.check("It is a hard\u00adboiled and gray\u00adgreen egg.", **SPELLING) == []
