"""A data file as numbered lines, so that an error can name its line."""

import bz2
import gzip
import lzma
import zlib
from collections.abc import Callable, Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from eigenword.errors import EigenwordError

_DECOMPRESSORS: dict[str, Callable[[bytes], bytes]] = {
    ".xz": lzma.decompress,
    ".gz": gzip.decompress,
    ".bz2": bz2.decompress,
}


class Line(NamedTuple):
    number: int
    text: str


class LineError(ValueError):
    def __init__(self, line: Line, cause: str) -> None:
        super().__init__(cause)
        self.line = line


def blocks(lines: Iterable[Line]) -> Iterator[list[Line]]:
    """The runs of lines between blank ones."""
    return (list(block) for has_text, block in groupby(lines, lambda line: bool(line.text.strip())) if has_text)


def read_lines(file: Path) -> Iterator[Line]:
    return (Line(number, text.rstrip("\r")) for number, text in enumerate(read_text(file).split("\n"), 1))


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


def format_of(file: Path) -> str:
    """The suffix, less that of any compression."""
    return (file.with_suffix("") if file.suffix.lower() in _DECOMPRESSORS else file).suffix.lower()
