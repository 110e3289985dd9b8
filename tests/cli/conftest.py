import json
import os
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

    def write(self, name: str, content: str | bytes) -> Path:
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content.encode() if isinstance(content, str) else content)
        return file

    @contextmanager
    def start(self, *arguments: str, **options) -> Iterator[subprocess.Popen]:
        defaults = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        command = [sys.executable, "-m", "eigenword", *arguments]
        with subprocess.Popen(command, cwd=self.folder, env=self.environment, **(defaults | options)) as process:
            try:
                yield process
            finally:
                process.kill()

    def run(self, *arguments: str, piped: bytes | None = None, **options) -> subprocess.CompletedProcess:
        with self.start(*arguments, stdin=subprocess.PIPE if piped else subprocess.DEVNULL, **options) as process:
            out, errors = process.communicate(piped, timeout=180)
        return subprocess.CompletedProcess(arguments, process.returncode, out, errors.decode())

    def findings(self, *arguments: str, **options) -> list[dict]:
        done = self.run("check", "--format", "json", *arguments, **options)
        assert done.stderr == ""
        findings = json.loads(done.stdout)["findings"]
        assert done.returncode == bool(findings)
        return findings

    def flagged(self, *arguments: str, **options) -> list[tuple[str, str]]:
        return [(finding["path"], finding["text"]) for finding in self.findings(*arguments, **options)]


@pytest.fixture
def project(tmp_path: Path) -> Project:
    return Project(tmp_path)
