import pytest
from hypothesis import given
from hypothesis import strategies as st

import eigenword
from eigenword.languages import language
from eigenword.languages.base import Onset
from eigenword.text.tokens import TOKEN, fold, sentence_spans

PROSE = st.lists(
    st.sampled_from(
        [*"the a an it's form then Mr e.g 8 . . ! ? \" ’ - -- ( \ufffc 😀 \u00ad \u0301 İ ß".split(), " ", " "]
    )
    | st.characters(),
    max_size=30,
).map("".join)


@given(PROSE)
def test_sentences_tile_the_text(text):
    assert "".join(text[start:end] for start, end in sentence_spans(text)) == text


@given(PROSE)
def test_findings_lie_in_order_inside_any_text(text):
    end = 0
    for finding in eigenword.check(text, threshold=0):
        assert end <= finding.start < finding.end <= len(text)
        assert text[finding.start : finding.end] == finding.text
        end = finding.end


@pytest.mark.parametrize(
    "sentences",
    [
        ["It rained. ", "We left! ", "Did you?"],
        ["Ask Dr. Lee, e.g. by mail, or see fig. 3 first."],
        ["“Stop!” he said. ", "She did."],
    ],
)
def test_sentences(sentences):
    text = "".join(sentences)
    assert [text[start:end] for start, end in sentence_spans(text)] == sentences


def test_tokens():
    text = "It’s a well-known flag - --fast, in a.txt: 1,000.5 at https://example.org/x."
    expected = "it's a well - known flag — --fast , in a.txt : 1,000.5 at \ufffc ."
    assert [fold(token) for token in TOKEN.findall(text)] == expected.split()


@pytest.mark.parametrize(
    ("onset", "words"),
    [
        (Onset.VOWEL, "hour honest heir apple umbrella unimportant uninstalled SD FPGA MRI html x 8 11 18,000 80s XML"),
        (Onset.CONSONANT, "house user unit unique European one once USB UN year 100 110 useful utility"),
        (Onset.UNCLEAR, "historic NASA SQL 1800 \ufffc"),
    ],
)
def test_first_sounds(onset, words):
    assert {word: language("en").onset(word) for word in words.split()} == dict.fromkeys(words.split(), onset)
