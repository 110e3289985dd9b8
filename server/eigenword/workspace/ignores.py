"""The findings that a user has sent away: single ones, replacements and words, for a project or everywhere."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from eigenword.finding import Finding
from eigenword.workspace import store
from eigenword.workspace.config import config_in
from eigenword.workspace.notebooks import in_cell, is_notebook, span_in_cell
from eigenword.workspace.paths import STORE_NAME as STORE_NAME
from eigenword.workspace.paths import locate
from eigenword.workspace.paths import user_store as user_store
from eigenword.workspace.store import Entry
from eigenword.workspace.surroundings import Surroundings, fold
from eigenword.workspace.walk import walk

Scope = Literal["project", "user"]


@dataclass(frozen=True)
class Ignores:
    """All that applies to one document."""

    path: Path | None
    stores: tuple[store.Store, ...]

    def filter(self, findings: Iterable[Finding], source: str) -> list[Finding]:
        """The findings that are still wanted, less the replacements that are not."""
        if not self.stores:
            return list(findings)
        stores = [(each, each.findings_in(self.path)) for each in self.stores]
        kept = []
        for finding in findings:
            text, seen = self._as_seen(finding, source)
            word = fold(seen.text)
            refused = [any((word, fold(r)) in each.replacements for each in self.stores) for r in seen.replacements]
            # The likelihood and the message are those of the first replacement, so the finding goes with it.
            is_ignored = any(refused[:1]) or any(
                word in each.words or any(around.match(text, seen.start, seen.end) for around in places.get(word, ()))
                for each, places in stores
            )
            if not is_ignored:
                allowed = tuple(
                    r for r, is_refused in zip(finding.replacements, refused, strict=True) if not is_refused
                )
                kept.append(replace(finding, replacements=allowed) if any(refused) else finding)
        return kept

    def hiding(self, finding: Finding, source: str) -> list[Entry]:
        """The entries that send a finding away, each by itself."""
        word = fold(self._as_seen(finding, source)[1].text)
        about_it = (entry for each in self.stores for entry in each.entries if entry.word == word)
        return [entry for entry in about_it if not Ignores(self.path, ()).plus([entry]).filter([finding], source)]

    def plus(self, entries: Iterable[Entry]) -> "Ignores":
        """With entries that are not stored anywhere."""
        return Ignores(self.path, (*self.stores, store.Store(tuple(entries))))

    def _as_seen(self, finding: Finding, source: str) -> tuple[str, Finding]:
        """A notebook's finding is known by its cell's words, so that the command and an editor agree on it."""
        if not is_notebook(self.path, source):
            return source, finding
        place, seen = in_cell(source, finding)
        return place.text, seen


def load_ignores(path: Path | None) -> Ignores:
    """The user's store and every one above the file. Cheap, and always current: compare results to see a change."""
    path = path and locate(path)
    stores = [store.load(folder, STORE_NAME) for folder in (path.parents if path else ())]
    user = user_store()
    return Ignores(path, tuple(filter(None, [*stores, store.load(user.parent, user.name)])))


def entries_for(path: Path | None) -> list[Entry]:
    """All that the stores of `load_ignores` hold, be it about this document or another."""
    return [entry for each in load_ignores(path).stores for entry in each.entries]


def entries_around(path: Path) -> list[Entry]:
    """As `entries_for`, and for a folder of a project also what the stores in it and under it hold."""
    if not path.is_dir():
        return entries_for(path)
    folder = path.resolve()
    entries = entries_for(folder / STORE_NAME)
    # Outside a project the folder may be a whole home.
    if any(map(is_project_root, (folder, *folder.parents))):
        for file in walk(folder, lambda each, is_folder: is_folder or each.name == STORE_NAME):
            if isinstance(file, Path) and (below := store.load(file.parent, file.name)):
                entries += below.entries
    return list(dict.fromkeys(entries))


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


def finding_entry(file: Path, path: Path | None, source: str, start: int, end: int) -> Entry:
    """For the store `file`, the finding at `source[start:end]` of the document at `path`."""
    name = None
    if path:
        path = locate(path)
        is_inside = file.name == STORE_NAME and path.is_relative_to(file.parent)
        name = (path.relative_to(file.parent) if is_inside else path).as_posix()
    if is_notebook(path, source):
        place, end = span_in_cell(source, start, end)
        source, start = place.text, place.offset
    around = Surroundings.of(source, start, end)
    return Entry(file, "finding", fold(source[start:end]), path=name, before=around.before, after=around.after)


def ignore_finding(file: Path, path: Path | None, source: str, start: int, end: int) -> Entry:
    return _added(finding_entry(file, path, source, start, end))


def never_suggest(file: Path, word: str, replacement: str) -> Entry:
    return _added(Entry(file, "replacement", fold(word), fold(replacement)))


def add_word(file: Path, word: str) -> Entry:
    return _added(Entry(file, "word", fold(word)))


def add(entries: Iterable[Entry]) -> list[Entry]:
    """Puts each entry in its store, and returns those that were not there."""
    return [entry for file, some in by_store(entries).items() for entry in store.add(file, some)]


def remove(entries: Iterable[Entry]) -> list[Entry]:
    """Takes each entry out of its store, and returns those that were there."""
    return [entry for file, some in by_store(entries).items() for entry in store.remove(file, some)]


def by_store(entries: Iterable[Entry]) -> dict[Path, list[Entry]]:
    grouped: dict[Path, list[Entry]] = {}
    for entry in entries:
        grouped.setdefault(entry.file, []).append(entry)
    return grouped


def _added(entry: Entry) -> Entry:
    add([entry])
    return entry
