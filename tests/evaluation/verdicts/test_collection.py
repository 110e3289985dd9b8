"""A made-up collection of two sources, whose archives are on the disk."""

import gzip
import hashlib
import io
import json
import re
import tarfile
from pathlib import Path

import pytest

from eigenword import EigenwordError
from eigenword.evaluation.verdicts.__main__ import main
from eigenword.evaluation.verdicts.precision import wilson_interval
from eigenword.training.data.collection import PARTS, LabelledCollection

GUIDE = """# Guide

Run `make all` first, because it is much faster then the other way.

The parcel came form the north.

Not read, since the source is cut before this this line.
"""
STORY = 'say("We went to the the station.")\nwait(2)\nsay("We went to the the station.")\n'
NO_VERDICTS = "# eigenword verdicts, format 1\nsource\tversion\tfile\tstart\tend\told\tnew\tlabel\n"


def tarred(files):
    data = io.BytesIO()
    with tarfile.open(fileobj=data, mode="w:gz") as tar:
        for name, content in files.items():
            member = tarfile.TarInfo(name)
            member.size = len(content)
            tar.addfile(member, io.BytesIO(content))
    return data.getvalue()


def deb(files):
    members = {"debian-binary": b"2.0\n", "control.tar.gz": b"odd", "data.tar.gz": tarred(files)}
    rows = (f"{name:48}{len(data):<10}`\n".encode() + data + b"\n" * (len(data) % 2) for name, data in members.items())
    return b"!<arch>\n" + b"".join(rows)


@pytest.fixture(autouse=True)
def project(tmp_path, monkeypatch):
    sdist = tarred({"guide-1.0/docs/guide.md": GUIDE.encode(), "guide-1.0/../../setup.py": b"raise SystemExit"})
    package = deb({"./usr/story.gz": gzip.compress(STORY.encode())})
    digests = [hashlib.sha256(data).hexdigest() for data in (sdist, package)]
    sources = f"""format = 1
        [sources.guide]
        part = "fit"
        genre = "manual"
        registry = "pypi"
        package = "guide"
        version = "1.0"
        sha256 = "{digests[0]}"
        files = ["docs/*.md"]
        characters = {len(GUIDE) - 5}
        [sources.story]
        part = "score"
        genre = "fiction"
        registry = "debian"
        package = "story"
        version = "1:2-3"
        sha256 = "{digests[1]}"
        files = ["usr/story.gz"]
        characters = 1000
        syntax = "text"
        excerpts = '"(.*)"'
    """
    for name, data in {
        "collection/sources.toml": sources.encode(),
        "collection/verdicts.tsv": NO_VERDICTS.encode(),
        f"build/collection/archives/{digests[0]}": sdist,
        f"build/collection/archives/{digests[1]}": package,
    }.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(data)
    monkeypatch.chdir(tmp_path)


def collection():
    return LabelledCollection(Path("collection"), Path("build/collection"))


def change(name, old, new):
    text = Path(name).read_text(encoding="utf-8")
    assert old in text
    Path(name).write_text(text.replace(old, new), encoding="utf-8")


def sheet():
    return [line.split("\t") for line in Path("build/sheet.tsv").read_text(encoding="utf-8").splitlines()[1:]]


def label(shown, as_):
    (digest,) = [row[1] for row in sheet() if shown in row[3]]
    change("build/sheet.tsv", f"?\t{digest}", f"{as_}\t{digest}")


def headlines(capsys):
    """Flags, right, wrong fix, taste, false alarm, unlabelled and precision, for each part."""
    return [row.split()[:7] for row in re.findall(r"^from 0.6 up(.*)", capsys.readouterr().out, re.M)]


def test_documents_are_chosen_cut_and_excerpted():
    assert [[(each.file, each.syntax, each.text) for each in collection().documents(part)] for part in PARTS] == [
        [("docs/guide.md", "markdown", GUIDE.partition("Not read")[0])],
        [("usr/story.gz", "text", "We went to the the station.\n\n" * 2)],
    ]


def test_the_sheet_is_blind_and_has_the_code_in_place():
    assert main(["score"]) == 0
    assert sorted((row[0], *row[2:]) for row in sheet()) == [
        ("?", "fiction", "We went to ⟦the the → the⟧ station."),
        ("?", "manual", "Run `make all` first, because it is much faster ⟦then → than⟧ the other way."),
        ("?", "manual", "The parcel came ⟦form → from⟧ the north."),
    ]


def test_only_a_flag_that_was_labelled_right_counts_as_right(capsys):
    main(["score"])
    assert headlines(capsys) == [["2", "0", "0", "0", "0", "2", "0.0%"]] * 2
    label("then → than", "r")
    label("station", "false alarm")
    assert main(["record"]) == 0
    assert main(["score", "--saved", "build/flags.json"]) == 0
    assert headlines(capsys) == [["2", "1", "0", "0", "0", "1", "50.0%"], ["2", "0", "0", "0", "2", "0", "0.0%"]]
    assert [row[3] for row in sheet()] == ["The parcel came ⟦form → from⟧ the north."]
    ((document, edit, verdict),) = collection().verdicts("fit")
    assert (document.text[edit.start : edit.end], edit.new, verdict) == ("then", "than", "right")
    assert Path("collection/verdicts.tsv").read_text() == NO_VERDICTS + (
        'guide\t1.0\tdocs/guide.md\t57\t61\t"then"\t"than"\tright\n'
        'story\t1:2-3\tusr/story.gz\t15\t19\t"the "\t""\tfalse alarm\n'
        'story\t1:2-3\tusr/story.gz\t44\t48\t"the "\t""\tfalse alarm\n'
    )


