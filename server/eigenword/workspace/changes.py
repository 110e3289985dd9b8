"""The lines that differ from a git revision.

Git names the files. The lines are compared here, as decoded text, so that neither UTF-16 nor converted line ends
count as a change, and so that text which is not on disk can be compared too.
"""

import os
import re
from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.finding import Finding
from eigenword.text.differences import shared_ends
from eigenword.workspace.files import decode
from eigenword.workspace.git import Repository, top_of

_LINE = re.compile(r"[^\r\n]+")


@dataclass(frozen=True)
class Earlier:
    """Where a revision has a document."""

    top: Path
    tree: str
    name: str

    def text(self) -> str:
        """Empty if the revision lacks the file, or has no text in it."""
        data = Repository(self.top).answer("cat-file", "blob", f"{self.tree}:{self.name}")
        try:
            return decode(data or b"", self.name).text
        except EigenwordError:
            return ""


class Revision:
    """A revision's name, which each repository resolves for itself."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._comparisons: dict[Path, _Comparison | EigenwordError] = {}

    def earlier(self, path: Path, is_on_disk: bool = True) -> Earlier | None:
        """None if the file has not changed."""
        real = Path(os.path.realpath(path))
        comparison = self._compared(real.parent, path)
        repository = comparison.repository
        name = real.relative_to(repository.top).as_posix()
        old_name = comparison.old_names.get(repository.key(name))
        if is_on_disk and old_name is None and repository.tracks(name):
            return None
        return Earlier(repository.top, comparison.tree, old_name or name)

    def require(self, folder: Path) -> None:
        """Raises if the folder is in no repository, or that has no such revision."""
        self._compared(folder.resolve(), folder)

    def _compared(self, folder: Path, named: Path) -> "_Comparison":
        if not (top := top_of(folder)):
            raise EigenwordError(f"{named}: not in a git repository, which --changed needs")
        if top not in self._comparisons:
            try:
                repository = Repository(top)
                self._comparisons[top] = _Comparison(repository, self._tree(repository))
            except EigenwordError as error:
                self._comparisons[top] = error
        if isinstance(comparison := self._comparisons[top], EigenwordError):
            raise comparison
        return comparison

    def _tree(self, repository: Repository) -> str:
        top = repository.top
        empty = repository.run("hash-object", "-t", "tree", "--stdin").decode().strip()
        outer = top_of(top.parent)
        if outer and outer != top and not Path.cwd().resolve().is_relative_to(top):
            name = top.relative_to(outer).as_posix()
            if (around := Repository(outer)).tracks(name):
                # A submodule was at the commit that the outer revision names.
                return _resolved(around, f"{self._tree(around)}:{name}") or empty
        if (found := _resolved(repository, self._name)) and (tree := _resolved(repository, f"{found}^{{tree}}")):
            return tree
        repository.run("rev-parse", "--git-dir")
        if self._name == "HEAD":  # before the first commit
            return empty
        is_shallow = repository.answer("rev-parse", "--is-shallow-repository") == b"true\n"
        advice = "; this clone is shallow, so fetch it first" if is_shallow else ""
        raise EigenwordError(f"{top}: git knows no revision {self._name!r}{advice}")


class _Comparison:
    def __init__(self, repository: Repository, tree: str) -> None:
        self.repository, self.tree = repository, tree
        self.old_names: dict[str, str] = {}
        """For each file that differs, its name in the revision."""
        listed = repository.run("diff", "--name-status", "-z", "--find-renames", "--ignore-submodules", tree, "--")
        fields = iter(os.fsdecode(listed).split("\0")[:-1])
        for status, old in zip(fields, fields, strict=True):
            self.old_names[repository.key(next(fields) if status[0] in "RC" else old)] = old


def _resolved(repository: Repository, name: str) -> str | None:
    found = None if name.startswith("-") else repository.answer("rev-parse", "--verify", "--quiet", name)
    return found.decode().strip() if found else None


def on_changed_lines(findings: Iterable[Finding], text: str, earlier: str) -> list[Finding]:
    lines = [line for line in _LINE.finditer(text) if not line[0].isspace()]
    starts = [line.start() for line in lines]
    kept = _kept([line for line in _LINE.findall(earlier) if not line.isspace()], [line[0] for line in lines])
    return [
        finding
        for finding in findings
        if not kept.issuperset(range(bisect_right(starts, finding.start) - 1, bisect_right(starts, finding.end - 1)))
    ]


def _kept(old: list[str], new: list[str]) -> set[int]:
    """The indices of the lines in `new` that were there before. Equal ends are set aside, since difflib is slow."""
    head, tail = shared_ends(old, new)
    blocks = SequenceMatcher(None, old[head : len(old) - tail], new[head : len(new) - tail]).get_matching_blocks()
    middle = (head + start + step for _, start, size in blocks for step in range(size))
    return {*range(head), *middle, *range(len(new) - tail, len(new))}
