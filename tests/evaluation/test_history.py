import json
import os
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eigenword.evaluation.history.edits import mended_sentences
from eigenword.evaluation.history.git import CommitLog
from eigenword.text.tokens import TOKEN

FILLER = "".join(f"Line {n} of the padding stands here.\n\n" for n in range(9))


def git(folder, *arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    environment = os.environ | {"GIT_CONFIG_GLOBAL": os.devnull, "GIT_CONFIG_NOSYSTEM": "1"}
    done = subprocess.run(["git", *identity, *arguments], cwd=folder, env=environment, check=True, capture_output=True)
    return done.stdout.decode().strip()


def commit(folder, subject, files):
    """Each file has its whole text, or the pairs of old and new text that change it."""
    for name, content in files.items():
        (file := folder / name).parent.mkdir(exist_ok=True)
        text = (
            content
            if isinstance(content, bytes)
            else content.encode()
            if isinstance(content, str)
            else file.read_bytes()
        )
        for old, new in content if isinstance(content, list) else ():
            assert old.encode() in text
            text = text.replace(old.encode(), new.encode())
        file.write_bytes(text)
    git(folder, "add", "-A")
    git(folder, "commit", "-m", subject)
    return git(folder, "rev-parse", "HEAD")[:12]


def eigenword(*arguments):
    return subprocess.run([sys.executable, "-m", "eigenword", *map(str, arguments)], capture_output=True, text=True)


def history(*arguments):
    done = eigenword("history", *arguments)
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()], done


def changes(rows):
    return [(row["text"][e["start"] : e["end"]], *e["fix"], row["how"]) for row in rows for e in row["edits"]]


@pytest.fixture(scope="module")
def repo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("project")
    git(folder, "init")
    git(folder, "remote", "add", "origin", "https://name:secret@example.invalid/team/manual.git")
    guide = (
        "# Guide\n\nThe 😀 parcel came form the\nnorth by `mail`. We want keep it safe here.\n\n"
        "```\nprint the the line to the screen\n```\n\nThis needs version 2 of the tool. We like the red one most.\n\n"
        "You may not have seen seen this. It is bigger then the old one.\n"
    )
    code = "# Each of the item is counted once.\ncount = 'it came form the north again'\n"
    commit(folder, "Start", {"docs/a gúide.md": guide, "tool.py": code, "junk.txt": b"\0\1" * 9 + b"\0" * 90})
    guide = "docs/a gúide.md"
    first = commit(
        folder, "Fix typos", {guide: [("form the\nnorth", "from\nthe north"), ("the the", "the")], "1.md": FILLER}
    )
    commit(folder, "Tidy", {guide: [("want keep", "want to keep"), ("version 2", "version 3")]})
    commit(folder, "Add a chapter", {guide: [("seen seen", "seen")], "2.md": FILLER})
    commit(folder, "SPELLING", {"tool.py": [("item", "items"), ("form", "from")], "junk.txt": b"\0\2" * 9 + b"\0" * 90})
    commit(folder, "Typo", {guide: [("red one", "read one")]})
    commit(folder, "Revert the typo", {guide: [("read one", "red one")]})
    return folder, first


def test_the_mended_slips_come_out_as_rows_that_evaluate_reads(repo, tmp_path):
    folder, first = repo
    rows, done = history(folder)
    assert changes(rows) == [
        ("read", "red", "named"),
        ("item", "items", "named"),
        ("", "to", "small"),
        ("form", "from", "named"),
    ]
    assert rows[-1] == {
        "text": "The 😀 parcel came form the north by \ufffc.",
        "edits": [{"start": 18, "end": 22, "fix": ["from"]}],
        "repo": "team/manual",
        "commit": first,
        "how": "named",
    }
    skipped, summary = done.stderr.splitlines()
    assert "skipped" in skipped and "junk.txt" in skipped
    assert summary == "4 sentences mended in 4 of 7 commits."
    (tmp_path / "typos.jsonl").write_text(done.stdout)
    (scores,) = json.loads(eigenword("evaluate", tmp_path / "typos.jsonl", "--format", "json").stdout)[
        "scores"
    ].values()
    assert scores["kinds"]["all"]["marked"] == 4 and scores["kinds"]["confusion"]["right"] >= 1
    assert "precision" not in scores["kinds"]["all"]


