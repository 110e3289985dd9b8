"""A finding in a notebook's file, as it stands in its cell, which is what an editor shows and sends."""

import json
from dataclasses import replace
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from eigenword import markup
from eigenword.errors import EigenwordError
from eigenword.finding import Finding

if TYPE_CHECKING:
    from eigenword.markup import CellPosition, Notebook


def is_notebook(path: Path | None, source: str) -> bool:
    """Whether this is the whole file. An editor sends one cell under the same path."""
    if not (path and markup.syntax_for(path.name) == "notebook" and source.lstrip().startswith("{")):
        return False
    try:
        _notebook(source)
    except EigenwordError:
        return False
    return True


def span_in_cell(source: str, start: int, end: int) -> tuple["CellPosition", int]:
    """Where a span of the file starts, and the offset in the cell's text at which it ends."""
    notebook = _notebook(source)
    return notebook.locate(start), notebook.locate(end - 1).offset + 1


def in_cell(source: str, finding: Finding) -> tuple["CellPosition", Finding]:
    """Where it starts, and the finding with the cell's offsets and without JSON's escapes."""
    place, end = span_in_cell(source, finding.start, finding.end)
    left, right = span_in_cell(source, finding.environment.start, finding.environment.end)
    return place, replace(
        finding,
        start=place.offset,
        end=end,
        text=place.text[place.offset : end],
        replacements=tuple(map(_unescaped, finding.replacements)),
        environment=replace(finding.environment, start=left.offset, end=right, text=place.text[left.offset : right]),
    )


@lru_cache(maxsize=1)
def _notebook(source: str) -> "Notebook":
    return markup.Notebook(source)


def _unescaped(inside: str) -> str:
    """From within one string of a list to within the same or a later one."""
    try:
        return "".join(json.loads(f'["{inside}"]'))
    except ValueError:
        return inside
