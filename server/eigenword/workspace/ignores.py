"""The findings that a user has sent away: single ones, replacements and words, for a project or everywhere."""

import os
import sys
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from eigenword.finding import Finding
from eigenword.workspace import store
from eigenword.workspace.config import config_in
from eigenword.workspace.paths import locate
from eigenword.workspace.surroundings import Surroundings, fold

STORE_NAME = ".eigenword-ignore.toml"
Scope = Literal["project", "user"]


@dataclass(frozen=True)
class Ignores:
    """All that applies to one document."""

    path: Path | None
    stores: tuple[store.Store, ...]

    def filter(self, findings: Iterable[Finding], source: str) -> list[Finding]:
        """The findings that are still wanted, less the replacements that are not."""
        kept = list(findings)
        for entries in self.stores:
            places = entries.findings_in(self.path)
            kept = [wanted for finding in kept if (wanted := _wanted(finding, source, entries, places))]
        return kept


def load_ignores(path: Path | None) -> Ignores:
    """The user's store and every one above the file. Cheap, and always current: compare results to see a change."""
    path = path and locate(path)
    stores = [store.load(folder, STORE_NAME) for folder in (path.parents if path else ())]
    user = user_store()
    return Ignores(path, tuple(filter(None, [*stores, store.load(user.parent, user.name)])))


def store_for(path: Path | None, scope: Scope = "project", workspace: Path | None = None) -> Path:
    """The store to add to. A document without a path has no project, so it gets the user's.

    A project's root is the nearest folder with a store, settings or a repository; failing that it is
    `workspace`, if the file is in there, or else the file's own folder.
    """
    if path is None or scope == "user":
        return user_store()
    folders = locate(path).parents
    fallback = workspace.resolve() if workspace and workspace.resolve() in folders else folders[0]
    return next(filter(is_project_root, folders), fallback) / STORE_NAME


def is_project_root(folder: Path) -> bool:
    return any(os.path.lexists(folder / name) for name in (STORE_NAME, ".git", ".hg")) or bool(config_in(folder))


def user_store() -> Path:
    settings = os.environ.get("XDG_CONFIG_HOME") or (os.environ.get("APPDATA") if sys.platform == "win32" else None)
    return Path(settings or os.path.expanduser("~/.config"), "eigenword", "ignore.toml")  # noqa: PTH111 (never raises)


def ignore_finding(file: Path, path: Path | None, source: str, start: int, end: int) -> None:
    """Adds to the store `file` the finding at `source[start:end]` of the document at `path`."""
    around = Surroundings.of(source, start, end)
    entry = {"before": around.before, "word": fold(source[start:end]), "after": around.after}
    if path:
        path = locate(path)
        is_inside = file.name == STORE_NAME and path.is_relative_to(file.parent)
        entry = {"path": (path.relative_to(file.parent) if is_inside else path).as_posix(), **entry}
    store.add(file, "finding", entry)


def never_suggest(file: Path, word: str, replacement: str) -> None:
    store.add(file, "replacement", {"word": fold(word), "never": fold(replacement)})


def add_word(file: Path, word: str) -> None:
    store.add(file, "word", {"word": fold(word)})


def _wanted(finding: Finding, source: str, entries: store.Store, places: store.Places) -> Finding | None:
    word = fold(finding.text)
    if word in entries.words or any(s.match(source, finding.start, finding.end) for s in places.get(word, ())):
        return None
    allowed = tuple(other for other in finding.replacements if (word, fold(other)) not in entries.replacements)
    if allowed == finding.replacements:
        return finding
    # The likelihood and the message are those of the first replacement, so the finding goes with it.
    return replace(finding, replacements=allowed) if allowed[:1] == finding.replacements[:1] else None
