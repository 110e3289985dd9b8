"""A calibrator finds its features by name."""

import numpy as np
import pytest

from eigenword import Checker, EigenwordError
from eigenword.engine.engine import load_packs
from eigenword.folders import shipped_folder
from eigenword.judges.biases import Biases
from eigenword.judges.combined.calibrator import Calibrator
from eigenword.judges.combined.features import VERSION, bias_only_names, feature_names, shortlist
from eigenword.judges.combined.gates import Gates, candidates_of
from eigenword.judges.combined.judge import CombinedJudge
from eigenword.judges.loaded_pack import LoadedPack, current_part
from eigenword.pack import Pack, Part, write_pack
from eigenword.text.stream import Stream

FEATURES_OF_VERSION_1 = 50


def stored(folder, version, settings, **weights):
    size = FEATURES_OF_VERSION_1
    zeros = {"mean": size, "hidden": (size, 2), "hidden_bias": 2, "out": 2, "direct": size, "out_bias": 1}
    arrays = {name: np.zeros(shape) for name, shape in zeros.items()} | {"spread": np.ones(size)} | weights
    parts = {"cohorts": Pack(shipped_folder("da")).part("cohorts", 99), "combined": Part(version, arrays, settings)}
    write_pack(folder, {"language": "xx"}, parts)
    return folder


def test_the_declared_names_are_those_of_the_features():
    (loaded,) = load_packs("en", [], None)
    stream, gates = Stream.of(["The parcel came form the north .".split()]), Gates.for_training(loaded.language)
    names = {*feature_names(loaded), *bias_only_names(loaded.language)}
    assert set(shortlist(loaded, gates, stream, candidates_of(loaded, gates, stream), names).features) == names


def test_new_features_shift_nothing_in_a_part_without_names(tmp_path):
    pack = Pack(stored(tmp_path, 1, {}, direct=np.eye(FEATURES_OF_VERSION_1)[2], leaning=10 * np.eye(17)[2]))
    names = feature_names(load_packs("en", [], None)[0])
    calibrator = Calibrator(current_part(pack, "combined", VERSION), names, Biases())
    features = {name: np.zeros(2) for name in ("newer", *sorted(names), "slip_newest")}
    features |= {"newer": np.ones(2), "net_odds": np.array([3, 0]), "slip_article": np.array([False, True])}
    assert calibrator.log_odds(features).tolist() == [3, 10]


@pytest.mark.parametrize(("names", "cause"), [(["score", "moon"], "unknown feature moon"), (["score"], "do not fit")])
def test_the_names_are_checked_on_loading(tmp_path, names, cause):
    with pytest.raises(EigenwordError, match=f"{tmp_path}.*{cause}"):
        Checker(language="xx", packs=[stored(tmp_path, 2, {"features": names, "leanings": {}})])


def test_a_calibrator_is_asked_through_the_gates_that_it_stores(tmp_path):
    english = Pack(shipped_folder("en"))
    parts = {name: english.part(name, 99) for name in ("cohorts", "weighted", "net", "collocations", "subjects")}
    combined = english.part("combined", VERSION)
    for name, gates in {"open": {}, "shut": {"joint": 99.0}}.items():
        settings = {**combined.settings, "gates": combined.settings["gates"] | gates}
        write_pack(tmp_path / name, {"language": "en"}, parts | {"combined": Part(VERSION, combined.arrays, settings)})
    stream = Stream.of(["The parcel came form the north .".split()])
    judges = (LoadedPack(Pack(tmp_path / name)).get(CombinedJudge) for name in ("open", "shut"))
    assert [judge.weigh(stream, judge.candidates(stream)).likelihood.any() for judge in judges] == [True, False]
