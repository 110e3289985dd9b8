import eigenword
from eigenword.detectors.protocol import Detection
from eigenword.engine.document import carelessness, familiarity


def detection(sentence, start, likelihood):
    return Detection(tuple(sentence.split()), start, start + 1, ("from",), likelihood, "confusion", None)


def test_many_slips_raise_the_prior_and_a_long_clean_text_lowers_it():
    slips = [detection(f"parcel {number} came form there", 3, 0.9) for number in range(20)]
    assert carelessness(slips, 600, 2e-4) > 0
    assert carelessness(slips[:1], 30, 2e-4) == 0
    assert carelessness(slips[:1], 600_000, 2e-4) < 0


def test_wording_that_recurs_is_cleared_unless_it_is_plainly_wrong():
    doubtful = [detection("the login form fails", 2, 0.6), detection("our login form works", 2, 0.6)]
    plain = [detection("it came form there", 2, 0.99), detection("he came form here", 2, 0.99)]
    assert set(familiarity([*doubtful, *plain, detection("a lone form here too", 3, 0.6)])) == set(doubtful)


def test_a_sentence_is_judged_alike_whatever_is_batched_with_it():
    sentence = "These two examples shows how the cache is filled."
    (alone,) = eigenword.Checker().check(sentence)
    (among,) = eigenword.Checker().check(
        f"Indeed. {sentence} The river that runs past the old mill is deep in the spring."
    )
    assert abs(alone.likelihood - among.likelihood) < 0.002
