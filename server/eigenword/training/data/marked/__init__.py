"""Texts with their errors marked, as training and evaluation both read them: one module for each format."""

import bz2
import gzip
import lzma
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.training.data.marked import conllu, jsonl, m2
from eigenword.training.data.marked.text import Line, LineError, Mark, MarkedText, splice

__all__ = ["Mark", "MarkedText", "is_marked", "read_marked", "read_text", "splice"]

_READERS: dict[str, Callable[[Iterable[Line]], Iterator[MarkedText]]] = {
    ".jsonl": jsonl.read,
    ".m2": m2.read,
    ".conllu": conllu.read,
}
_DECOMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".xz": lzma.decompress,
    ".gz": gzip.decompress,
    ".bz2": bz2.decompress,
}


def is_marked(file: Path) -> bool:
    return _format_of(file) in _READERS


def read_marked(file: Path) -> list[MarkedText]:
    """The file's name says its format, and whether it is compressed. One that says nothing is JSON lines."""
    lines = (Line(number, text.rstrip("\r")) for number, text in enumerate(read_text(file).split("\n"), 1))
    try:
        return list(_READERS.get(_format_of(file), jsonl.read)(lines))
    except LineError as error:
        raise EigenwordError(f"{file}:{error.line.number}: {error}") from error


def read_text(file: Path) -> str:
    """A file in UTF-8, compressed or not."""
    try:
        data = file.read_bytes()
    except OSError as error:
        raise EigenwordError(f"{file}: {error.strerror}") from error
    try:
        return _DECOMPRESSORS.get(file.suffix.lower(), bytes)(data).decode("utf-8-sig")
    except UnicodeError as error:
        raise EigenwordError(f"{file}: not a text file in UTF-8") from error
    except (OSError, EOFError, ValueError, lzma.LZMAError, zlib.error) as error:
        raise EigenwordError(f"{file}: not in the {file.suffix[1:]} format, or truncated") from error


def _format_of(file: Path) -> str:
    return (file.with_suffix("") if file.suffix.lower() in _DECOMPRESSORS else file).suffix.lower()
