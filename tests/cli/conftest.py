import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest


class Project:
    """A folder in which the real command is run, by a user with no settings of their own."""

    def __init__(self, home: Path) -> None:
        self.folder = home / "project"
        self.folder.mkdir()
        self.environment = {key: value for key, value in os.environ.items() if not key.endswith("_COLOR")}
        self.environment |= {"XDG_CONFIG_HOME": str(home / "settings"), "PYTHONIOENCODING": "utf-8", "TERM": "xterm"}
        self.cache = home / "eigenword-cache"
        self.environment["EIGENWORD_CACHE_DIR"] = str(self.cache)

    def write(self, name: str, content: str | bytes) -> Path:
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return file

    @contextmanager
    def start(self, *arguments: str, **options) -> Iterator[subprocess.Popen]:
        defaults = {
            "stdin": subprocess.DEVNULL,
            "stdout": subprocess.PIPE,
            "stderr": subprocess.PIPE,
            "cwd": self.folder,
        }
        command = [sys.executable, "-m", "eigenword", *arguments]
        with subprocess.Popen(command, env=self.environment, **(defaults | options)) as process:
            try:
                yield process
            finally:
                process.kill()

    def run(self, *arguments: str, piped: bytes | None = None, **options) -> subprocess.CompletedProcess:
        with self.start(*arguments, stdin=subprocess.PIPE if piped else subprocess.DEVNULL, **options) as process:
            out, errors = process.communicate(piped, timeout=180)
        return subprocess.CompletedProcess(arguments, process.returncode, out, errors.decode().replace("\r\n", "\n"))

    def findings(self, *arguments: str, **options) -> list[dict]:
        done = self.run("check", "--format", "json", *arguments, **options)
        assert done.stderr == ""
        findings = json.loads(done.stdout)["findings"]
        assert done.returncode == bool(findings)
        return findings

    def flagged(self, *arguments: str, **options) -> list[tuple[str, str]]:
        return [(f["path"].replace(os.sep, "/"), f["text"]) for f in self.findings(*arguments, **options)]

    def said(self, *arguments: str, **options) -> list[str]:
        """The lines of a run that must succeed."""
        done = self.run(*arguments, **options)
        assert (done.returncode, done.stderr) == (0, "")
        return done.stdout.decode().splitlines()

    def git(self, *arguments: str, folder: str = ".", piped: bytes = b"") -> None:
        settings = ["user.name=A", "user.email=a@example.org", "core.autocrlf=false", "protocol.file.allow=always"]
        command = ["git", *(word for setting in settings for word in ("-c", setting)), *arguments]
        subprocess.run(command, cwd=self.folder / folder, input=piped, check=True, capture_output=True)

    def commit(self, folder: str = ".") -> None:
        self.git("add", "--all", folder=folder)
        self.git("commit", "--allow-empty", "-m", "Work", folder=folder)


@pytest.fixture
def project(tmp_path: Path) -> Project:
    return Project(tmp_path)


@pytest.fixture
def repository(project: Project) -> Project:
    if not shutil.which("git"):
        pytest.skip("git is not installed")
    project.git("init")
    return project
