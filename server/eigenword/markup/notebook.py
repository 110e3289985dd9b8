"""Jupyter notebooks: the Markdown cells and the comments of the code cells, and never the outputs."""

import json
import re
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import accumulate
from typing import Any, NamedTuple

from eigenword.errors import EigenwordError
from eigenword.markup.blocks import parse_in_turn
from eigenword.markup.passage import InCell, Passage, Piece, assemble
from eigenword.markup.scanner import Scanner
from eigenword.markup.syntaxes import syntax_for

_DECODER = json.JSONDecoder(strict=False)
_SPACE = re.compile(r"[\s,:]*+")
_RUN = re.compile(r"[^\\]++|\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.")
"""In a JSON string: characters that stand for themselves, or the escape of one."""
_CELL_MAGIC = re.compile(r"\s*+%%(\w++)")
_MAGICS_OF_CODE = frozenset("capture debug prun time timeit".split())
"""Those after which the cell is still in the notebook's language."""


@dataclass(slots=True)
class NotebookCell:
    number: int
    """From 1, counting cells of every type."""
    syntax: str | None
    """None if the cell is not checked."""
    source: str
    _offsets: list[int] = field(repr=False)
    """Where each run of `source` begins in it, and then its length."""
    _spans: list[tuple[int, int]] = field(repr=False)
    """Where each run stands in the file."""

    def file_span(self, start: int, end: int) -> tuple[int, int]:
        """Where `source[start:end]`, which is not empty, stands in the file."""
        first, last = bisect_right(self._offsets, start) - 1, bisect_right(self._offsets, end - 1) - 1
        return self._spans[first][0] + start - self._offsets[first], self._spans[last][1] + end - self._offsets[
            last + 1
        ]

    def file_edit(self, start: int, end: int, new: str) -> tuple[int, int, str]:
        """The change to the file that puts `new` in the place of `source[start:end]`."""
        left = self.file_span(start, end)[0] if start < end else self._file_position(start)
        return left, self._file_position(end), json.dumps(new, ensure_ascii=False)[1:-1]

    def _file_position(self, offset: int) -> int:
        """After a line end it lies in the string of the next line, so that a joint goes with its line end."""
        if offset == 0 or (self.source[offset - 1] == "\n" and offset < len(self.source)):
            return self.file_span(offset, offset + 1)[0]
        return self.file_span(offset - 1, offset)[1]

    def in_file(self, passage: Passage, document: str) -> Passage:
        """A passage of this cell's source, as one of the file."""
        moved = replace(assemble(list(self._pieces(passage))), quoted=passage.quoted)
        cell = InCell(self.source, passage, document, self.file_edit)
        return replace(moved, clipped=passage.clipped, code=passage.code, macros=passage.macros, cell=cell)

    def _pieces(self, passage: Passage) -> Iterator[Piece]:
        for start, end, text in passage.pieces():
            while len(text) == end - start and (cut := self._offsets[bisect_right(self._offsets, start)]) < end:
                yield *self.file_span(start, cut), text[: cut - start]
                start, text = cut, text[cut - start :]
            yield *self.file_span(start, end), text

    def _offset_of(self, position: int) -> int:
        run = max(0, bisect_right(self._spans, position, key=lambda span: span[0]) - 1)
        return min(self._offsets[run] + max(0, position - self._spans[run][0]), self._offsets[run + 1] - 1)


class CellPosition(NamedTuple):
    cell: int
    line: int
    column: int
    """All three count from 1."""
    text: str
    """The cell's source."""
    offset: int


