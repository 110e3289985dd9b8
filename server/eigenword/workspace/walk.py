"""The files under a folder, less those that git ignores."""

import os
from collections.abc import Callable, Iterator
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.workspace.config import config_in
from eigenword.workspace.paths import failure, read_if_present
from eigenword.workspace.patterns import Patterns

_NEVER_OURS = {".git", ".hg", ".svn", ".jj", "node_modules", "__pycache__"}
# A virtual environment, and a cache such as mypy's or cargo's.
_NEVER_OURS_IF_HOLDING = {"pyvenv.cfg", "CACHEDIR.TAG"}

_Rules = tuple[tuple[Patterns, tuple[str, ...]], ...]
"""The ignore files in force in a folder, nearest first, each with the way from it to that folder."""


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
    rules = _rules_in(folder) + (() if ".git" in entries else rules)
    for name, entry in sorted(entries.items()):
        is_folder = entry.is_dir(follow_symlinks=False)
        verdicts = (patterns.verdict((*way, name), is_folder) for patterns, way in rules)
        if name in _NEVER_OURS or next((verdict for verdict in verdicts if verdict is not None), False):
            continue
        if is_folder:
            yield folder / name, _descend(rules, name)
        elif _is_document(folder / name):
            yield folder / name, None


def _is_document(path: Path) -> bool:
    """A broken link counts, so that it is reported, unless it is the lock that Emacs puts beside a file."""
    return os.path.isfile(path) or not (os.path.exists(path) or path.name.startswith(".#"))  # noqa: PTH110, PTH113


def _rules_above(folder: Path) -> _Rules:
    """From the top of the repository, or outside one from the folder of the settings."""
    folders = [folder, *folder.parents]
    root = next((above for above in folders if os.path.lexists(above / ".git")), None)
    root = root or next(filter(config_in, folders), folder)
    rules: _Rules = ()
    for name in folder.relative_to(root).parts:
        rules = _descend(_rules_in(root) + rules, name)
        root /= name
    return rules


def _rules_in(folder: Path) -> _Rules:
    files = (read_if_present(folder, name) for name in (".gitignore", ".git/info/exclude"))
    return tuple((Patterns(data.decode("utf-8-sig", "surrogateescape").splitlines()), ()) for data in files if data)


def _descend(rules: _Rules, name: str) -> _Rules:
    return tuple((patterns, (*way, name)) for patterns, way in rules)
