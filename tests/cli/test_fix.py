import html
import json
import os
import shutil
import subprocess

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eigenword import check
from eigenword.cli.formats import FORMATS
from eigenword.cli.patch import patch_lines
from eigenword.workspace.files import splice

TEXT = (
    "The café’s owner is away.  \r\n\r\nThe parcel came form the north.\n\n"
    "I think their are two ways. It is much better then the old one.\r"
    "We could of avoided the delay. The final price depends of the weight. It has it's own queue."
)
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


@pytest.fixture(scope="module")
def fixed():
    """TEXT with its safe findings mended. How many of its slips are that sure depends on the pack."""
    text = TEXT
    for finding in reversed(check(TEXT)):
        if finding.safe:
            text = text[: finding.start] + finding.replacements[0] + text[finding.end :]
    assert text != TEXT
    return text


def git_apply(folder, patch):
    subprocess.run(
        ["git", "-c", "core.autocrlf=false", "apply", "--whitespace=nowarn"], input=patch, cwd=folder, check=True
    )


def test_fix_changes_the_words_and_nothing_else(project, fixed):
    files = {encoding: project.write(f"{encoding}.txt", TEXT.encode(encoding)) for encoding in ENCODINGS}
    done = project.run("check", "--fix", "--format", "json", ".")
    left = [(finding["start"], finding["text"]) for finding in json.loads(done.stdout)["findings"]]
    assert left == [(finding.start, finding.text) for finding in check(fixed)] * len(ENCODINGS)
    assert (done.returncode, done.stderr.split()[0]) == (bool(left), "Fixed")
    assert {e: file.read_bytes() for e, file in files.items()} == {e: fixed.encode(e) for e in ENCODINGS}
    assert sorted(project.folder.iterdir()) == sorted(files.values())


def test_fix_filters_standard_input(project, fixed):
    for text, wanted in ((TEXT, fixed), ("All is well at the café.",) * 2):
        done = project.run("check", "--fix", "-", piped=text.encode("cp1252"))
        assert (done.returncode, done.stdout) == (bool(check(wanted)), wanted.encode("cp1252"))


def test_fix_says_how_many_it_left(project):
    project.write("a.txt", TEXT)
    left = sum(not finding.safe for finding in check(TEXT, threshold=0.001))
    assert left
    assert f"; {left} left" in project.run("check", "--diff", "--threshold", "0.001", "a.txt").stderr
    done = project.run("check", "--fix", "--threshold", "0.001", "--format", "json", "a.txt")
    assert f"; {len(json.loads(done.stdout)['findings'])} left" in done.stderr


def test_fix_leaves_a_file_of_unknown_type_unless_it_is_prose_or_has_a_syntax(project):
    slip = "The parcel came form the north."
    data, prose = project.write("en.json", f'{{\n  "{slip}": "x"\n}}\n'), project.write("letter", slip)
    done = project.run("check", "--fix", "--format", "json", "en.json", "letter")
    assert (slip in data.read_text(), slip in prose.read_text()) == (True, False)
    assert [finding["safe"] for finding in json.loads(done.stdout)["findings"]] == [False]
    assert "en.json: not fixed: its type is unknown" in done.stderr
    project.run("check", "--fix", "--syntax", "text", "en.json")
    assert "came from" in data.read_text()


def test_a_finding_without_a_fix_still_names_its_words(project):
    border = "+" + "-" * 36 + "+\n"
    table = border + "| Its a good idea to check the file. |\n" + border
    file = project.write("a.rst", table)
    [finding] = project.findings("a.rst")
    assert project.run("check", "--fix", "a.rst").returncode == 1
    assert (finding["replacements"], finding["safe"], file.read_text()) == ([], False, table)
    shown = {name: project.run("check", "--format", name, "a.rst").stdout.decode() for name in FORMATS}
    assert all("It's" in html.unescape(output) for output in shown.values())
    assert "no fix" in shown["text"]
    assert not json.loads(shown["sarif"])["runs"][0]["results"][0].get("fixes")


@pytest.mark.posix
def test_a_walk_does_not_write_outside_its_folder(project):
    outside = project.write("outside.txt", TEXT)
    (project.folder / "docs").mkdir()
    (project.folder / "docs/link.txt").symlink_to(outside)
    done = project.run("check", "--fix", "docs")
    assert (done.returncode, outside.read_bytes()) == (1, TEXT.encode())
    assert "docs/link.txt: not fixed" in done.stderr


def test_a_write_that_fails_leaves_the_file_whole(project):
    resource = pytest.importorskip("resource")
    file = project.write("a.txt", TEXT)
    project.environment["PYTHONDONTWRITEBYTECODE"] = "1"
    done = project.run("check", "--fix", "a.txt", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9)))
    assert (done.returncode, done.stderr) == (2, "eigenword: a.txt: not fixed: file too large\n")
    assert (file.read_bytes(), os.listdir(project.folder)) == (TEXT.encode(), ["a.txt"])  # noqa: PTH208


@needs_git
@pytest.mark.posix
def test_git_applies_the_diff_from_a_subfolder(project, fixed):
    subprocess.run(["git", "init", "-q", project.folder.parent], check=True)
    names = ["plain.txt", "two words.txt", 'deep/"é" \x1b.txt', "tab\t.txt", "new\nline.txt"]
    files = {
        encoding: project.write(name, TEXT.encode(encoding)) for name, encoding in zip(names, ENCODINGS, strict=True)
    }
    (project.folder / "link.txt").symlink_to("plain.txt")
    done = project.run("check", "--diff", str(project.folder))
    assert (done.returncode, files["utf-8"].read_bytes()) == (1, TEXT.encode())
    git_apply(project.folder, done.stdout)
    assert {e: file.read_bytes() for e, file in files.items()} == {e: fixed.encode(e) for e in ENCODINGS}


@pytest.mark.parametrize("folder", [".", "docs"])
def test_a_diff_names_files_from_the_top_of_the_repository(repository, fixed, folder):
    inside, outside = repository.write("docs/a.txt", TEXT), repository.write("b c.txt", TEXT)
    patch = repository.run("check", "--diff", "a.txt", "../b c.txt", cwd=inside.parent).stdout
    repository.git("apply", folder=folder, piped=patch)
    # In a subfolder git applies only what lies under it, as with its own patches.
    assert (inside.read_bytes(), outside.read_bytes()) == (fixed.encode(), (fixed if folder == "." else TEXT).encode())


@needs_git
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(pieces=st.lists(st.sampled_from([b"x", b"a\n", b"b\n" * 4, b"\r\n", b"\r", b"-- "]), max_size=20))
def test_git_applies_any_patch(tmp_path_factory, pieces):
    data = b"".join([*pieces[:10], b"x", *pieces[10:]])
    edits = [(at, at + 1, b"yz") for at in range(len(data)) if data[at : at + 1] == b"x"]
    file = tmp_path_factory.mktemp("patch") / "a"
    file.write_bytes(data)
    git_apply(file.parent, b"".join(patch_lines("a", data, edits)))
    assert file.read_bytes() == splice(data, edits) == data.replace(b"x", b"yz")
