"""The files of a corpus, and their text in pieces small enough to hand to a worker."""

import bz2
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from eigenword.errors import EigenwordError
from eigenword.markup import syntax_for
from eigenword.workspace.files import BinaryFileError, decode, read_stream
from eigenword.workspace.walk import walk

PIECE_BYTES = 1 << 20
_OPENERS: dict[str, Callable[..., Any]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
_LINES_SAMPLED = 2000
_WRAPPING_WIDTHS = range(30, 133)
_FULL_STOP = re.compile(r"""[.!?:]["'’”»)]*\s*$""")


@dataclass(frozen=True)
class Source:
    path: Path
    name: str
    """The path from the folder that was named, which is the same on every machine."""
    size: int
    is_named: bool


class Piece(NamedTuple):
    path: Path
    text: str
    syntax: str | None
    """None for plain text with a paragraph on each line and a blank line between documents."""
    bytes_read: int


def find_sources(paths: Sequence[Path], skipped: Sequence[Path] = ()) -> list[Source]:
    """The named files, and those in the named folders that `check` would read, compressed or not."""
    taken = {path.resolve() for path in skipped}

    def is_wanted(path: Path, is_folder: bool) -> bool:
        is_bare_archive = path.suffix in _OPENERS and "." not in path.stem
        return bool(is_folder or is_bare_archive or _syntax_of(path)) and path.resolve() not in taken

    sources = []
    for top in paths:
        if not top.exists():
            raise EigenwordError(f"{top}: no such file or folder")
        if not top.is_dir():
            if not top.is_file():
                raise EigenwordError(f"{top}: not a regular file")
            sources.append(Source(top, top.name, top.stat().st_size, is_named=True))
            continue
        for file in walk(top, is_wanted):
            if isinstance(file, EigenwordError):
                raise file
            name = file.relative_to(top).as_posix().encode(errors="replace").decode()
            sources.append(Source(file, name, file.stat().st_size, is_named=False))
    if not sources:
        raise EigenwordError(f"{paths[0]}: the folder holds no file of text")
    return sources


def pieces(source: Source) -> Iterator[Piece]:
    """Markup comes whole, since it cannot be parsed from the middle. Plain text is streamed."""
    path, syntax = source.path, _syntax_of(source.path) or "text"
    try:
        with path.open("rb") as file, _OPENERS.get(path.suffix, nullcontext)(file) as opened:
            if syntax != "text":
                yield Piece(path, read_stream(opened, str(path)).text, syntax, source.size)
                return
            is_wrapped = None
            for text in _blocks(str(path), opened):
                if is_wrapped is None:
                    is_wrapped = _is_wrapped(text.split("\n", _LINES_SAMPLED)[:_LINES_SAMPLED])
                yield Piece(path, text, syntax if is_wrapped else None, file.tell())
    except BinaryFileError:
        if source.is_named:
            raise
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise EigenwordError(f"{path}: {getattr(error, 'strerror', None) or error}") from error


def _syntax_of(path: Path) -> str | None:
    return syntax_for(path.stem if path.suffix in _OPENERS else path.name)


def _blocks(name: str, opened: BinaryIO) -> Iterator[str]:
    while data := opened.read(PIECE_BYTES):
        if b"\0" in data[:100]:  # UTF-16 cannot be cut at any line feed's byte
            opened.seek(-len(data), 1)
            yield read_stream(opened, name).text
        else:
            yield decode(data + opened.readline(), name).text


def _is_wrapped(lines: Sequence[str]) -> bool:
    """Whether lines end at a margin, in the middle of their sentences."""
    breaks = [line for line, following in pairwise(lines) if line.strip() and following.strip()]
    margin = sorted(map(len, breaks))[len(breaks) * 9 // 10] if breaks else 0
    in_mid_sentence = sum(len(line) > 0.7 * margin and not _FULL_STOP.search(line) for line in breaks)
    return margin in _WRAPPING_WIDTHS and in_mid_sentence > 0.4 * len(breaks)
