"""The files of a corpus, and their text in pieces small enough to hand to a worker."""

import bz2
import gzip
import lzma
import re
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import IO, NamedTuple

from eigenword.errors import EigenwordError

PIECE_CHARACTERS = 1 << 21
_OPENERS: dict[str, Callable[..., IO[str]]] = {".gz": gzip.open, ".bz2": bz2.open, ".xz": lzma.open}
_LINES_SAMPLED = 2000
_WRAPPING_WIDTHS = range(30, 133)
_FULL_STOP = re.compile(r"""[.!?:]["'’”»)]*\s*$""")


@dataclass(frozen=True)
class Source:
    path: Path
    name: str
    """The path from the folder that was named, which is the same on every machine."""
    size: int
    syntax: str


class Piece(NamedTuple):
    text: str
    syntax: str | None
    """None for plain text with a paragraph on each line and a blank line between documents."""


def find_sources(paths: Sequence[Path], skipped: Sequence[Path] = ()) -> list[Source]:
    sources = []
    for path in paths:
        if not path.exists():
            raise EigenwordError(f"{path}: no such file or folder")
        for file in sorted(path.rglob("*.txt*")) if path.is_dir() else [path]:
            name = file.relative_to(path).as_posix() if path.is_dir() else file.name
            sources.append(Source(file, name, file.stat().st_size, "text"))
    return sources


def pieces(source: Source) -> Iterator[Piece]:
    """Markup comes whole, since it cannot be parsed from the middle. Plain text is streamed."""
    try:
        with _OPENERS.get(source.path.suffix, open)(source.path, "rt", encoding="utf-8-sig") as opened:
            yield from _plain_pieces(opened) if source.syntax == "text" else [Piece(opened.read(), source.syntax)]
    except UnicodeError as error:
        raise EigenwordError(f"{source.path}: not a text file in UTF-8") from error
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise EigenwordError(f"{source.path}: {getattr(error, 'strerror', None) or error}") from error


def _plain_pieces(opened: IO[str]) -> Iterator[Piece]:
    lines = opened.readlines(PIECE_CHARACTERS)
    is_wrapped = _is_wrapped(lines[:_LINES_SAMPLED])
    while lines:
        while is_wrapped and lines[-1].strip() and not _FULL_STOP.search(lines[-1]):
            lines.append(opened.readline())
        text = "".join(lines)
        if "\0" in text:
            raise OSError("a binary file, not text")
        yield Piece(text, "text" if is_wrapped else None)
        lines = opened.readlines(PIECE_CHARACTERS)


def _is_wrapped(lines: Sequence[str]) -> bool:
    """Whether lines end at a margin, in the middle of their sentences."""
    breaks = [line for line, following in pairwise(lines) if line.strip() and following.strip()]
    margin = sorted(map(len, breaks))[len(breaks) * 9 // 10] if breaks else 0
    in_mid_sentence = sum(len(line) > 0.7 * margin and not _FULL_STOP.search(line) for line in breaks)
    return margin in _WRAPPING_WIDTHS and in_mid_sentence > 0.4 * len(breaks)
