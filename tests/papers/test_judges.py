import numpy as np
import pytest

from eigenword.confusions.generators import EditRequest, propose
from eigenword.confusions.vocabulary import NOTHING
from eigenword.engine.engine import load_packs
from eigenword.evaluation.wu import ask
from eigenword.judges.choice import judge_named
from eigenword.judges.ngram.model import BackoffModel
from eigenword.text.stream import Stream
from marked import check

JUDGES = ("ngram", "tags")


@pytest.fixture(scope="module")
def loaded():
    return load_packs("en", [], None)[0]


def proposed(loaded, *sentences):
    stream = Stream.of(sentence.split() for sentence in sentences)
    return stream, propose(EditRequest(stream, loaded.cohorts, loaded.language))


def one_slip(loaded, sentence, typed, meant):
    stream, candidates = proposed(loaded, sentence)
    number = loaded.cohorts.vocabulary.numbers
    return stream, candidates[(candidates.typed == number[typed]) & (candidates.meant == number.get(meant, NOTHING))]


@pytest.mark.parametrize(
    "marked",
    [
        "it consists [in>of] three parts",
        "The report consists [in>of] three parts.",
        "we rely [in>on] you",
        "It depends [of>on] the weather.",
        "She is interested [on>in] music.",
        "It is faster [then>than] before.",
    ],
)
def test_the_language_model_chooses_by_perplexity(marked):
    check(marked, judge="ngram")


@pytest.mark.parametrize(
    "marked",
    [
        "I am very [hit>hot]",
        "I am very [hit>hot].",
        "we rely [in>on] you",
        "we met [there>their] parents",
        "My [farther>father] was very cruel.",
        "The parcel came [form>from] the north.",
    ],
)
def test_the_tagger_finds_unlikely_tags(marked):
    check(marked, judge="tags")


@pytest.mark.parametrize("name", JUDGES)
def test_a_verdict_depends_on_its_own_sentence_alone(loaded, name):
    sentence = "then we may be in in there"
    alone = judge_named(loaded, name).weigh(*proposed(loaded, sentence))
    stream, candidates = proposed(loaded, "It is faster", sentence, "own queue .")
    among = judge_named(loaded, name).weigh(
        stream, candidates[np.searchsorted(stream.boundaries, candidates.start) == 2]
    )
    np.testing.assert_allclose(among.log_odds, alone.log_odds, atol=1e-4)
    np.testing.assert_array_equal(among.reach, alone.reach)


@pytest.mark.parametrize("name", JUDGES)
@pytest.mark.parametrize(("one", "other"), [("then", "than"), ("may be", "maybe")])
def test_the_odds_on_a_slip_and_on_its_reverse_are_opposite(loaded, name, one, other):
    there = judge_named(loaded, name).weigh(*one_slip(loaded, f"it {one} works", one, other)).log_odds
    back = judge_named(loaded, name).weigh(*one_slip(loaded, f"it {other} works", other, one)).log_odds
    assert there.item() == pytest.approx(-back.item(), abs=1e-3)


@pytest.mark.parametrize(
    ("written", "typed", "meant", "mended"),
    [
        ("we rely in you all now", "in", "on", "we rely on you all now"),
        ("it is may be", "may be", "maybe", "it is maybe"),
        ("go to the the shop now .", "the", None, "go to the shop now ."),
    ],
)
def test_the_language_models_odds_are_those_of_the_whole_sentences(loaded, written, typed, meant, mended):
    model = BackoffModel.load(loaded.pack.part("ngram", 1).arrays)

    def log_chance(sentence):
        words = np.pad(loaded.cohorts.vocabulary.encode(sentence.split()), (2, 0))
        return model.score(np.lib.stride_tricks.sliding_window_view(words, 3))[0].sum()

    log_odds = judge_named(loaded, "ngram").weigh(*one_slip(loaded, written, typed, meant)).log_odds
    assert log_odds.item() == pytest.approx(log_chance(mended) - log_chance(written), abs=1e-3)


@pytest.mark.parametrize("context", ["it consists", "of the", "zebra rely"])
def test_the_shipped_model_sums_to_one(loaded, context):
    model = BackoffModel.load(loaded.pack.part("ngram", 1).arrays)
    before = np.tile(loaded.cohorts.vocabulary.encode(context.split()), (model.size, 1))
    assert np.exp(model.score(np.column_stack((before, np.arange(model.size))))[0]).sum() == pytest.approx(1)


@pytest.mark.parametrize("way", ["unlikely tag pair", "error likelihood", "error-tag", "full cohort"])
def test_each_of_atwells_ways_doubts_the_slip_more_than_a_right_use(loaded, way):
    def doubt(sentence):
        stream, candidates = one_slip(loaded, sentence, "their", "there")
        return judge_named(loaded, "tags").extractor.on(stream)(candidates)[way].item()

    assert doubt("I think their are two .") > doubt("I think their dogs bark .") + 1


def test_tags_follow_the_context_and_unknown_words_their_endings(loaded):
    lines = judge_named(loaded, "tags").explain(
        *one_slip(loaded, "They will form a form and it's glorping .", "a", "at")
    )
    assert lines[0] == "They/PRP will/MD form/VB a/DT form/NN and/CC it's/PRP+VBZ glorping/VBG ./."


def test_the_gap_test_does_not_show_a_judge_the_answer(loaded):
    questions = ask(Stream.of([["we", "rely", "on", "you"]] * 300), ["in", "on", "at"], loaded.cohorts)
    assert 0.25 < questions.accuracy(np.full(len(questions.candidates), -1.0)) < 0.42
    assert questions.accuracy(judge_named(loaded, "ngram").weigh(questions.stream, questions.candidates).log_odds) == 1
