"""Offsets into a text, to and from the lines and columns of the protocol, in any of its encodings."""

from bisect import bisect_right
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Offsets = NDArray[np.int64]

# A code point takes one more unit for each of these that it reaches.
_WIDER_FROM = {"utf-8": (0x80, 0x800, 0x10000), "utf-16": (0x10000,), "utf-32": ()}
_CR, _LF = 13, 10


class IndexedText:
    """A text that keeps its index across edits. Only LF, CRLF and CR end a line."""

    def __init__(self, text: str, encoding: str) -> None:
        self.text = ""
        self._wider_from = _WIDER_FROM[encoding]
        self._line_starts: Offsets = np.zeros(1, np.int64)
        self._extra_units: Offsets = np.zeros(0, np.int64)
        """The offset of each character, once for every unit that it takes beyond the first."""
        self.replace(0, 0, text)

    def replace(self, start: int, end: int, new: str) -> None:
        new = _without_surrogates(new)
        self.text = text = "".join((self.text[:start], new, self.text[end:]))
        growth = len(new) - (end - start)

        # An edit can join or part a CRLF at either of its ends, so one character on each side is read again.
        first, last = max(start - 1, 0), start + len(new)
        codes = np.frombuffer((text[first:last] + (text[last : last + 1] or " ")).encode("utf-32-le"), "<u4")
        ends_line = (codes[:-1] == _LF) | ((codes[:-1] == _CR) & (codes[1:] != _LF))
        line_starts = np.flatnonzero(ends_line) + first + 1
        self._line_starts = _splice(self._line_starts, first + 1, end + 1, line_starts, growth)

        if self._wider_from:
            wide = [np.flatnonzero(codes[start - first : -1] >= least) for least in self._wider_from]
            self._extra_units = _splice(self._extra_units, start, end, np.sort(np.concatenate(wide)) + start, growth)

    def offset(self, line: int, column: int) -> int:
        """A position past the end of its line or of the text is that end; one inside a character is its start."""
        if line >= len(self._line_starts):
            return len(self.text)
        start, end = int(self._line_starts[line]), len(self.text)
        if line + 1 < len(self._line_starts):
            end = int(self._line_starts[line + 1])
            end -= 2 if self.text.endswith("\r\n", start, end) else 1

        def units_before(offset: int) -> int:
            return offset + int(self._extra_units.searchsorted(offset))

        return start + bisect_right(range(start, end + 1), units_before(start) + column, key=units_before) - 1

    def ranges(self, spans: Iterable[tuple[int, int]]) -> list[Any]:
        """Converts many spans at once, and into plain JSON: a book's diagnostics are sent anew at each keystroke."""
        offsets = np.array(list(spans), np.int64).reshape(-1, 2)
        lines = self._line_starts.searchsorted(offsets, "right") - 1
        starts = self._line_starts[lines]
        columns = offsets - starts + self._extra_units.searchsorted(offsets) - self._extra_units.searchsorted(starts)
        return [
            {"start": {"line": line, "character": column}, "end": {"line": end_line, "character": end_column}}
            for line, end_line, column, end_column in np.hstack((lines, columns)).tolist()
        ]


def _splice(offsets: Offsets, start: int, end: int, new: Offsets, growth: int) -> Offsets:
    before, after = offsets.searchsorted((start, end))
    return np.concatenate((offsets[:before], new, offsets[after:] + growth))


def _without_surrogates(text: str) -> str:
    """JSON can carry half a surrogate pair, which no parser takes. U+FFFD is as wide in every encoding."""
    try:
        text.encode()
    except UnicodeEncodeError:
        return text.translate(dict.fromkeys(range(0xD800, 0xE000), "\ufffd"))
    return text