def test_bands_rates_and_safe_fixes(capsys):
    flags = [[57, 61, "than", 1.0, "confusion", True], [57, 61, "that", 0.6, "confusion", False]]
    flags += [[0, 7, "# The guide", 0.59, "missing", False]]
    Path("saved.json").write_text(json.dumps({"format": 1, "flags": {"guide 1.0 docs/guide.md": flags}}))
    change("collection/verdicts.tsv", "label\n", 'label\nguide\t1.0\tdocs/guide.md\t57\t61\t"then"\t"than"\tright\n')
    assert main(["score", "--part", "fit", "--saved", "saved.json"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert {
        "fit: 18 words from 1 sources",
        "safe fixes 1 1 0 0 0 0 100.0% 21% to 100% 100.0%",
        "confusion 2 1 0 0 0 1 50.0% 9% to 91% 80.0%",
        "0.9 to 1 1 1 0 0 0 0 100.0% 21% to 100% 100.0%",
        "0.6 to 0.7 1 0 0 0 0 1 0.0% 0% to 79% 60.0%",
        "0.5 to 0.6 1 0 0 0 0 1 0.0% 0% to 79% 59.0%",
        "In 100,000 words: 5555.6 right flags, 0.0 false alarms, 5555.6 flags that are not right.",
        "1 of these 2 flags lack a verdict, so the precision is only a lower bound.",
    } <= set(lines)
    assert any("⟦Guide → The guide⟧ Run `make all`" in row[3] for row in sheet())
    assert main(["score", "--saved", "saved.json"]) == 2
    assert "did not check story" in capsys.readouterr().err


def test_wilson_interval_is_newcombes_example():
    assert wilson_interval(81, 263) == pytest.approx((0.2553, 0.3662), abs=1e-4)


def test_labels_are_not_lost_or_guessed(capsys):
    main(["score"])
    label("then → than", "right")
    assert main(["score"]) == 2
    assert "labels that are not recorded" in capsys.readouterr().err
    label("form → from", "maybe")
    assert main(["record"]) == 2
    assert re.fullmatch(r"build.sheet.tsv:\d: the label 'maybe' is not one of .*\n", capsys.readouterr().err)
    assert not collection().labels


@pytest.mark.parametrize(
    ("file", "old", "new", "complaint"),
    [
        ("sources.toml", "format = 1", "format = 2", "sources.toml: its format is 2"),
        ("sources.toml", '"fit"', '"train"', "the part of guide is not one of fit, score"),
        ("sources.toml", 'package = "story"', 'package = "--force"', "the package of story has characters"),
        ("sources.toml", "docs/*.md", "doc/*.md", "guide: no file in .* matches doc/"),
        ("verdicts.tsv", "format 1", "format 2", "verdicts.tsv: it does not begin with"),
        ("verdicts.tsv", "label\n", "label\nguide\t1.0\n", "verdicts.tsv:3: not a verdict"),
        ("verdicts.tsv", "label\n", 'label\nguide\t0.9\tx\t0\t1\t"a"\t"b"\tright\n', "guide 0.9 is not among"),
        ("verdicts.tsv", "label\n", 'label\nguide\t1.0\tdocs/guide.md\t0\t1\t"a"\t""\ttaste\n', "has no 'a' at 0"),
    ],
)
def test_a_bad_file_is_named_in_one_line(file, old, new, complaint, capsys):
    change(f"collection/{file}", old, new)
    assert main(["score"]) == 2
    assert re.fullmatch(f".*{complaint}.*\n", capsys.readouterr().err)


def test_an_archive_that_is_not_the_pinned_one_is_refused():
    for archive in Path("build/collection/archives").iterdir():
        archive.write_bytes(b"something else")
    with pytest.raises(EigenwordError, match="the source guide pins"):
        collection().documents("fit")


def test_without_the_client_it_says_where_to_put_the_archive(monkeypatch):
    monkeypatch.setenv("PATH", "")
    for archive in Path("build/collection/archives").iterdir():
        archive.unlink()
    with pytest.raises(EigenwordError, match=r"story 1:2-3 from debian \(apt-get is not installed\); save it as build"):
        collection().documents("score")


def test_a_source_archive_comes_from_the_index_that_pip_uses(monkeypatch, tmp_path):
    pytest.importorskip("pip")
    archive = Path("build/collection/archives", collection().sources[0].sha256)
    (tmp_path / "index/guide").mkdir(parents=True)
    archive.rename(tmp_path / "index/guide-1.0.tar.gz")
    links = (f'<a href="../guide-{version}.tar.gz#sha256=0">guide</a>' for version in ("11.0", "1.0"))
    (tmp_path / "index/guide/index.html").write_text("".join(links))
    monkeypatch.setenv("PIP_INDEX_URL", (tmp_path / "index").as_uri())
    assert [document.file for document in collection().documents("fit")] == ["docs/guide.md"]
    assert archive.is_file()


def test_the_projects_own_collection_opens():
    own = LabelledCollection(Path(__file__).parents[3] / "collection", Path("unused"))
    assert {key.source for key in own.labels} == {source.name for source in own.sources}
