"""What git knows of a work tree. Only questions are asked of it, and a walk does without if it gives no answer."""

import os
import sys
from functools import cached_property
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.workspace.paths import failure, read_if_present

# In a hook these point at the hook's own repository, whichever one we ask about.
_SET_FOR_HOOKS = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_COMMON_DIR", "GIT_PREFIX")


def top_of(folder: Path) -> Path | None:
    """The top of the work tree that holds a folder, whose links must be resolved."""
    return next((above for above in (folder, *folder.parents) if os.path.lexists(above / ".git")), None)


class Repository:
    """Its names are git's: from `top`, with forward slashes. Each answer is asked for once."""

    def __init__(self, top: Path) -> None:
        self.top = top

    @cached_property
    def private_excludes(self) -> bytes | None:
        """`info/exclude`, which a linked work tree shares with the main one."""
        folder = self.top / ".git"
        if link := read_if_present(self.top, ".git"):
            folder = self.top / os.fsdecode(link.removeprefix(b"gitdir:").strip())
            folder /= os.fsdecode((read_if_present(folder, "commondir") or b"").strip())
        return read_if_present(folder, "info/exclude")

    @cached_property
    def ignores_case(self) -> bool:
        return self.answer("config", "--type=bool", "core.ignorecase") == b"true\n"

    def tracks(self, name: str) -> bool:
        """Whether this file is in the index, or anything under this folder."""
        return self.key(name) in self._tracked

    def key(self, name: str) -> str:
        """The same for all names of one file."""
        return name.lower() if self.ignores_case else name

    @cached_property
    def _tracked(self) -> set[str]:
        tracked: set[str] = set()
        for name in self.key(os.fsdecode(self.answer("ls-files", "-z") or b"")).split("\0"):
            while name and name not in tracked:
                tracked.add(name)
                name = name.rpartition("/")[0]
        return tracked

    def answer(self, *arguments: str) -> bytes | None:
        try:
            return self.run(*arguments)
        except EigenwordError:
            return None

    def run(self, *arguments: str) -> bytes:
        import subprocess

        # A repository's settings can name a program as its monitor, which merely reading the index would start.
        command = [_program(), "--no-optional-locks", "-c", "core.fsmonitor=false", *arguments]
        environment = {key: value for key, value in os.environ.items() if key not in _SET_FOR_HOOKS}
        try:
            done = subprocess.run(command, cwd=self.top, env=environment, input=b"", capture_output=True)
        except OSError as error:
            raise failure("git", error) from error
        if done.returncode:
            said = done.stderr.decode(errors="replace").strip().splitlines() or [f"status {done.returncode}"]
            raise EigenwordError(f"{self.top}: git: {said[0].removeprefix('fatal: ')}")
        return done.stdout


def _program() -> str:
    """From `PATH` alone: Windows would look in the current folder first, which is someone's project."""
    for folder in map(Path, os.get_exec_path()):
        program = folder / ("git.exe" if sys.platform == "win32" else "git")
        if folder.is_absolute() and os.path.isfile(program) and os.access(program, os.X_OK):  # noqa: PTH113
            return str(program)
    raise EigenwordError("git is not installed, or is not on PATH")
