"""A calibrator finds its features by name."""

import numpy as np
import pytest

from eigenword import Checker, EigenwordError
from eigenword.confusions.eligibility import eligible_candidates
from eigenword.engine.engine import load_packs
from eigenword.folders import shipped_folder
from eigenword.judges.combined import version1
from eigenword.judges.combined.calibrator import Calibrator
from eigenword.judges.combined.features import LEANED_ON_ONLY, feature_names, shortlist
from eigenword.pack import Pack, Part, write_pack
from eigenword.text.stream import Stream


def version_1(**weights):
    size = len(version1.COMBINED)
    zeros = {
        "mean": size,
        "hidden": (size, 2),
        "hidden_bias": 2,
        "out": 2,
        "direct": size,
        "out_bias": 1,
        "leaning": 17,
    }
    return Part(1, {name: np.zeros(shape) for name, shape in zeros.items()} | {"spread": np.ones(size)} | weights)


def test_the_declared_names_are_those_of_the_features():
    (loaded,) = load_packs("en", [], None)
    stream = Stream.of(["The parcel came form the north .".split()])
    names, candidates = feature_names(loaded), eligible_candidates(stream, loaded.cohorts, loaded.language)
    assert (
        set(shortlist(loaded, stream, candidates, names).features)
        == {*names, *LEANED_ON_ONLY}
        >= set(version1.COMBINED)
    )


def test_new_features_shift_nothing_in_a_part_without_names():
    part = version_1(direct=np.eye(50)[2], leaning=10 * np.eye(17)[2])
    calibrator = Calibrator(version1.with_names(version1.COMBINED, part), version1.COMBINED)
    features = {name: np.zeros(2) for name in ("newer", *sorted(version1.COMBINED), "slip_newest")}
    features |= {"newer": np.ones(2), "net_odds": np.array([3, 0]), "slip_article": np.array([False, True])}
    assert calibrator.log_odds(features).tolist() == [3, 10]


@pytest.mark.parametrize(("names", "cause"), [(["score", "moon"], "unknown feature moon"), (["score"], "do not fit")])
def test_the_names_are_checked_on_loading(tmp_path, names, cause):
    danish = Pack(shipped_folder("da"))
    combined = version1.with_names(names, Part(1, version_1().arrays, {"usual_rate": 0}))
    write_pack(tmp_path, {"language": "xx"}, {"cohorts": danish.part("cohorts", 99), "combined": combined})
    with pytest.raises(EigenwordError, match=f"{tmp_path}.*{cause}"):
        Checker(language="xx", packs=[tmp_path])
