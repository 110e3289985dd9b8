"""Likely misspellings, which English reports by default."""

import random

import numpy as np
import pytest

import eigenword
from eigenword.detectors.spelling.channel.letters import Alphabet, ErrorModel
from eigenword.detectors.spelling.likeness import distance
from marked import as_meant, as_typed, check, mark

TERMS = "Each morphism of the bicategory is monoidal, and the packfiles are wipeable."


@pytest.fixture(autouse=True)
def _no_dictionaries(monkeypatch):
    monkeypatch.setenv("DICPATH", "")


def spelt(text, **options):
    return [finding for finding in eigenword.check(text, **options) if finding.kind == "spelling"]


def words(text, **options):
    return [finding.text for finding in spelt(text, **options)]


@pytest.mark.parametrize(
    "marked",
    [
        "I [recieved>received] [teh>the] [mesage>message], and I will [anser>answer] on Monday.",
        "[Teh>The] server is slow, and so is [teh>the] client.",
        "She moved to [Austrailia>Australia] last year.",
        "We met in [febuary>February] and again in May.",
        "My aunt [teached>taught] me to swim.",
        "She [writed>wrote] to me last week.",
        "She has [writed>written] to me twice.",
        "All the [childs>children] were asleep.",
        "Please close [th ewindow>the window] before you leave.",
        "The hall holds [upto>up to] ninety people.",
        "The choice is [their's>theirs] to make.",
        "It reads the [uesr's>user's] settings first.",
        "It reads the [uesr’s>user’s] settings first.",
        "Put the file [inthe>in the] same folder.",
        "This is a well-[knwon>known] problem.",
        "That step is [unnessecary>unnecessary] on Linux.",
        "The delay is hardly [noticable>noticeable] in practice.",
        "The [conﬁguraton>configuration] of the ﬁrst oﬃce is ﬂawed.",
    ],
)
def test_a_misspelling_is_found_with_its_correction(marked):
    check(marked)


def test_a_heading_in_title_case_is_checked():
    check("# Experimental [Resluts>Results]\n", syntax="markdown")


@pytest.mark.parametrize(
    "text",
    [
        TERMS,
        "We thank Marten Kowalczyk and Anneli Virtanen for their help.",
        "The initialisers are deserialised by the tokeniser.",
        "Many people write “teh” when they are in a hurry.",
        "He was runnin' down the road.",
        "Ceci est un exemple de texte pour la documentation du projet.",
    ],
)
def test_terms_names_dialects_and_mentions_are_left_alone(text):
    assert words(text) == []


def test_the_setting_has_three_values():
    text = f"We recieved it. {TERMS}"
    assert words(text) == ["recieved"]
    assert words(text, spelling=False) == []
    assert {"recieved", "monoidal"} <= set(words(text, spelling=True))
    assert words(text, kinds=["spelling"]) == words(text, spelling=True)
    assert words(text, kinds=["spelling"], spelling=False) == words(text, spelling=True)
    assert eigenword.Checker(spelling=False).check(text) == []
    with pytest.raises(eigenword.EigenwordError, match="spelling must be"):
        eigenword.check(text, spelling="off")


def test_a_word_that_is_only_unknown_is_not_called_likely():
    assert all(finding.severity == "information" for finding in spelt(TERMS, spelling=True))
    assert mark("My aunt teached me to swim.", spelling=True) == "My aunt [teached>taught] me to swim."


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        ("We recieved it.", "well-known misspelling"),
        ("The elephnat was asleep.", "“a” and “n” swapped"),
        ("My aunt teached me to swim.", "irregular"),
        ("Please close th ewindow now.", "space"),
    ],
)
def test_the_reason_names_the_rule(text, rule):
    [finding] = spelt(text)
    assert rule in finding.environment.evidence and not finding.safe


def likelihood(word, text):
    return max(
        (each.likelihood for each in spelt(text, syntax="markdown", threshold=0) if each.text == word), default=0
    )


@pytest.mark.parametrize(
    "more", ["Call `dispacher` first.", "```\ndispacher.run()\n```", "The dispacher is slow. A dispacher can fail."]
)
def test_a_document_vouches_for_a_word_by_its_code_or_by_using_it(more):
    text = "Each request goes to the dispacher first."
    assert likelihood("dispacher", f"{text}\n\n{more}\n") < likelihood("dispacher", text)


def test_a_well_known_misspelling_is_found_however_often_it_is_repeated():
    assert words("We recieve a letter every day.\n\n" * 30) == ["recieve"] * 30


def test_a_name_is_found_one_slip_from_one_that_the_document_uses_often():
    uses = "We run Zorbanix on every host.\n\n" * 4
    check(uses + "The last release of [Zorbnaix>Zorbanix] is faster.")
    assert words("The last release of Zorbnaix is faster.") == []
    assert words(uses + "The Zorbanixa team wrote it.") == []


def test_a_suggestion_is_spelt_as_the_region_spells_it():
    marked = "We chose a [colur>{}] for the walls."
    for language, meant in ("en-GB", "colour"), ("en-US", "color"):
        check(marked.format(meant), language=language)


def test_a_misspelling_leaves_the_other_findings_as_they_would_be_without_it():
    marked = "The [pacakge>package] came [form>from] [teh>the] north, in [teh>the] same way."
    assert mark(as_typed(marked)) == marked and mark(as_meant(marked)) == as_meant(marked)


def test_an_alignment_has_as_many_edits_as_the_distance():
    alphabet, chance = Alphabet("abc"), random.Random(0)
    rates = np.random.default_rng(0).normal(size=(2, 4, 4, 4)).astype(np.float32)
    model = ErrorModel({"left": rates, "right": rates}, alphabet)
    for _ in range(2000):
        typed, meant = ("".join(chance.choices("abc", k=chance.randint(1, 6))) for _ in range(2))
        alignment, edits = model.align(alphabet.encode(typed), alphabet.encode(meant), 3), distance(typed, meant)
        assert (len(alignment.edits) if alignment else None) == (edits if edits <= 3 else None), (typed, meant)
