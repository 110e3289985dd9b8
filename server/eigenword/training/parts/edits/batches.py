"""Tagged sentences as word pieces, packed into rows of one length, so that nothing is spent on padding."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Ints
from eigenword.languages.base import Language
from eigenword.masked.pieces import Pieces
from eigenword.text.joining import spaced
from eigenword.training.parts.edits.examples import TaggedSentence

_ROWS, _ROW_LENGTH = 8, 128
_MISSES = 4
"""A batch is full when so many sentences have found no room. They start the next."""


class PackedBatch(NamedTuple):
    pieces: Ints
    """[row, piece], as are the next two."""
    positions: Ints
    sentences: Ints
    """A piece attends to those of its own sentence alone."""
    tokens: Ints
    """[first piece, last piece, tag, insertion; token]. The pieces are counted through all the rows."""


_Read = tuple[TaggedSentence, tuple[int, ...], list[int]]


def packed(sentences: Iterable[TaggedSentence], pieces: Pieces, language: Language) -> Iterator[PackedBatch]:
    rows: list[list[_Read]] = [[] for _ in range(_ROWS)]
    room, waiting = [_ROW_LENGTH] * _ROWS, []

    def place(read: _Read) -> None:
        row = next((row for row in range(_ROWS) if room[row] >= len(read[1])), None)
        if row is None:
            waiting.append(read)
        else:
            rows[row].append(read)
            room[row] -= len(read[1])

    for sentence in sentences:
        read = sentence, *pieces.of_tokens(spaced(sentence.tokens, language.bare_genitive_after))
        if sentence.tokens and len(read[1]) <= _ROW_LENGTH:
            place(read)
        if len(waiting) == _MISSES:
            yield _batch(rows)
            rows[:], room[:] = [[] for _ in range(_ROWS)], [_ROW_LENGTH] * _ROWS
            for _ in range(_MISSES):
                place(waiting.pop(0))


def _batch(rows: list[list[_Read]]) -> PackedBatch:
    columns, tokens = np.zeros((3, _ROWS * _ROW_LENGTH), np.int32), []
    for row, reads in enumerate(rows):
        at = row * _ROW_LENGTH
        for number, (sentence, pieces, edges) in enumerate(reads, 1):
            columns[:, at : at + len(pieces)] = pieces, range(len(pieces)), [number] * len(pieces)
            starts = at + np.array(edges)
            tokens.append(np.stack((starts[:-1], starts[1:] - 1, sentence.tags, sentence.insertions)))
            at += len(pieces)
    laid_out = columns.reshape(3, _ROWS, _ROW_LENGTH)
    return PackedBatch(laid_out[0], laid_out[1], laid_out[2], np.hstack(tokens).astype(np.int32))
