"""Any edit that a judge proposes reaches the source: a mark, a change of case or order, a word that no pack knows."""

import numpy as np
import pytest

from eigenword import Checker
from eigenword.confusions.candidates import Candidate, Candidates
from eigenword.confusions.edit import Edit, applied
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import UNKNOWN
from eigenword.judges.protocol import Evidence
from eigenword.judges.uncalibrated import UncalibratedJudge


class ScriptedJudge(UncalibratedJudge):
    name = "scripted"
    edit = None

    def candidates(self, stream):
        return Candidates.of([Candidate(self.edit, UNKNOWN, UNKNOWN, Slip.LISTED, -3.0)], np.ones(1, int))

    def weigh(self, stream, candidates):
        return Evidence(np.ones(len(candidates)), np.full(len(candidates), 0.9))


@pytest.fixture(scope="module")
def checker():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("eigenword.engine.engine.choose_judge", lambda loaded, *_: ScriptedJudge(loaded))
        return Checker(judge="net")


@pytest.mark.parametrize(
    ("text", "edit", "underlined", "replacement"),
    [
        ("However it works.", Edit(1, 1, (",",)), "However", "However,"),
        ("The old file, is gone.", Edit(3, 4, ()), "file,", "file"),
        ("A well known painter came.", Edit(1, 3, ("well", "-", "known")), "well known", "well-known"),
        ("We met on monday.", Edit(3, 4, ("Monday",)), "monday", "Monday"),
        ("THe end is near.", Edit(0, 1, ("The",)), "THe", "The"),
        ("Where I can buy one?", Edit(1, 3, ("can", "I")), "I can", "can I"),
        ("It zorgle the file.", Edit(1, 2, ("zorgles",)), "zorgle", "zorgles"),
        ("We stop here , and go on.", Edit(2, 4, ("here", ",")), "here ,", "here,"),
        ("Parcel came late.", Edit(0, 0, ("The",)), "Parcel", "The Parcel"),
        ("The your file is late.", Edit(0, 1, ()), "The your", "Your"),
        ("We are done", Edit(3, 3, (".",)), "done", "done."),
    ],
)
def test_an_edit_is_placed(checker, monkeypatch, text, edit, underlined, replacement):
    monkeypatch.setattr(ScriptedJudge, "edit", edit)
    (finding,) = checker.check(text)
    assert (finding.text, finding.replacements) == (underlined, (replacement,))


def test_edits_are_applied_with_the_origin_of_each_token():
    edits = [Edit(3, 4, ()), Edit(0, 0, ("x",)), Edit(1, 3, ("c", "b"))]
    assert applied("abcde", edits) == (tuple("xacbe"), [-1, 0, -1, -1, 4])
