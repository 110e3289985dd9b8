"""The command in a git repository: changed lines, and names that start from its top."""

import json

import pytest

SLIP = "The parcel came form the north.\n"
OTHER_SLIP = "It is faster then before.\n"
CLEAN = "All is well.\n\nWe met at noon, and the sun shone on the harbour all day.\n"


def changed(repository, *arguments, **options):
    return [(f["path"], f["line"]) for f in repository.findings("--changed", "HEAD", *arguments, **options)]


def test_only_changed_lines_and_untracked_files_are_reported(repository):
    for name in ("same.md", "edited.md", "deleted.md"):
        repository.write(name, f"{SLIP}\n{name}\n")
    repository.commit()
    repository.write("edited.md", f"{OTHER_SLIP}\n{SLIP}\nedited.md\n\n{SLIP}")
    repository.write("new/untracked.md", SLIP)
    (repository.folder / "deleted.md").unlink()
    assert changed(repository) == [("edited.md", 1), ("edited.md", 7), ("new/untracked.md", 1)]
    assert changed(repository, "../edited.md", "../same.md", cwd=repository.folder / "new")[0] == ("../edited.md", 1)


def test_a_changed_line_is_judged_in_its_whole_sentence(repository):
    repository.write("a.md", "The new van is much faster\nthan the old one.\n")
    repository.commit()
    repository.write("a.md", "The new van is much faster\nthen the old one.\n")
    assert changed(repository) == [("a.md", 2)]


def test_a_new_name_encoding_or_line_end_is_no_change(repository):
    for name in ("renamed.md", "crlf.md", "utf16.md"):
        repository.write(name, f"{SLIP}\n{CLEAN}\n{name}\n")
    repository.commit()
    repository.git("mv", "renamed.md", "né w.md")
    repository.write("crlf.md", f"{SLIP}\n{CLEAN}".replace("\n", "\r\n"))
    repository.write("utf16.md", f"{SLIP}\n{OTHER_SLIP}".encode("utf-16"))
    assert changed(repository) == [("utf16.md", 3)]


def test_fix_and_standard_input_keep_to_the_changed_lines(repository):
    repository.write("a.md", SLIP)
    repository.commit()
    text = f"{SLIP}\nWe got a parcel that came form the bank.\n"
    assert changed(repository, "--stdin-filename", "a.md", piped=text.encode()) == [("a.md", 3)]
    file = repository.write("a.md", text)
    assert repository.run("check", "--fix", "--changed", "HEAD").returncode == 0
    assert file.read_text() == text.replace("form the bank", "from the bank")


def test_a_submodule_is_compared_with_the_commit_that_the_revision_had(repository):
    repository.write("library/a.md", SLIP)
    repository.git("init", folder="library")
    repository.commit("library")
    repository.commit()
    repository.git("tag", "release")
    repository.write("library/a.md", f"{SLIP}\n{OTHER_SLIP}")
    repository.commit("library")
    assert repository.flagged("--changed", "release") == [("library/a.md", "then")]


def test_before_the_first_commit_all_is_new(repository):
    repository.write("a.md", SLIP)
    repository.git("add", "a.md")
    assert changed(repository) == [("a.md", 1)]


@pytest.mark.parametrize("revision", ["nowhere", "--all", ""])
def test_an_unknown_revision_is_named_once(repository, revision):
    repository.write("a.md", SLIP)
    done = repository.run("check", f"--changed={revision}", ".", "a.md")
    assert (done.returncode, done.stderr) == (
        2,
        f"eigenword: {repository.folder}: git knows no revision {revision!r}\n",
    )


def test_changed_needs_a_repository(project):
    done = project.run("check", "--changed", "HEAD")
    assert (done.returncode, done.stderr) == (2, "eigenword: .: not in a git repository, which --changed needs\n")


def test_annotations_and_sarif_name_files_from_the_top(project):
    project.write(".git/HEAD", "")
    folder = project.write("docs/a.md", SLIP).parent
    assert project.run("check", "--format", "github", ".", cwd=folder).stdout.startswith(b"::error file=docs/a.md,")
    [run] = json.loads(project.run("check", "--format", "sarif", str(folder), cwd=folder).stdout)["runs"]
    assert run["results"][0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"] == "docs/a.md"
