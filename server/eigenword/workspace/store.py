"""The file that ignores are kept in: TOML that is changed an entry at a time, so a person's comments stay."""

import json
import os
import re
import sys
import tomllib
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property, lru_cache
from io import FileIO
from pathlib import Path
from typing import Any

from eigenword.errors import EigenwordError
from eigenword.workspace.files import decode, splice
from eigenword.workspace.paths import failure, parse_toml, read_if_present
from eigenword.workspace.saving import write_all
from eigenword.workspace.surroundings import Surroundings, fold

VERSION = 1
_HEADER = f"# What eigenword is not to report. Delete an entry to have it reported again.\nversion = {VERSION}\n"
_KEYS = {"word": ("word",), "replacement": ("word", "never"), "finding": ("path", "before", "word", "after")}
_TABLE = re.compile(r"(?:^[ \t]*\r?\n)?^[ \t]*\[\[.*\n?(?:(?:^[ \t]*(?:#.*)?\r?\n)*^[ \t]*[^\s#[].*\n?)*", re.MULTILINE)
"""A table, from the blank line before its heading to its last key."""

Places = Mapping[str, list[Surroundings]]
"""Where each word is ignored."""


@dataclass(frozen=True)
class Entry:
    """One table of the store `file`. Its `sort` is `word`, `replacement` or `finding`, and its words are folded."""

    file: Path
    sort: str
    word: str
    never: str = ""
    path: str | None = None
    """A finding's document, from the store's folder. None stands for any."""
    before: str = ""
    after: str = ""

    @property
    def document(self) -> Path | None:
        return None if self.path is None else self.file.parent / self.path

    @property
    def summary(self) -> str:
        if self.sort == "word":
            return f"“{self.word}” is never flagged"
        if self.sort == "replacement":
            return f"“{self.never}” is never suggested for “{self.word}”"
        words = " ".join(filter(None, (self.before, self.word, self.after)))
        return f"“{self.word}” is ignored in “{words}”" + (f" in {self.path}" if self.path else "")


@dataclass(frozen=True)
class Store:
    entries: tuple[Entry, ...]

    @cached_property
    def words(self) -> set[str]:
        return {entry.word for entry in self.entries if entry.sort == "word"}

    @cached_property
    def replacements(self) -> set[tuple[str, str]]:
        return {(entry.word, entry.never) for entry in self.entries if entry.sort == "replacement"}

    def findings_in(self, path: Path | None) -> Places:
        anywhere, here = self._findings.get(None, {}), self._findings.get(path, {})
        return {word: anywhere.get(word, []) + here.get(word, []) for word in {*anywhere, *here}} if anywhere else here

    @cached_property
    def _findings(self) -> Mapping[Path | None, Places]:
        findings: dict[Path | None, dict[str, list[Surroundings]]] = {}
        for entry in self.entries:
            if entry.sort == "finding":
                places = findings.setdefault(entry.document, {})
                places.setdefault(entry.word, []).append(Surroundings(entry.before, entry.after))
        return findings


def load(folder: Path, name: str) -> Store | None:
    data = read_if_present(folder, name)
    return _parse(folder / name, data) if data else None


def add(file: Path, entries: Collection[Entry]) -> list[Entry]:
    """Appends the entries that are not there, and returns them. A store that cannot be understood is left as it is."""
    if not all(entry.word for entry in entries):
        raise EigenwordError(f"{file}: an empty word cannot be added")
    with _opened(file, "a+") as (opened, data):
        present = set(_parse(file, data).entries)
        if new := [entry for entry in dict.fromkeys(entries) if entry not in present]:
            addition = _addition(file, data, new)
            _parse(file, data + addition)
            _write(opened, addition, undo=lambda: opened.truncate(len(data)))
        return new


