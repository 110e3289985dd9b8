"""The two judges that read differential grammars: on counts that are known exactly, and on the shipped pack."""

import pytest

from eigenword import Checker
from eigenword.judges.choice import judge_named
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.pack import Pack
from eigenword.text.stream import Stream
from marked import check
from training.own_text import trained

CORPUS = {"up foo on": 90, "up fum on": 10, "at foo by": 20, "at fum by": 80, "so foo it": 70_000, "so fum no": 400}


@pytest.fixture(scope="module")
def pack(tmp_path_factory):
    folder = tmp_path_factory.mktemp("counts")
    (folder / "corpus.txt").write_text("".join(f"{line}\n" * count for line, count in CORPUS.items()))
    (folder / "sets").write_text("foo fum")
    trained(folder / "corpus.txt", "--sets", folder / "sets", "--language", "xx", "--out", folder / "pack")
    return folder / "pack"


def powers(pack, text):
    return Checker(language="xx", packs=[pack], judge="powers").check(text, threshold=0.1)


@pytest.mark.parametrize(("text", "against"), [("up fum zz", 0.9), ("at foo zz", 0.8), ("up fum by", 0.9)])
def test_the_papers_threshold_and_its_minimum(pack, text, against):
    (found,) = powers(pack, text)
    assert found.likelihood + (1 - found.likelihood) / 2 == pytest.approx(against, abs=0.001)


def test_diameter_zero_never_decides(pack):
    assert powers(pack, "zz fum zz") == []
    assert Checker(language="xx", packs=[pack]).check("zz fum zz", threshold=0.01) == []


def test_explains_with_the_counts_of_the_corpus(pack):
    loaded, stream = LoadedPack(Pack(pack)), Stream.of([["so", "foo", "by"]])
    candidate = loaded.cohorts.candidate(2, "foo", "fum")
    judge = judge_named(loaded, "differential")
    lines = [" ".join(line.split()) for line in judge.explain(stream, candidate)]
    assert "diameter 1 _ by fum 80, foo 20" in lines
    assert judge.counts(stream, candidate, 0, 1) is None  # four to one would convince nobody
    reverse = Stream.of([["so", "fum", "by"]]), loaded.cohorts.candidate(2, "fum", "foo")
    assert judge.counts(*reverse, 1, 0) == ("so _", (("foo", 70_000), ("fum", 400)))
    assert "diameter 1 so _ foo 70,000, fum 400" in lines
    assert judge.counts(stream, candidate, 1, 0) is None  # those counts speak against the slip
    assert judge.counts(stream, candidate, 0, 0) is None


@pytest.mark.parametrize(
    "marked",
    [
        "The parcel came [form>from] the north.",
        "It is faster [then>than] before.",
        "I think [their>there] are two ways.",
        "The box lay on [it's>its] side.",
        "It took [a>an] hour to wire [an>a] UART.",
    ],
)
def test_shipped_grammars(marked):
    check(marked, judge="differential")


def test_a_number_takes_its_article_by_sound():
    # The corpus has "a" before one such number in sixteen, so the grammar alone is less than sure.
    check("She joined [a>an] 8-week course.", judge="differential", threshold=0.4)