class Notebook:
    """The cells that have a source. A text that is not a notebook raises `EigenwordError`."""

    def __init__(self, text: str) -> None:
        self._text = text
        self.cells: list[NotebookCell] = []
        start = len(text) - len(text.lstrip("\ufeff \t\r\n"))
        if start == len(text):
            return
        whole = _validated(text, start)
        syntax = _syntax_of_code(whole.get("metadata"))
        for number, position in enumerate(self._cell_positions(start), 1):
            members = dict(self._members(position))
            kind = self._value(members["cell_type"]) if "cell_type" in members else None
            source = members.get("source", members.get("input"))
            runs = list(self._runs(source)) if source else []
            if runs:
                decoded = "".join(run[2] for run in runs)
                offsets = list(accumulate((len(run[2]) for run in runs), initial=0))
                spans = [run[:2] for run in runs]
                self.cells.append(NotebookCell(number, _syntax_of_cell(kind, decoded, syntax), decoded, offsets, spans))

    def locate(self, position: int) -> CellPosition:
        """The place in its cell of a position in the file that lies in a cell's source."""
        cell = self.cells[max(0, bisect_right(self.cells, position, key=lambda cell: cell.file_span(0, 1)[0]) - 1)]
        offset = cell._offset_of(position)
        line, column = cell.source.count("\n", 0, offset) + 1, offset - cell.source.rfind("\n", 0, offset)
        return CellPosition(cell.number, line, column, cell.source, offset)

    # The text is valid JSON by now. These walk it again, since `json` does not say where a value stands.

    def _cell_positions(self, start: int) -> Iterator[int]:
        members = dict(self._members(start))
        if "cells" in members:
            yield from (cell for cell in self._elements(members["cells"]) if self._text[cell] == "{")
        elif "worksheets" in members:  # before version 4 of the format
            for worksheet in self._elements(members["worksheets"]):
                if cells := dict(self._members(worksheet)).get("cells"):
                    yield from self._elements(cells)

    def _members(self, start: int) -> Iterator[tuple[str, int]]:
        """The names in an object, and where their values begin."""
        children = self._children(start) if self._text[start] == "{" else iter(())
        for name, value in zip(children, children, strict=True):
            yield self._value(name), value

    def _elements(self, start: int) -> Iterator[int]:
        return self._children(start) if self._text[start] == "[" else iter(())

    def _children(self, start: int) -> Iterator[int]:
        position = start + 1
        while (space := _SPACE.match(self._text, position)) and self._text[space.end()] not in "]}":
            yield space.end()
            _, position = _DECODER.raw_decode(self._text, space.end())

    def _value(self, start: int) -> Any:
        return _DECODER.raw_decode(self._text, start)[0]

    def _runs(self, start: int) -> Iterator[Piece]:
        for string in [start] if self._text[start] == '"' else self._elements(start):
            if self._text[string] == '"':
                for run in _RUN.finditer(self._text, string + 1, _DECODER.raw_decode(self._text, string)[1] - 1):
                    yield *run.span(), _DECODER.decode(f'"{run[0]}"') if run[0][0] == "\\" else run[0]


def _validated(text: str, start: int) -> dict[str, Any]:
    try:
        whole = _DECODER.decode(" " * start + text[start:] if text.startswith("\ufeff") else text)
    except json.JSONDecodeError as error:
        raise EigenwordError(f"not a valid notebook: {error}") from error
    except (RecursionError, ValueError) as error:
        raise EigenwordError("not a valid notebook: it nests too deeply, or a number is too long") from error
    if not isinstance(whole, dict) or not isinstance(whole.get("cells", whole.get("worksheets")), list):
        raise EigenwordError("not a valid notebook: it has no list of cells")
    return whole


def _syntax_of_code(metadata: object) -> str | None:
    """None if the notebook names a language that we cannot read. One that names none is in Python."""
    for table, key in (("language_info", "name"), ("kernelspec", "language")):
        fields = metadata.get(table) if isinstance(metadata, dict) else None
        if isinstance(fields, dict) and isinstance(name := fields.get(key), str):
            return _syntax_named(name)
    return "python"


def _syntax_of_cell(kind: object, source: str, of_code: str | None) -> str | None:
    if kind != "code":
        return "markdown" if kind in ("markdown", "heading") else None
    magic = _CELL_MAGIC.match(source)
    return _syntax_named(magic[1]) if magic and magic[1] not in _MAGICS_OF_CODE else of_code


def _syntax_named(language: str) -> str | None:
    syntax = syntax_for(None, language.rstrip("0123456789"))
    return None if syntax in ("notebook", "text") else syntax


class NotebookScanner(Scanner):
    block_end = re.compile(r"\Z")

    def read_block(self) -> None:
        cells = [(cell, cell.syntax) for cell in Notebook(self.block).cells if cell.syntax]
        document = "\n".join(cell.source for cell, _ in cells)
        found = parse_in_turn(((cell.source, syntax) for cell, syntax in cells), self.scanner_for)
        for (cell, _), passages in zip(cells, found, strict=True):
            for passage in (cell.in_file(each, document) for each in passages):
                passage.start += self.block_start
                self.prose.passages.append(passage)
