"""The files under a folder, less those that git ignores."""

import os
import stat
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.workspace.config import config_in
from eigenword.workspace.git import Repository, top_of
from eigenword.workspace.paths import failure, read_if_present
from eigenword.workspace.patterns import Patterns

_NEVER_OURS = {".git", ".hg", ".svn", ".jj", "node_modules", "__pycache__", ".ipynb_checkpoints"}
# A virtual environment, and a cache such as mypy's or cargo's.
_NEVER_OURS_IF_HOLDING = {"pyvenv.cfg", "CACHEDIR.TAG"}


@dataclass(frozen=True)
class _Rules:
    """What holds in one folder."""

    repository: Repository | None = None
    way: tuple[str, ...] = ()
    """To this folder, from the top of the repository or whatever stands in for that."""
    ignore_files: tuple[tuple[Patterns, int], ...] = ()
    """Nearest first, each with its own folder's depth along the way."""
    is_ignored: bool = False

    def with_those_in(self, folder: Path) -> "_Rules":
        rules = self
        if os.path.lexists(folder / ".git"):
            repository = Repository(folder)
            rules = _Rules(repository)._adding(repository.private_excludes)
        return rules._adding(read_if_present(folder, ".gitignore"))

    def ignores(self, name: str, is_folder: bool) -> bool:
        way = (*self.way, name)
        verdicts = (patterns.verdict(way[depth:], is_folder) for patterns, depth in self.ignore_files)
        return self.is_ignored or next((verdict for verdict in verdicts if verdict is not None), False)

    def tracks(self, name: str) -> bool:
        return bool(self.repository and self.repository.tracks("/".join((*self.way, name))))

    def below(self, name: str, is_ignored: bool = False) -> "_Rules":
        return replace(self, way=(*self.way, name), is_ignored=is_ignored)

    def _adding(self, data: bytes | None) -> "_Rules":
        if not data:
            return self
        lines = data.decode("utf-8-sig", "surrogateescape").splitlines()
        patterns = Patterns(lines, ignore_case=bool(self.repository and self.repository.ignores_case))
        return replace(self, ignore_files=((patterns, len(self.way)), *self.ignore_files))


def walk(top: Path, wanted: Callable[[Path, bool], bool]) -> Iterator[Path | EigenwordError]:
    """The files in order of name, and an error for whatever cannot be read. Links to folders are not followed.

    `wanted` is asked about each path, and told whether it is a folder.
    """
    pending: list[tuple[Path, _Rules | None]] = [(top, _rules_above(Path(os.path.realpath(top))))]
    while pending:
        path, rules = pending.pop()
        try:
            if path is not top and not wanted(path, rules is not None):
                continue
            if rules is None:
                yield path
            else:
                pending += reversed(list(_entries(path, rules, is_named=path is top)))
        except OSError as error:
            yield failure(path, error)
        except EigenwordError as error:
            yield error


def _entries(folder: Path, rules: _Rules, is_named: bool) -> Iterator[tuple[Path, _Rules | None]]:
    """A subfolder comes with the rules that it inherits, and a file with None."""
    with os.scandir(folder) as scanned:
        entries = {entry.name: entry for entry in scanned}
    if not is_named and not _NEVER_OURS_IF_HOLDING.isdisjoint(entries):
        return
    rules = rules.with_those_in(folder)
    for name, entry in sorted(entries.items()):
        is_folder = entry.is_dir(follow_symlinks=False) and not _is_junction(entry)
        is_ignored = rules.ignores(name, is_folder)
        if name in _NEVER_OURS or (is_ignored and not rules.tracks(name)):
            continue
        if is_folder:
            yield folder / name, rules.below(name, is_ignored)
        elif _is_document(folder / name):
            yield folder / name, None


def _is_junction(entry: os.DirEntry[str]) -> bool:
    """Windows's other link to a folder, which Python takes for a folder itself."""
    if sys.platform == "win32":
        return entry.stat(follow_symlinks=False).st_reparse_tag == stat.IO_REPARSE_TAG_MOUNT_POINT
    return False


def _is_document(path: Path) -> bool:
    """A broken link counts, so that it is reported, unless it is the lock that Emacs puts beside a file."""
    return os.path.isfile(path) or not (os.path.exists(path) or path.name.startswith(".#"))  # noqa: PTH110, PTH113


def _rules_above(folder: Path) -> _Rules:
    """From the top of the repository, or outside one from the folder of the settings."""
    root = top_of(folder) or next(filter(config_in, (folder, *folder.parents)), folder)
    rules = _Rules()
    for name in folder.relative_to(root).parts:
        rules = rules.with_those_in(root).below(name)
        root /= name
    return rules
