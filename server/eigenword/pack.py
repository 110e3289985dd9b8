"""The stored form of a language: a folder with a manifest and arrays that can be memory-mapped.

A pack is made of parts, such as its cohorts or one judge. Array files are named after their checksums and
the manifest is renamed into place last, so a pack that is being rewritten is whole at every moment.
"""

from __future__ import annotations

import json
import math
import mmap
import os
import re
import sys
import zlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from eigenword.arrays import Array
from eigenword.errors import EigenwordError
from eigenword.folders import MANIFEST

FORMAT = 1
_MAGIC = "eigenword pack"
_SPARSELY_READ = 32_000_000
"""The pages of a larger array, such as a masked model's embeddings, are given back once their checksum is known."""
_ARRAY_FILE = re.compile(r"\w+\.\w+\.[0-9a-f]{8}\.bin")
_DTYPE = re.compile(r"[<|](?:[iu][1248]|f[248])")


@dataclass(frozen=True)
class Part:
    """`version` starts at 1, and rises whenever the meaning of the arrays or settings changes."""

    version: int
    arrays: Mapping[str, Array]
    settings: Mapping[str, Any] = field(default_factory=dict)


class Pack:
    def __init__(self, folder: Path) -> None:
        """Checks the manifest and the size of every file. Arrays are mapped only when their part is asked for."""
        self.folder = folder
        self.manifest = _read_manifest(folder)
        with self.reading():
            self.language = str(self.manifest["language"])
            self.parts: dict[str, Any] = dict(self.manifest["parts"].items())
            for part in self.parts.values():
                for entry in part["arrays"].values():
                    self._check_size(entry)

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Turns whatever goes wrong in making sense of the pack into an error that names it."""
        try:
            yield
        except OSError as error:
            raise EigenwordError(f"{error.filename or self.folder}: {error.strerror}") from error
        except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
            raise EigenwordError(
                f"{self.folder / MANIFEST}: the pack is damaged ({error!r}); train it again"
            ) from error

    def part(self, name: str, newest: int) -> Part:
        """The part as it is stored, at any version up to `newest`."""
        if name not in self.parts:
            raise EigenwordError(f"{self.folder}: the pack has no part {name!r}")
        with self.reading():
            stored = self.parts[name]
            version = stored["version"]
            if type(version) is not int or version < 1:
                raise ValueError(f"version {version!r} of {name!r}")
            if version > newest:
                raise _too_new(self.folder, f"version {version} of {name!r}", newest)
            return Part(version, {key: self._map(entry) for key, entry in stored["arrays"].items()}, stored["settings"])

    def _check_size(self, entry: Mapping[str, Any]) -> None:
        if not (_ARRAY_FILE.fullmatch(entry["file"]) and _DTYPE.fullmatch(entry["dtype"])):
            raise ValueError(entry["file"])
        file = self.folder / entry["file"]
        expected = math.prod(map(int, entry["shape"])) * np.dtype(entry["dtype"]).itemsize
        if (size := file.stat().st_size) != expected:
            cause = "truncated" if size < expected else "too long"
            raise EigenwordError(f"{file}: the pack's file is {cause}: it has {size} bytes and should have {expected}")

    def _map(self, entry: Mapping[str, Any]) -> Array:
        file = self.folder / entry["file"]
        with file.open("rb") as opened:
            data = mmap.mmap(opened.fileno(), 0, access=mmap.ACCESS_READ) if file.stat().st_size else b""
        if _checksum(data) != file.name.split(".")[-2]:
            raise EigenwordError(f"{file}: the pack's file is damaged: its checksum is wrong")
        if isinstance(data, mmap.mmap) and len(data) > _SPARSELY_READ and sys.platform != "win32":
            data.madvise(mmap.MADV_DONTNEED)
        return np.frombuffer(data, entry["dtype"]).reshape(entry["shape"])


def write_pack(folder: Path, about: Mapping[str, Any], parts: Mapping[str, Part], keep: Iterable[str] = ()) -> None:
    """Writes `parts`, and `about`: the language, recipe and sources. Of an earlier pack, the parts in `keep` stay."""
    has_manifest = (folder / MANIFEST).exists()
    earlier = _read_manifest(folder).get("parts", {}) if has_manifest else {}
    entries = {name: earlier[name] for name in keep if name in earlier}
    folder.mkdir(parents=True, exist_ok=True)
    for name, part in parts.items():
        arrays = {key: _write_array(folder, f"{name}.{key}", array) for key, array in part.arrays.items()}
        entries[name] = {"version": part.version, "settings": part.settings, "arrays": arrays}
    manifest = {"kind": _MAGIC, "format": FORMAT, **about, "parts": dict(sorted(entries.items()))}
    _write_whole(folder / MANIFEST, (json.dumps(manifest, indent=1, ensure_ascii=False) + "\n").encode())
    in_use = {entry["file"] for part in entries.values() for entry in part["arrays"].values()}
    for file in folder.iterdir():
        if _ARRAY_FILE.fullmatch(file.name.removesuffix(".unfinished")) and file.name not in in_use:
            with suppress(PermissionError):  # Windows keeps a file that is mapped; the next training takes it away
                file.unlink()


def pack_strings(strings: Iterable[str]) -> Array:
    """Strings without line feeds, as an array."""
    return np.frombuffer("".join(string + "\n" for string in strings).encode(), np.uint8)


def unpack_strings(array: Array) -> list[str]:
    return array.tobytes().decode().split("\n")[:-1]


def _read_manifest(folder: Path) -> dict[str, Any]:
    file = folder / MANIFEST
    try:
        manifest = json.loads(file.read_bytes())
    except (FileNotFoundError, NotADirectoryError) as error:
        cause = f"not an eigenword pack: it has no {MANIFEST}" if folder.exists() else "no such pack folder"
        raise EigenwordError(f"{folder}: {cause}") from error
    except OSError as error:
        raise EigenwordError(f"{file}: {error.strerror}") from error
    except (ValueError, RecursionError) as error:
        raise EigenwordError(f"{file}: the pack's manifest is truncated or is not JSON") from error
    if not isinstance(manifest, dict) or manifest.get("kind") != _MAGIC:
        raise EigenwordError(f"{file}: not the manifest of an eigenword pack")
    if manifest.get("format") != FORMAT:
        raise _too_new(folder, f"format {manifest.get('format')!r}", FORMAT)
    return manifest


def _too_new(folder: Path, found: str, known: int) -> EigenwordError:
    return EigenwordError(
        f"{folder / MANIFEST}: the pack has {found}, but this eigenword reads up to {known}; "
        "upgrade eigenword, or train the pack again"
    )


def _checksum(data: bytes | mmap.mmap) -> str:
    return f"{zlib.crc32(data):08x}"


def _write_array(folder: Path, name: str, array: Array) -> dict[str, Any]:
    little_endian = array.astype(array.dtype.newbyteorder("<"))
    data = little_endian.tobytes()
    file = folder / f"{name}.{_checksum(data)}.bin"
    if not (file.is_file() and file.read_bytes() == data):  # Windows would not replace it while it is mapped
        _write_whole(file, data)
    return {"file": file.name, "dtype": little_endian.dtype.str, "shape": list(array.shape)}


def _write_whole(file: Path, data: bytes) -> None:
    unfinished = file.with_name(file.name + ".unfinished")
    with unfinished.open("wb") as opened:
        opened.write(data)
        opened.flush()
        os.fsync(opened.fileno())
    unfinished.replace(file)
