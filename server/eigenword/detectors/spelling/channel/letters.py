"""Two models of letters: how words are mistyped, and what a word looks like."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Array
from eigenword.detectors.spelling.channel.tables import view

ORDER = 4
"""Of the n-grams of letters."""
COST_STEPS = 12
"""A negative log probability is stored in one byte, as so many steps to a nat."""
_FURTHER_SLIP = 7.0
"""Log odds to add for each slip after a word's first, since one who cannot spell a word gets several letters wrong."""


class Alphabet:
    """Numbers the letters from 1. Zero is the edge of a word, and in a `LetterEdit` no letter."""

    def __init__(self, letters: str) -> None:
        self.letters, self.size = letters, len(letters) + 1
        self._codes = {ord(letter): code for code, letter in enumerate(letters, 1)}
        self.spells = frozenset(letters).issuperset

    def encode(self, word: str) -> bytes:
        """With an edge at each end. The alphabet must have all its letters."""
        return f"\0{word.translate(self._codes)}\0".encode("latin-1")


class LetterEdit(NamedTuple):
    """The letter `meant` was written as `typed`, between two letters of the meant word. A swap writes both."""

    is_swap: bool
    meant: int
    typed: int
    left: int
    right: int


class Alignment(NamedTuple):
    log_rate: float
    """How often a use of the meant word comes out so."""
    edits: tuple[LetterEdit, ...]


class ErrorModel:
    """The rate of each edit of a letter, given the letters beside it (after Brill and Moore, 2000)."""

    def __init__(self, arrays: Mapping[str, Array], alphabet: Alphabet) -> None:
        self._size = size = alphabet.size
        # [is_swap, meant, typed, neighbour]: an edit's log rate is the sum of its two terms.
        self._left, self._right = (
            view(arrays[name].astype(np.float32).reshape(2, size, size, size)) for name in ("left", "right")
        )

    def align(self, typed: bytes, meant: bytes, most: int) -> Alignment | None:
        """The likeliest of the shortest ways from one encoded word to the other, if it has at most so many edits."""
        for edits in range(max(1, abs(len(typed) - len(meant))), most + 1):
            if found := self._rest(typed, meant, 1, 1, edits):
                return Alignment(found.log_rate + _FURTHER_SLIP * (len(found.edits) - 1), found.edits)
        return None

    def _rest(self, typed: bytes, meant: bytes, i: int, j: int, most: int) -> Alignment | None:
        while typed[i] == meant[j]:
            if not typed[i]:
                return Alignment(0.0, ())
            i, j = i + 1, j + 1
        wrote, wanted, surplus, best = typed[i], meant[j], len(typed) - i - len(meant) + j, None
        for written, consumed in (1, 0), (0, 1), (1, 1), (2, 2):
            if abs(surplus - written + consumed) >= most or (written and not wrote) or (consumed and not wanted):
                continue
            if written == 2 and (wrote != meant[j + 1] or wanted != typed[i + 1]):
                continue
            if most > 1:
                rest = self._rest(typed, meant, i + written, j + consumed, most - 1)
            else:
                rest = Alignment(0.0, ()) if typed[i + written :] == meant[j + consumed :] else None
            if rest:
                edit = LetterEdit(
                    written == 2, consumed and wanted, written and wrote, meant[j - 1], meant[j + consumed]
                )
                row = ((edit.is_swap * self._size + edit.meant) * self._size + edit.typed) * self._size
                log_rate = rest.log_rate + self._left[row + edit.left] + self._right[row + edit.right]
                if best is None or log_rate > best.log_rate:
                    best = Alignment(log_rate, (edit, *rest.edits))
        return best


class LetterModel:
    """An n-gram model of the letters of the dictionary's words, in which each word counts once."""

    def __init__(self, arrays: Mapping[str, Array], alphabet: Alphabet) -> None:
        self._size = alphabet.size
        self._costs = view(arrays["letters"].reshape((alphabet.size,) * ORDER))

    def costs(self, word: bytes) -> list[float]:
        """The negative log probability of each letter of an encoded word, and of its end."""
        costs, cell, size, cells = [], 0, self._size, len(self._costs)
        for letter in word[1:]:
            cell = (cell * size + letter) % cells
            costs.append(self._costs[cell] / COST_STEPS)
        return costs
