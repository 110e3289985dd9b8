"""What a format makes of a file: runs of prose, each of which knows where in the source it came from."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import NamedTuple

from eigenword.markup.escapes import Escape
from eigenword.text.tokens import OPAQUE

SOFT_HYPHEN = "\u00ad"
"""Stands where a word is hyphenated at the end of a line."""

Piece = tuple[int, int, str]
"""A span of the source, and what it reads as."""

State = tuple[Hashable, ...]
"""What a scanner carries from one block to the next."""


class Block(NamedTuple):
    """All that it takes, beside its text, to read a block again by itself."""

    syntax: str
    state: State
    later: frozenset[re.Pattern[str]]
    """The closers that its scanner asked about, and that do occur after it."""
    length: int


class InCell(NamedTuple):
    """A passage of a notebook, as it stands in the text of its cell."""

    source: str
    passage: "Passage"
    document: str
    """The text of all the cells."""
    file_edit: Callable[[int, int, str], tuple[int, int, str]]
    """Turns a change to the cell's text into one to the file."""


@dataclass(slots=True)
class Passage:
    """A paragraph, heading, list item or cell. No sentence runs from one passage into the next.

    `text` is the prose on one line, with U+FFFC for code and mathematics. It is made of pieces: piece `i`
    begins at `offsets[i]` in `text` and reads the source from `starts[i]` to `ends[i]`, counted from `start`.
    A piece as long as its source maps character by character; any other maps as a whole.

    Passages come in the order of their starts. A footnote may lie inside the passage that it interrupts.
    """

    start: int
    text: str
    offsets: tuple[int, ...]
    starts: tuple[int, ...]
    ends: tuple[int, ...]
    clipped: bool = False
    """Whether its style drops articles on purpose, as headings, items, cells, captions and comments do."""
    quoted: bool = False
    """Whether it stands in a block quote."""
    code: tuple[tuple[int, str], ...] = ()
    """For each opaque token that is a span of code, in order: its index in `text`, and the code."""
    macros: tuple[int, ...] = ()
    """The indices in `text`, in order, at which a macro of unknown effect opens or closes around prose."""
    escapes: tuple[Escape, ...] = ()
    """Of the strings that hold the passage in its source or its cell, from the inside out."""
    syntax: str = ""
    """The innermost one, such as that of a script within a component."""
    block: Block | None = field(default=None, compare=False, repr=False)
    block_offset: int = field(default=0, compare=False, repr=False)
    """How far into its block it starts."""
    cell: InCell | None = field(default=None, compare=False, repr=False)

    def code_at(self, index: int) -> str | None:
        """The code that the opaque token `text[index]` stands for, if it is code."""
        found = bisect_left(self.code, (index,))
        return self.code[found][1] if found < len(self.code) and self.code[found][0] == index else None

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        """Where `text[start:end]`, which is not empty, stands in the source."""
        first, last = bisect_right(self.offsets, start) - 1, bisect_left(self.offsets, end) - 1
        source_start = self.starts[first] + (start - self.offsets[first] if self._is_literal(first) else 0)
        source_end = self.starts[last] + end - self.offsets[last] if self._is_literal(last) else self.ends[last]
        return self.start + source_start, self.start + source_end

    def text_offset(self, position: int) -> int:
        """How much of `text` comes from before `position` in the source."""
        position -= self.start
        piece = bisect_right(self.ends, position)
        if piece == len(self.ends):
            return len(self.text)
        return self.offsets[piece] + (max(0, position - self.starts[piece]) if self._is_literal(piece) else 0)

    def hiding(self, spans: Iterable[tuple[int, int]]) -> "Passage":
        """This passage with an opaque token for each of the ordered `spans` of its text."""
        pieces: list[Piece] = []
        shown = 0
        for start, end in spans:
            pieces += self._pieces(shown, start)
            pieces.append((*self.source_span(start, end), OPAQUE))
            shown = end
        return self._remade([*pieces, *self._pieces(shown, len(self.text))], 0, len(self.text))

    def part(self, start: int, end: int) -> "Passage":
        return self._remade(list(self._pieces(start, end)), start, end)

    def pieces(self) -> Iterator[Piece]:
        return self._pieces(0, len(self.text))

    def _remade(self, pieces: list[Piece], start: int, end: int) -> "Passage":
        """A passage of the pieces, which stand for `text[start:end]`, with all else that is known of that text."""
        passage = assemble(pieces)
        passage.clipped, passage.escapes, passage.syntax = self.clipped, self.escapes, self.syntax
        code = []
        for index, literal in self.code[bisect_left(self.code, (start,)) : bisect_left(self.code, (end,))]:
            span = self.source_span(index, index + 1)
            if passage.source_span(moved := passage.text_offset(span[0]), moved + 1) == span:
                code.append((moved, literal))
        passage.code, passage.quoted = tuple(code), self.quoted
        passage.macros = tuple(
            passage.text_offset(self.source_span(index - 1, index)[1]) if index else 0
            for index in self.macros[bisect_left(self.macros, start) : bisect_right(self.macros, end)]
        )
        return passage

    def _pieces(self, start: int, end: int) -> Iterator[Piece]:
        if start < end:
            inner = self.offsets[bisect_right(self.offsets, start) : bisect_left(self.offsets, end)]
            for left, right in pairwise((start, *inner, end)):
                yield *self.source_span(left, right), self.text[left:right]

    def _is_literal(self, piece: int) -> bool:
        following = self.offsets[piece + 1] if piece + 1 < len(self.offsets) else len(self.text)
        return following - self.offsets[piece] == self.ends[piece] - self.starts[piece]


def start_of(passage: Passage) -> int:
    return passage.start


def assemble(pieces: list[Piece]) -> Passage:
    """The passage made of these pieces, of which there is at least one."""
    base, end, text = pieces[0]
    if len(pieces) == 1:
        return Passage(base, text, (0,), (0,), (end - base,))
    texts = [piece[2] for piece in pieces]
    return Passage(
        base,
        "".join(texts),
        tuple(accumulate(map(len, texts[:-1]), initial=0)),
        tuple([piece[0] - base for piece in pieces]),
        tuple([piece[1] - base for piece in pieces]),
    )
