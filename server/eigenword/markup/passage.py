"""What a format makes of a file: runs of prose, each of which knows where in the source it came from."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Passage:
    """A paragraph, heading, list item or cell. No sentence runs from one passage into the next.

    `text` is the prose on one line, with U+FFFC for code and mathematics. It is made of pieces: piece `i`
    begins at `offsets[i]` in `text` and reads the source from `starts[i]` to `ends[i]`, counted from `start`.
    A piece as long as its source maps character by character; any other maps as a whole.
    """

    start: int
    text: str
    offsets: tuple[int, ...]
    starts: tuple[int, ...]
    ends: tuple[int, ...]

    def source_span(self, start: int, end: int) -> tuple[int, int]:
        """Where `text[start:end]`, which is not empty, stands in the source."""
        first, last = bisect_right(self.offsets, start) - 1, bisect_left(self.offsets, end) - 1
        source_start = self.starts[first] + (start - self.offsets[first] if self._is_literal(first) else 0)
        source_end = self.starts[last] + end - self.offsets[last] if self._is_literal(last) else self.ends[last]
        return self.start + source_start, self.start + source_end

    def _is_literal(self, piece: int) -> bool:
        following = self.offsets[piece + 1] if piece + 1 < len(self.offsets) else len(self.text)
        return following - self.offsets[piece] == self.ends[piece] - self.starts[piece]
