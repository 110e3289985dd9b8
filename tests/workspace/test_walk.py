import os
import shutil
import subprocess

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from eigenword.workspace.walk import walk

FILES = ["a.md", "b 1.md", "#c", "*", "a/a.md", "a/b/a.md", "a/b/c/b", "b/a", "b/c/a.md", "c/a/b/d.txt"]
STEPS = ["a", "b", "c", "*", "**", "*.md", "?", "[ab]", "[!a]*", "[^b]", "b\\ *", "\\#c", "#c", "\\*", "*[[:digit:]]*"]
PATTERNS = st.tuples(
    st.sampled_from(["", "", "/", "!", "!/"]),
    st.lists(st.sampled_from(STEPS), min_size=1, max_size=3).map("/".join),
    st.sampled_from(["", "", "/", "  ", "\r"]),
).map("".join)

needs_git = pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")


def create(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


def walked(folder):
    return [path.relative_to(folder).as_posix() for path in walk(folder, lambda path, is_folder: True)]


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("repository")
    subprocess.run(["git", "init", "-q", folder], check=True)
    create(folder, *FILES)
    return folder


@needs_git
@pytest.mark.posix
@settings(max_examples=150, derandomize=True, deadline=None, database=None)
@given(st.lists(PATTERNS, max_size=4), st.lists(PATTERNS, max_size=2), st.lists(PATTERNS, max_size=1))
@example(["a/**", "!a/a.md"], [], [])
@example(["*", "!*/", "!*.md"], ["b"], [])
def test_a_walk_agrees_with_git(repository, top, nested, private):
    for name, lines in ((".gitignore", top), ("a/.gitignore", nested), (".git/info/exclude", private)):
        (repository / name).write_text("".join(line + "\n" for line in lines))
    command = ["git", "-c", f"core.excludesFile={os.devnull}", "ls-files", "-z", "--others", "--exclude-standard"]
    listed = subprocess.run(command, cwd=repository, capture_output=True, text=True, check=True).stdout
    assert sorted(walked(repository)) == sorted(listed.split("\0")[:-1])


def test_a_named_folder_is_walked_under_the_rules_above_it(tmp_path):
    create(tmp_path, ".git/HEAD", "built/a.md", "built/b.txt", "built/old/c.md")
    (tmp_path / ".gitignore").write_text("built/\n*.txt\n/built/old")
    assert walked(tmp_path / "built") == ["a.md"]


@pytest.mark.posix
def test_what_is_no_document_is_passed_over(tmp_path):
    create(tmp_path, ".github/a.md", "env/pyvenv.cfg", "env/b.md", "node_modules/c.md", ".ipynb_checkpoints/d.ipynb")
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / ".#a.md").symlink_to("someone@somewhere.1")
    os.mkfifo(tmp_path / "pipe.md")
    assert walked(tmp_path) == [".github/a.md"]


def git(folder, *arguments):
    subprocess.run(["git", "-c", "user.name=A", "-c", "user.email=a@b", *arguments], cwd=folder, check=True)


@needs_git
def test_a_tracked_file_is_walked_whatever_ignores_it(tmp_path):
    create(tmp_path, "a.log", "b.log", "built/deep/kept.md", "built/deep/new.md", "built/other/new.md")
    git(tmp_path, "init", "-q")
    git(tmp_path, "add", "a.log", "built/deep/kept.md")
    (tmp_path / ".gitignore").write_text("*.log\nbuilt/\n!new.md\n")
    assert walked(tmp_path) == [".gitignore", "a.log", "built/deep/kept.md"]


@needs_git
@pytest.mark.parametrize(("setting", "found"), [("true", []), ("false", ["Drafts/a.md"])])
def test_core_ignorecase_holds(tmp_path, setting, found):
    create(tmp_path, "Drafts/a.md")
    git(tmp_path, "init", "-q")
    git(tmp_path, "config", "core.ignorecase", setting)
    (tmp_path / ".git/info/exclude").write_text("drafts/\n")
    assert walked(tmp_path) == found


@needs_git
def test_a_linked_work_tree_has_the_private_excludes_of_the_main_one(tmp_path):
    git(tmp_path, "init", "-q", "main")
    git(tmp_path / "main", "commit", "-q", "--allow-empty", "-m", "Start")
    git(tmp_path / "main", "worktree", "add", "-q", "../linked")
    (tmp_path / "main/.git/info/exclude").write_text("/notes.md\n")
    create(tmp_path / "linked", "notes.md", "a.md")
    assert walked(tmp_path / "linked") == ["a.md"]


def test_without_git_the_ignore_files_still_hold(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    create(tmp_path, ".git/HEAD", "a.md", "b.log")
    (tmp_path / ".gitignore").write_text("*.log")
    assert walked(tmp_path) == [".gitignore", "a.md"]