def test_options_choose_the_commits(repo):
    folder, first = repo
    assert changes(history(folder, "--revision", first)[0]) == [("form", "from", "named")]
    assert changes(history(folder / "docs", "--subject", "tidy|spelling", "--lines", "0")[0]) == [("", "to", "named")]
    assert ("seen", "", "larger") in changes(history(folder, "--lines", "30")[0])


def test_a_shallow_clone_is_pointed_out(repo, tmp_path):
    git(tmp_path, "clone", "--bare", "--depth", "2", repo[0].as_uri(), "copy.git")
    rows, done = history(tmp_path / "copy.git")
    assert [row["repo"] for row in rows] == ["copy"] and "shallow" in done.stderr


@pytest.mark.parametrize(
    ("address", "name"),
    [
        ("git@example.invalid:team/manual.git", "team/manual"),
        ("ssh://git@example.invalid:22/group/team/manual/", "team/manual"),
        ("https://secret@example.invalid/manual", "manual"),
        ("/home/someone/manual", "clone"),
    ],
)
def test_a_repository_is_named_without_its_host_or_password(tmp_path, address, name):
    git(tmp_path, "init", "clone")
    git(folder := tmp_path / "clone", "remote", "add", "origin", address)
    commit(folder, "Start", {"a.md": "Text.\n"})
    assert CommitLog(folder, "HEAD").name == name


def test_bad_input_gets_one_line(repo, tmp_path):
    git(tmp_path, "init", "empty")
    for arguments, cause in [
        ([tmp_path / "absent"], "no such folder"),
        ([tmp_path], "git"),
        ([tmp_path / "empty"], "has no commit 'HEAD'"),
        ([repo[0], "--revision=--all"], "has no commit '--all'"),
        ([repo[0], "--subject", "("], "not a regular expression"),
    ]:
        done = eigenword("history", *arguments)
        assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, "", 1)
        assert cause in done.stderr


@pytest.mark.parametrize(
    ("new", "edits"),
    [
        ("It is a well-known way to do that job.", [("known", "-known")]),
        ("It is a well known way to do that job, too.", [("", ", too")]),
        ("It is one well known way to do this job.", [("a", "one"), ("that", "this")]),
        ("This is one well known way to get that done.", None),
        ("It is a well known way to do that in 3.2 job.", None),
    ],
)
def test_only_one_or_two_small_edits_count(new, edits):
    old = "It is a well known way to do that job."
    found = list(mended_sentences(["Same.", old], ["Same.", "A new sentence has come in between.", new]))
    assert [(marked.mended.replace(" ", ""), result) for marked, result in found] == [
        (new.replace(" ", ""), new)
    ] * bool(edits)
    assert [len(marked.marks) for marked, _ in found] == [len(edits or ())] * bool(edits)


PIECES = st.lists(
    st.sampled_from(["the ", "cat ", "it's ", "to", "-", ", ", "(", ") ", ".", "é ", " "]), max_size=3
).map("".join)


@settings(max_examples=200)
@given(PIECES, PIECES, PIECES, PIECES)
def test_the_marks_make_the_new_sentence_of_the_old(one, other, third, fourth):
    old, new = (
        " ".join(f"{a}We all went down {b}by the sea today{a}".split()) for a, b in ((one, other), (third, fourth))
    )
    for marked, _ in mended_sentences([old], [new]):
        assert marked.text == old and TOKEN.findall(marked.mended) == TOKEN.findall(new)
