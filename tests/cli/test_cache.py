"""The cache may save time, and must never change a result."""

import json
import os
import random
import shutil
import stat
import subprocess
import sys
import zlib
from contextlib import ExitStack
from pathlib import Path

import pytest

from eigenword.cli.cache import store
from eigenword.finding import Environment, Finding

TEXT = "The parcel came form the north.\n\nThe principle reason is that it is a apple, and we will loose it.\n"
PACK = Path(__file__).parents[1] / "release" / "stored" / "pack"


def entries(project):
    return sorted(project.cache.glob("findings/*/*"))


def is_answered_from_the_cache(project, *arguments):
    """Whether the run does without numpy, which no judge can. Its findings must be those of a fresh check."""
    project.environment["PYTHONPROFILEIMPORTTIME"] = "1"
    done = project.run("check", "--format", "json", *arguments)
    del project.environment["PYTHONPROFILEIMPORTTIME"]
    assert json.loads(done.stdout)["findings"] == project.findings("--no-cache", *arguments)
    return " numpy" not in done.stderr


def test_a_second_run_judges_nothing(project):
    for number in range(100):
        project.write(f"{number}.md", f"# Part {number}\n\n{TEXT}")
    assert not is_answered_from_the_cache(project)
    assert is_answered_from_the_cache(project)
    project.write("7.md", "It is bigger then mine.\n")
    assert not is_answered_from_the_cache(project)


@pytest.mark.parametrize(
    "flags",
    [
        ["--threshold", "0.99"],
        ["--kinds", "article"],
        ["--spelling"],
        ["--language", "en-GB"],
        ["--syntax", "python"],
        ["--judge", "differential"],
        ["--pack", str(PACK)],
    ],
    ids=lambda flags: flags[0],
)
def test_what_can_change_a_finding_is_in_the_key(project, flags):
    project.write("a.md", TEXT)
    project.findings()
    assert not is_answered_from_the_cache(project, *flags)
    assert len(entries(project)) == 2


def test_an_edited_pack_or_word_list_counts_at_once(project, tmp_path):
    project.write("a.md", "The florp came form the zorbulent north.\n")
    project.environment |= {"HOME": str(tmp_path), "USERPROFILE": str(tmp_path)}
    flags = ["--spelling", "--pack", str(shutil.copytree(PACK, tmp_path / "pack"))]
    assert ("a.md", "zorbulent") in project.flagged(*flags)
    (tmp_path / ".hunspell_en_US").write_text("zorbulent\n")
    assert ("a.md", "zorbulent") not in project.flagged(*flags)
    (tmp_path / "pack" / "meanings.txt").write_text("# none yet\n")
    assert not is_answered_from_the_cache(project, *flags)


def test_ignores_severities_and_fixes_come_afterwards(project):
    project.write("a.md", TEXT)
    assert ("a.md", "form") in project.flagged()
    project.said("ignore", "--word", "form")
    assert is_answered_from_the_cache(project, "a.md", "--max-severity", "hint")
    assert ("a.md", "form") not in project.flagged()
    assert project.run("check", "--diff").stdout == project.run("check", "--diff", "--no-cache").stdout != b""


def test_nothing_is_kept_unless_wanted(project):
    project.write("a.md", TEXT)
    assert project.findings("--no-cache")
    assert project.findings("-", piped=TEXT.encode())
    assert not project.cache.exists()


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[:-9],
        lambda data: data[:40] + bytes([data[40] ^ 1]) + data[41:],
        lambda data: zlib.compress(b"[]"),
        lambda data: zlib.compress(zlib.decompress(data).replace(b'"format": 1', b'"format": 2')),
    ],
)
def test_a_damaged_entry_is_made_again(project, damage):
    project.write("a.md", TEXT)
    project.findings()
    [entry] = entries(project)
    entry.write_bytes(damage(entry.read_bytes()))
    assert not is_answered_from_the_cache(project)
    assert is_answered_from_the_cache(project)


def test_a_cache_that_cannot_be_made_costs_no_result(project):
    project.write("a.md", TEXT)
    project.cache.write_text("a file is in the way")
    assert ("a.md", "form") in project.flagged()


@pytest.mark.posix
def test_a_full_disk_costs_no_result_and_leaves_no_litter(project):
    import resource

    project.write("a.md", TEXT)
    project.environment["PYTHONDONTWRITEBYTECODE"] = "1"
    assert ("a.md", "form") in project.flagged(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (9, 9)))
    assert entries(project) == []


@pytest.mark.posix
def test_only_its_owner_can_read_it(project):
    project.write("a.md", TEXT)
    project.findings(umask=0)
    made = [project.cache, *project.cache.rglob("*")]
    assert entries(project)
    assert {stat.S_IMODE(path.stat().st_mode) for path in made} == {0o600, 0o700}


@pytest.mark.posix
def test_it_lies_in_the_users_cache_folder(project, tmp_path):
    project.write("a.md", TEXT)
    del project.environment["EIGENWORD_CACHE_DIR"]
    project.environment["XDG_CACHE_HOME"] = str(tmp_path / "caches")
    project.findings()
    assert list(tmp_path.glob("caches/eigenword/findings/*/*"))


def test_runs_at_once_agree(project):
    for number in range(30):
        project.write(f"{number}.md", f"# Part {number}\n\n{TEXT}")
    with ExitStack() as stack:
        runs = [stack.enter_context(project.start("check", "--format", "json")) for _ in range(3)]
        outputs = {run.communicate(timeout=180) for run in runs}
    assert outputs == {(project.run("check", "--format", "json", "--no-cache").stdout, b"")}
    assert len(entries(project)) == 30


def test_its_size_is_bounded_and_what_is_in_use_stays(tmp_path, monkeypatch):
    monkeypatch.setattr(store, "_folder", lambda: tmp_path)
    noise = random.Random(0).randbytes(20_000).hex()
    findings = [Finding(0, 1, "a", ("an",), 0.9, "article", noise, Environment(0, 7, "a apple", "_", (("an", 3),)))]
    for number in range(60):
        store.save(key := f"00{number:062x}", findings)
        os.utime(tmp_path / key[:2] / key[2:], (number, number))
        assert store.load("0" * 64) == findings
    assert not store.has(f"00{1:062x}")
    assert sum(file.stat().st_size for file in tmp_path.glob("*/*")) <= 512 * 1024


def test_the_key_follows_the_programs_source(project, tmp_path):
    """An installation from git changes while its version stays."""
    root = Path(__file__).parents[2]
    package = shutil.copytree(root / "server" / "eigenword", tmp_path / "copy" / "eigenword")
    shutil.copytree(root / "grammars" / "en", package / "grammars" / "en")
    project.environment["PYTHONPATH"] = str(package.parent)
    where = [sys.executable, "-c", "import eigenword; print(eigenword.__file__)"]
    assert "copy" in subprocess.run(where, env=project.environment, capture_output=True, text=True, check=True).stdout
    project.write("a.md", TEXT)
    project.findings()
    with (package / "finding.py").open("a") as source:
        source.write("# changed\n")
    assert not is_answered_from_the_cache(project)
