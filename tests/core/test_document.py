"""A finding depends on its own sentence. The document may clear a term of art, and nothing else."""

import random

import pytest

import eigenword

SLIPS = [
    "The parcel came form the north.",
    "It is faster then before.",
    "This change will effect the result.",
    "The final price depends of how much the parcel weighs.",
    "These two examples shows how the cache is filled.",
    "We walked to the the station.",
    "You will loose all your work.",
    "The boat lay on it's side.",
    "It would helpful to have a map of the site.",
    "This is only a miner change to the parser.",
    "The server keeps its stat between the two requests.",
    "The trail version expires after thirty days.",
    "They hiked up the trial to the top of the hill.",
    "The coal minor worked deep under the ground.",
]
CLEAN = [
    "The effect of the change was small.",
    "A miner digs for gold.",
    "Call `stat` to learn the size of a file.",
    "The screw was loose.",
    "We ate, then we left.",
]
CHECKER = eigenword.Checker()


def findings(sentences, threshold=0.3, checker=CHECKER):
    """For each sentence, the likelihood of each of its findings, by its place and its mend."""
    text, found = "\n\n".join(sentences), [{} for _ in sentences]
    for finding in checker.check(text, syntax="markdown", threshold=threshold):
        start = finding.start - text.rfind("\n", 0, finding.start) - 1
        found[text.count("\n\n", 0, finding.start)][start, finding.text, finding.replacements[0]] = finding.likelihood
    return found


@pytest.mark.parametrize("seed", range(12))
def test_mending_a_finding_never_weakens_one_in_another_sentence(seed):
    draw = random.Random(seed)
    sentences = draw.choices(SLIPS, k=9) + draw.sample(CLEAN, 2)
    draw.shuffle(sentences)
    before, mends = findings(sentences), 0
    while mends < 20 and (faulty := [number for number, found in enumerate(before) if found]):
        number = draw.choice(faulty)
        start, typed, meant = draw.choice(sorted(before[number]))
        sentences[number] = sentences[number][:start] + meant + sentences[number][start + len(typed) :]
        after, mends = findings(sentences), mends + 1
        for other in set(range(len(sentences))) - {number}:
            assert all(after[other].get(key, 0) >= was - 0.002 for key, was in before[other].items())
        before = after
    assert mends >= 5


@pytest.mark.parametrize(
    "frame", ["This will effect the {} of the test.", "We are interested on the {} of the test.", "It is a miner {}."]
)
def test_repeating_a_slip_never_hides_it(frame):
    sentences = [frame.format(noun) for noun in ("result", "problem", "change", "issue", "detail")]
    alone = [findings([sentence])[0] for sentence in sentences]
    assert any(alone)
    assert findings(sentences) == [pytest.approx(found, abs=0.002) for found in alone]


def test_a_habit_is_not_excused_by_the_right_use_of_its_word():
    slip = "This change will effect the result."
    assert findings([slip, "The effect of the change was small."])[0] == pytest.approx(findings([slip])[0], abs=0.002)


@pytest.mark.parametrize("evidence", ["Call `miner` to start.", "A gold miner digs in the hills."])
def test_a_term_of_art_is_cleared_unless_its_rival_is_used_too(evidence):
    doubtful = "This is only a miner change to the parser."
    (alone,) = findings([doubtful], 0.01)[0].values()
    assert max(findings([doubtful, evidence], 0.01)[0].values(), default=0) < alone
    with_rival = findings([doubtful, evidence, "The minor version is the second number."], 0.01)[0]
    assert list(with_rival.values()) == [pytest.approx(alone, abs=0.002)]


def test_a_name_that_looks_plural_is_learnt_from_its_other_verbs_and_not_from_a_repeated_slip(frozen_checker):
    def likelihoods(*sentences):
        return [list(found.values()) for found in findings(sentences, checker=frozen_checker)]

    doubtful = "Your beets is written by the driver."
    [[alone]] = likelihoods(doubtful)
    assert likelihoods(doubtful, doubtful) == [[pytest.approx(alone, abs=0.002)]] * 2
    [lowered], [] = likelihoods(doubtful, "The beets shows the answer.")
    assert lowered < alone - 0.01


def test_a_sentence_is_judged_alike_whatever_is_batched_with_it():
    sentence = "These two examples shows how the cache is filled."
    (alone,) = eigenword.Checker().check(sentence)
    (among,) = eigenword.Checker().check(
        f"Indeed. {sentence} The river that runs past the old mill is deep in the spring."
    )
    assert abs(alone.likelihood - among.likelihood) < 0.002
