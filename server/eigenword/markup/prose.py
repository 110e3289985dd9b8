"""Collecting the pieces of prose that a format finds into passages."""

import re
from collections.abc import Iterator
from zlib import crc32

from eigenword.markup.addresses import address_spans
from eigenword.markup.passage import Passage, Piece, assemble, start_of
from eigenword.text.tokens import OPAQUE, sentence_spans

_SINGLY_SPACED = re.compile(r"[^ ]++(?: [^ ]++)*+")
_REST_OF_NAME = re.compile(rf"{OPAQUE}\w{{2,}}+{OPAQUE}?")
_LONG_PASSAGE = 8000
_SENTENCES_IN_A_PART = 8
LETTER = re.compile(r"[^\W\d_]")


class Prose:
    """The passages of one block, and the one being written. Any run of white space reads as one space."""

    def __init__(self) -> None:
        self.passages: list[Passage] = []
        self._pieces: list[Piece] = []
        self._gap = -1
        self._interrupted: list[tuple[list[Piece], int]] = []

    def add(self, start: int, text: str) -> None:
        """Adds text that stands in the source as it is."""
        text = text.replace("\n", " ").replace("\t", " ")
        bare = text.strip(" ")
        if self._gap < 0 and text.startswith(" "):
            self._gap = start
        if "  " in bare:
            for run in _SINGLY_SPACED.finditer(text):
                self.put(start + run.start(), start + run.end(), run[0])
                self._gap = start + run.end() if run.end() < len(text) else -1
        elif bare:
            start += text.find(bare[0])
            self.put(start, start + len(bare), bare)
            self._gap = start + len(bare) if text[-1] == " " else -1

    def put(self, start: int, end: int, text: str) -> None:
        """Adds text that a span of the source stands for."""
        if self._gap >= 0 and self._pieces:
            self._pieces.append((self._gap, self._gap + 1, " "))
        self._gap = -1
        self._pieces.append((start, end, text))

    def space(self, position: int) -> None:
        if self._gap < 0:
            self._gap = position

    def end_passage(self) -> None:
        if self._pieces:
            passage = assemble(self._pieces)
            self._pieces = []
            if addresses := list(address_spans(passage.text)):
                passage = passage.hiding(addresses)
            if OPAQUE in passage.text and (names := [name.span() for name in _REST_OF_NAME.finditer(passage.text)]):
                passage = passage.hiding(names)
            if len(passage.text) > _LONG_PASSAGE:
                self.passages += _parts(passage)
            elif LETTER.search(passage.text):
                self.passages.append(passage)

    def begin_aside(self) -> None:
        """Begins a footnote or the like, after which the sentence that it interrupts goes on."""
        self._interrupted.append((self._pieces, self._gap))
        self._pieces = []

    def end_aside(self) -> None:
        self.end_passage()
        if self._interrupted:
            self._pieces, self._gap = self._interrupted.pop()

    def take(self) -> list[Passage]:
        """Ends whatever is open, and hands over the passages in order."""
        while self._interrupted:
            self.end_aside()
        self.end_passage()
        passages, self.passages = self.passages, []
        if len(passages) > 1:
            passages.sort(key=start_of)
        return passages


def _parts(passage: Passage) -> Iterator[Passage]:
    """Cuts a passage that is too long to read at every keystroke.

    Each sentence decides by its own words whether a part ends with it, so an edit moves no other cut.
    """
    text, part_start = passage.text, 0
    for start, end in sentence_spans(text):
        if end == len(text) or crc32(text[start:end].encode(errors="replace")) % _SENTENCES_IN_A_PART == 0:
            yield passage.part(part_start, end - text.endswith(" ", 0, end))
            part_start = end
