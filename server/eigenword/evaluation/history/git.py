"""The commits and files of a repository, through the git command, which is only ever asked to read."""

import re
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, NamedTuple

from eigenword.errors import EigenwordError

# The user's settings must neither change the output nor start a program.
_LOG = """log -z --no-merges --raw --numstat --no-abbrev --no-renames --no-relative --no-color --no-notes
--no-ext-diff --no-textconv --no-show-signature --encoding=UTF-8 --format=%x01%H%x20%s""".split()
_MODIFIED_FILE = re.compile(r":100\d{3} 100\d{3} (\w+) (\w+) M")
_LINES_CHANGED = re.compile(r"(\d+)\t(\d+)\t")
_CHUNK = 1 << 16


class ChangedFile(NamedTuple):
    path: str
    old_blob: str
    new_blob: str


class Commit(NamedTuple):
    hash: str
    subject: str
    lines: int
    """Added or deleted, whichever is more, summed over the files."""
    files: list[ChangedFile]
    """Those that were there before and after."""


class CommitLog:
    """`folder` may lie inside the work tree, and then only what is under it counts."""

    def __init__(self, folder: Path, revision: str) -> None:
        if not folder.is_dir():
            raise EigenwordError(f"{folder}: no such folder; clone the repository first")
        self._folder = folder
        self.is_shallow = self._ask("rev-parse", "--is-shallow-repository") == "true"
        way_up = self._ask("rev-parse", "--show-cdup")
        self._top, self._paths = (folder / way_up).resolve(), ["--full-history", "--", "."] if way_up else ["--"]
        self._tip = self._ask("rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}")
        if not self._tip:
            raise EigenwordError(f"{folder}: the repository has no commit {revision!r}")

    @property
    def name(self) -> str:
        """OWNER/NAME from the address of its origin, without the host or a password; or else its folder's name."""
        address = self._ask("config", "--get", "remote.origin.url")
        if found := re.fullmatch(r"(?:(?!file:)\w+://[^/]+/|[^/:]{2,}:(?!//))/?([^?#]+?)(?:\.git)?/?", address):
            return "/".join(found[1].split("/")[-2:])
        return self._top.name.removesuffix(".git")

    def count_commits(self) -> int:
        return int(self._ask("rev-list", "--count", "--no-merges", self._tip, *self._paths))

    def commits(self) -> Iterator[Commit]:
        """Newest first, without merges."""
        with self._running(*_LOG, self._tip, *self._paths) as (_, output):
            commit, fields = None, _fields(output)
            for field in (each.lstrip("\n") for each in fields):
                if field.startswith("\x01"):
                    yield from [commit] if commit else ()
                    hash_, _, subject = field[1:].partition(" ")
                    commit = Commit(hash_, subject, 0, [])
                elif commit and field.startswith(":"):
                    path = next(fields, "")
                    if (modified := _MODIFIED_FILE.fullmatch(field)) and modified[1] != modified[2]:
                        commit.files.append(ChangedFile(path, modified[1], modified[2]))
                elif commit and (changed := _LINES_CHANGED.match(field)):
                    commit = commit._replace(lines=commit.lines + max(map(int, changed.groups())))
            yield from [commit] if commit else ()

    @contextmanager
    def blobs(self) -> Iterator["BlobReader"]:
        with self._running("cat-file", "--batch") as pipes:
            yield BlobReader(*pipes)

    def _ask(self, *arguments: str) -> str:
        """Empty where git answers "there is none" by its status 1."""
        with self._running(*arguments, worst_status=1) as (_, output):
            return output.read().decode(errors="replace").strip()

    @contextmanager
    def _running(self, *arguments: str, worst_status: int = 0) -> Iterator[tuple[IO[bytes], IO[bytes]]]:
        command, pipe = ["git", "-C", str(self._folder), *arguments], subprocess.PIPE
        with tempfile.TemporaryFile() as complaints:
            try:
                process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=complaints)
            except FileNotFoundError as error:
                raise EigenwordError("history needs git, which is not on the PATH") from error
            with process:
                assert process.stdin and process.stdout
                yield process.stdin, process.stdout
            if not 0 <= process.returncode <= worst_status:
                complaints.seek(0)
                cause = complaints.readline().decode(errors="replace").strip().removeprefix("fatal: ")
                raise EigenwordError(f"{self._folder}: {cause or f'git ended with status {process.returncode}'}")


class BlobReader:
    def __init__(self, requests: IO[bytes], answers: IO[bytes]) -> None:
        self._requests, self._answers = requests, answers

    def read(self, blob: str, name: str) -> bytes:
        self._requests.write(f"{blob}\n".encode())
        self._requests.flush()
        header = self._answers.readline().split()
        if header[1:2] != [b"blob"]:
            raise EigenwordError(f"{name}: the repository lacks this version of the file")
        return self._answers.read(int(header[2]) + 1)[:-1]


def _fields(output: IO[bytes]) -> Iterator[str]:
    rest = b""
    while chunk := output.read(_CHUNK):
        *whole, rest = (rest + chunk).split(b"\0")
        yield from (field.decode(errors="replace") for field in whole)
