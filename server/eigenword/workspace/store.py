"""The file that ignores are kept in: TOML that only ever grows at its end, so a person's comments stay."""

import json
import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from io import FileIO
from pathlib import Path
from typing import Any

from eigenword.errors import EigenwordError
from eigenword.workspace.files import decode
from eigenword.workspace.paths import failure, parse_toml, read_if_present
from eigenword.workspace.saving import write_all
from eigenword.workspace.surroundings import Surroundings, fold

VERSION = 1
_HEADER = f"# What eigenword is not to report. Delete an entry to have it reported again.\nversion = {VERSION}\n"
_REQUIRED = {"word": {"word"}, "replacement": {"word", "never"}, "finding": {"word", "before", "after"}}
_OPTIONAL = {"finding": {"path"}}

Places = Mapping[str, list[Surroundings]]
"""Where each word is ignored."""


@dataclass(frozen=True)
class Store:
    words: frozenset[str]
    replacements: frozenset[tuple[str, str]]
    findings: Mapping[Path | None, Places]
    """By document. Those under None are ignored in any."""

    def findings_in(self, path: Path | None) -> Places:
        anywhere, here = self.findings.get(None, {}), self.findings.get(path, {})
        return {word: anywhere.get(word, []) + here.get(word, []) for word in {*anywhere, *here}} if anywhere else here


def load(folder: Path, name: str) -> Store | None:
    data = read_if_present(folder, name)
    return _parse(folder / name, data) if data else None


def add(file: Path, sort: str, entry: Mapping[str, str]) -> None:
    """Appends an entry unless it is there. A store that cannot be understood is left as it is."""
    if not entry["word"]:
        raise EigenwordError(f"{file}: an empty word cannot be added")
    if os.path.lexists(file) and not file.is_file():
        raise EigenwordError(f"{file}: not a regular file")
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with FileIO(file, "a+") as opened, _locked(opened):
            opened.seek(0)
            data = opened.readall()
            addition = _addition(file, data, sort, entry)
            if _parse(file, data) != _parse(file, data + addition):
                _append(opened, addition, len(data))
    except OSError as error:
        raise failure(file, error) from error


def _addition(file: Path, data: bytes, sort: str, entry: Mapping[str, str]) -> bytes:
    document = decode(data, str(file))
    text = "\n" if document.text and not document.text.endswith("\n") else ""
    text += "" if parse_toml(file, document.text) else _HEADER
    text += f"\n[[{sort}]]\n" + "".join(f"{key} = {_quote(value)}\n" for key, value in entry.items())
    try:
        return text.replace("\n", "\r\n" if "\r\n" in document.text else "\n").encode(document.encoding)
    except UnicodeEncodeError as error:
        raise EigenwordError(f"{file}: its encoding cannot hold {' '.join(entry.values())!r}") from error


def _quote(value: str) -> str:
    """JSON's escapes are TOML's too, but TOML also forbids a bare DEL."""
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _append(opened: FileIO, addition: bytes, size: int) -> None:
    """One write, so that a reader, who takes no lock, sees the whole entry or none of it."""
    try:
        write_all(opened, addition)
    except OSError:
        opened.truncate(size)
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
    for sort, entries in table.items():
        _validate(file, sort, entries)
    findings: dict[Path | None, dict[str, list[Surroundings]]] = {}
    for entry in table.get("finding", ()):
        places = findings.setdefault(file.parent / entry["path"] if "path" in entry else None, {})
        known = places.setdefault(fold(entry["word"]), [])
        if (around := Surroundings(entry["before"], entry["after"])) not in known:
            known.append(around)
    return Store(
        frozenset(fold(entry["word"]) for entry in table.get("word", ())),
        frozenset((fold(entry["word"]), fold(entry["never"])) for entry in table.get("replacement", ())),
        findings,
    )


def _validate(file: Path, sort: str, entries: Any) -> None:
    if sort not in _REQUIRED:
        raise EigenwordError(f"{file}: unknown key {sort!r}; the keys are version, {', '.join(_REQUIRED)}")
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise EigenwordError(f"{file}: each {sort} must be a table headed [[{sort}]]")
    for number, entry in enumerate(entries, 1):
        keys = entry.keys() - _OPTIONAL.get(sort, set())
        if keys != _REQUIRED[sort] or not all(isinstance(value, str) for value in entry.values()):
            wanted = ", ".join(sorted(_REQUIRED[sort]))
            raise EigenwordError(f"{file}: [[{sort}]] number {number} must have the strings {wanted}, not {entry!r}")
