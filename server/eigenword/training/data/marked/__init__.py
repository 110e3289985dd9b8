"""Texts with their errors marked, as training and evaluation both read them: one module for each format."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.training.data.lines import Line, LineError, format_of, read_lines
from eigenword.training.data.marked import conllu, jsonl, m2
from eigenword.training.data.marked.text import Mark, MarkedText, splice

__all__ = ["Mark", "MarkedText", "is_marked", "read_marked", "splice"]

_READERS: dict[str, Callable[[Iterable[Line]], Iterator[MarkedText]]] = {
    ".jsonl": jsonl.read,
    ".m2": m2.read,
    ".conllu": conllu.read,
}


def is_marked(file: Path) -> bool:
    return format_of(file) in _READERS


def read_marked(file: Path) -> list[MarkedText]:
    """The file's name says its format, and whether it is compressed. One that says nothing is JSON lines."""
    try:
        return list(_READERS.get(format_of(file), jsonl.read)(read_lines(file)))
    except LineError as error:
        raise EigenwordError(f"{file}:{error.line.number}: {error}") from error
