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


def create(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).touch()


def walked(folder):
    return [path.relative_to(folder).as_posix() for path in walk(folder, lambda path, is_folder: True)]


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    folder = tmp_path_factory.mktemp("repository")
    subprocess.run(["git", "init", "-q", folder], check=True)
    create(folder, *FILES)
    return folder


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


def test_what_is_no_document_is_passed_over(tmp_path):
    create(tmp_path, ".github/a.md", "env/pyvenv.cfg", "env/b.md", "node_modules/c.md")
    (tmp_path / "loop").symlink_to(tmp_path)
    (tmp_path / ".#a.md").symlink_to("someone@somewhere.1")
    os.mkfifo(tmp_path / "pipe.md")
    assert walked(tmp_path) == [".github/a.md"]