def remove(file: Path, entries: Collection[Entry]) -> list[Entry]:
    """Takes out the entries that are there, and returns them."""
    if not os.path.lexists(file):
        return []
    with _opened(file, "r+") as (opened, data):
        present, unwanted = _parse(file, data).entries, set(entries)
        if not (gone := [entry for entry in present if entry in unwanted]):
            return []
        document = decode(data, str(file))
        tables = (table for table in _TABLE.finditer(document.text) if _entry_in(file, table[0]) in unwanted)
        rest = splice(data, document.in_bytes((*table.span(), "") for table in tables))
        if set(_parse(file, rest).entries) != set(present) - unwanted:
            raise EigenwordError(f"{file}: “{gone[0].word}” is not in a table of its own; take it out by hand")
        # In place, since the lock is on this very file. Until it is cut, blank lines keep it valid for readers.
        blank = "\n".encode(document.encoding)

        def undo() -> None:
            opened.seek(0)
            write_all(opened, data)

        opened.seek(0)
        _write(opened, rest + blank * ((len(data) - len(rest)) // len(blank)), undo)
        opened.truncate(len(rest))
        return gone


@contextmanager
def _opened(file: Path, mode: str) -> Iterator[tuple[FileIO, bytes]]:
    if os.path.lexists(file) and not file.is_file():
        raise EigenwordError(f"{file}: not a regular file")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with FileIO(file, mode) as opened, _locked(opened):
            opened.seek(0)
            yield opened, opened.readall()
    except OSError as error:
        raise failure(file, error) from error


def _addition(file: Path, data: bytes, entries: Iterable[Entry]) -> bytes:
    document = decode(data, str(file))
    lines = [""] if document.text and not document.text.endswith("\n") else []
    lines += [] if parse_toml(file, document.text) else _HEADER.splitlines()
    for entry in entries:
        values = {key: getattr(entry, key) for key in _KEYS[entry.sort]}
        table = [f"{key} = {_quote(value)}" for key, value in values.items() if value is not None]
        if not document.can_hold("".join(table)):
            raise EigenwordError(f"{file}: its encoding cannot hold that {entry.summary}")
        lines += ["", f"[[{entry.sort}]]", *table]
    line_end = "\r\n" if "\r\n" in document.text else "\n"
    return "".join(line + line_end for line in lines).encode(document.encoding)


def _quote(value: str) -> str:
    """JSON's escapes are TOML's too, but TOML also forbids a bare DEL."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _write(opened: FileIO, data: bytes, undo: Callable[[], object]) -> None:
    """One write, so that a reader, who takes no lock, sees the whole change or none of it."""
    try:
        write_all(opened, data)
    except OSError:
        undo()
        raise


@contextmanager
def _locked(opened: FileIO) -> Iterator[None]:
    """The system drops the lock when its holder dies, so none is ever left behind."""
    if sys.platform == "win32":
        import msvcrt

        # Locks there keep readers out too, so the byte that is locked lies far past the end.
        opened.seek(1 << 30)
        msvcrt.locking(opened.fileno(), msvcrt.LK_LOCK, 1)
        try:
            yield
        finally:
            opened.seek(1 << 30)
            msvcrt.locking(opened.fileno(), msvcrt.LK_UNLCK, 1)
    else:
        import fcntl

        fcntl.flock(opened, fcntl.LOCK_EX)
        yield


@lru_cache(maxsize=16)
def _parse(file: Path, data: bytes) -> Store:
    table = parse_toml(file, decode(data, str(file)).text)
    if table and (version := table.pop("version", None)) != VERSION:
        found = "no version" if version is None else f"version {version!r}"
        advice = f"put “version = {VERSION}” at its top" if version is None else "upgrade eigenword"
        raise EigenwordError(f"{file}: the file has {found}, but this eigenword reads version {VERSION}; {advice}")
    return Store(tuple(dict.fromkeys(_entries(file, table))))


def _entry_in(file: Path, text: str) -> Entry | None:
    try:
        return next(_entries(file, tomllib.loads(text)))
    except (ValueError, EigenwordError):
        return None


def _entries(file: Path, table: Mapping[str, Any]) -> Iterator[Entry]:
    for sort, entries in table.items():
        if sort not in _KEYS:
            raise EigenwordError(f"{file}: unknown key {sort!r}; the keys are version, {', '.join(_KEYS)}")
        if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
            raise EigenwordError(f"{file}: each {sort} must be a table headed [[{sort}]]")
        required = set(_KEYS[sort]) - {"path"}
        for number, entry in enumerate(entries, 1):
            if not required <= entry.keys() <= set(_KEYS[sort]) or not all(isinstance(v, str) for v in entry.values()):
                wanted = ", ".join(sorted(required))
                raise EigenwordError(
                    f"{file}: [[{sort}]] number {number} must have the strings {wanted}, not {entry!r}"
                )
            yield Entry(file, sort, **entry | {key: fold(entry[key]) for key in ("word", "never") if key in entry})
