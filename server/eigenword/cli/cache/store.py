"""Findings on disk, in a file for each key. Whatever goes wrong here costs time and nothing else."""

import json
import os
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import astuple
from functools import cache
from pathlib import Path
from typing import Any

from eigenword.finding import Environment, Finding
from eigenword.folders import cache_folder, open_privately

_FORMAT = 1
_SHARD_BYTES = 512 * 1024
"""A key's first two digits choose one of 256 shards. So the whole is bounded, and a write looks at one shard alone."""
_BLOCK = 4096
"""What the smallest file takes on a disk."""


def load(key: str) -> list[Finding] | None:
    if (file := _file(key)) is None:
        return None
    try:
        stored = json.loads(zlib.decompress(file.read_bytes()))
        if (stored["format"], stored["key"]) != (_FORMAT, key):
            return None
        findings = [_finding(*fields) for fields in stored["findings"]]
    except (OSError, zlib.error, ValueError, LookupError, TypeError):
        return None
    with suppress(OSError):
        os.utime(file)
    return findings


def has(key: str) -> bool:
    return (file := _file(key)) is not None and os.path.exists(file)  # noqa: PTH110 (Path's raises on some errors)


def save(key: str, findings: Sequence[Finding]) -> None:
    """A file is renamed into place, so another run reads it whole or not at all."""
    data = zlib.compress(json.dumps({"format": _FORMAT, "key": key, "findings": list(map(astuple, findings))}).encode())
    if (file := _file(key)) is None or len(data) > _SHARD_BYTES:
        return
    draft = file.with_suffix(f".{os.urandom(6).hex()}")
    try:
        file.parent.mkdir(0o700, exist_ok=True)
        _shrink(file.parent, _SHARD_BYTES - _on_disk(len(data)))
        with open(draft, "xb", opener=open_privately) as opened:
            opened.write(data)
        draft.replace(file)
    except OSError:
        with suppress(OSError):
            draft.unlink()


def _shrink(shard: Path, room: int) -> None:
    """Those that were used least recently go first."""
    entries = []
    for entry in list(os.scandir(shard)):
        with suppress(OSError):  # another run may be shrinking it too
            status = entry.stat(follow_symlinks=False)
            entries.append((status.st_mtime_ns, _on_disk(status.st_size), entry.name))
    for _, size, name in sorted(entries, reverse=True):
        if (room := room - size) < 0:
            with suppress(OSError):
                (shard / name).unlink()


def _on_disk(size: int) -> int:
    return max(1, -(-size // _BLOCK)) * _BLOCK


def _finding(*fields: Any) -> Finding:
    values = list(_with_tuples(list(fields)))
    at = Finding.__match_args__.index("environment")
    values[at] = Environment(*values[at])
    return Finding(*values)


def _with_tuples(value: Any) -> Any:
    return tuple(map(_with_tuples, value)) if isinstance(value, list) else value


def _file(key: str) -> Path | None:
    return (folder := _folder()) and folder / key[:2] / key[2:]


@cache
def _folder() -> Path | None:
    return cache_folder("findings")
