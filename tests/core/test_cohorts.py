import numpy as np
import pytest

from eigenword.confusions.neighbours import find_slips
from eigenword.confusions.slips import Slip
from eigenword.languages.en import English
from eigenword.training.parts.cohorts.prior import learn_priors


class SmallEnglish(English):
    def pronunciations(self):
        return {"right": ["R AY T".split()], "write": ["R AY T".split()], "ride": ["R AY D".split()]}


WORDS = [
    *"form from fork farm for its it's right write show shows showed is are in on colour color maybe".split(),
    "may be",
]
SLIPS = find_slips(WORDS, SmallEnglish())


@pytest.mark.parametrize(
    ("typed", "meant", "slip"),
    [
        ("form", "from", Slip.SWAP),
        ("form", "fork", Slip.NEIGHBOUR_KEY),
        ("form", "farm", Slip.OTHER_KEY),
        ("for", "form", Slip.LETTER_DROPPED),
        ("form", "for", Slip.LETTER_ADDED),
        ("its", "it's", Slip.APOSTROPHE),
        ("right", "write", Slip.HOMOPHONE),
        ("shows", "show", Slip.NUMBER),
        ("are", "is", Slip.NUMBER),
        ("show", "showed", Slip.INFLECTION),
        ("in", "from", Slip.PREPOSITION),
        ("may be", "maybe", Slip.SPLIT),
        ("maybe", "may be", Slip.JOINED),
        ("colour", "color", None),
        ("farm", "fork", None),
    ],
)
def test_slips(typed, meant, slip):
    assert SLIPS.get((typed, meant)) == slip


def test_every_slip_has_its_reverse():
    assert set(SLIPS) == {(meant, typed) for typed, meant in SLIPS}


def test_prior_backs_off_from_the_pair_to_its_kind():
    seen = {("its", "it's"): 40, ("shows", "show"): 30, ("is", "are"): 30, ("are", "is"): 30}
    priors = learn_priors(SLIPS, (), seen, dict.fromkeys(WORDS, 1e-3), 1e-4)
    prior = dict(zip(SLIPS, priors, strict=True))
    assert prior["shows", "show"] > prior["show", "shows"] > prior["form", "farm"]
    assert np.exp(priors).sum() * 1e-3 == pytest.approx(1e-4, rel=0.2)
