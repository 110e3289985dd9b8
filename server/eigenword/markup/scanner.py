"""What the scanners of all formats share."""

import re
from collections.abc import Callable, Hashable, Iterator
from operator import attrgetter
from typing import ClassVar

from eigenword.markup.inline import Inline
from eigenword.markup.passage import Passage
from eigenword.markup.prose import Prose
from eigenword.markup.switches import Switch, Switches, read_switch, silence, silent_spans
from eigenword.text.tokens import OPAQUE

Line = tuple[int, str]
"""Text within one line, and where it starts in its block."""

State = tuple[Hashable, ...]

BLANK_LINES = r"(?:[ \t]*+\n)++"
AFTER_LONG_LINE = r"""(?=[A-Z"“])(?:(?<=[^\n]{200}[.!?"”]\n)|(?<=[^\n]{200}[.!?"”] \n))"""
"""A line too long to have been wrapped is a paragraph. The space is what is left of a carriage return."""
_NO_SWITCHES = Switches()
_NEVER = re.compile(r"\0(?!)")


class Scanner:
    """Finds the prose of one format, a block at a time.

    A scanner sees nothing but the block, the attributes named in `carried` as the block before left them, and the
    answers of `occurs_later`. That is what lets an edited document be read again in part, whatever its format.
    """

    block_end: ClassVar[re.Pattern[str]] = re.compile(rf"\n{BLANK_LINES}")
    """Ends at the start of a line, where no sentence runs on, and looks no further than that line."""
    carried: ClassVar[tuple[str, ...]] = ()
    inline: Inline

    def __init__(self, syntax: str, occurs_later: Callable[[re.Pattern[str]], bool]) -> None:
        self.syntax = syntax
        self.occurs_later = occurs_later
        self.prose = Prose()
        self.block = ""
        self.position = 0
        """How much of the block has been read."""
        self.paragraph: list[Line] = []
        self.is_first_block = True
        self._closer: re.Pattern[str] | None = None
        self._switches = _NO_SWITCHES
        self._comments: list[Switch] = []
        self._block_start = 0
        self._origin = 0
        self._names = ("is_first_block", "_closer", "_switches", *self.carried)
        self._get_state = attrgetter(*self._names)

    def read_block(self) -> None:
        """Reads `block` from `position` on."""
        raise NotImplementedError

    def save(self) -> State:
        state: State = self._get_state(self)
        return state

    def restore(self, state: State) -> None:
        for name, value in zip(self._names, state, strict=True):
            setattr(self, name, value)

    def read(self, start: int, block: str) -> list[Passage]:
        """The passages of the block that stands at `start` in the source."""
        self.block, self._block_start, self.position = block, start, 0
        if self._closer:
            closing = self._closer.search(block)
            self.position, self._closer = (closing.end(), None) if closing else (len(block), self._closer)
        if self.position < len(block):
            self.read_block()
        self.end_paragraph()
        self.is_first_block = False
        passages = self.prose.take()
        if self._comments or self._switches != _NO_SWITCHES:
            spans, self._switches = silent_spans(block, self._switches, self._comments)
            self._comments = []
            passages = silence(passages, [(start + left, start + right) for left, right in spans])
        return passages

    def lines(self) -> Iterator[Line]:
        """The rest of the block's lines, without trailing space. It follows `position` when that is moved on."""
        block = self.block
        while (start := self.position) < len(block):
            self.position = block.find("\n", start) + 1 or len(block)
            yield start, block[start : self.position].rstrip()

    def skip_to(self, closer: re.Pattern[str], start: int) -> int:
        """Passes over all from `start` to the end of `closer`, in this block or a later one.

        What is never closed ends with its block, so that half-typed markup does not hide the rest of a document.
        """
        if closing := closer.search(self.block, start):
            self.position = closing.end()
        else:
            self.position = len(self.block)
            self._closer = closer if self.occurs_later(closer) else None
        return self.position

    def skip_block(self) -> None:
        self.end_paragraph()
        self.position = len(self.block)

    def skip_document(self) -> None:
        self.skip_block()
        self._closer = _NEVER

    def end_paragraph(self, inline: Inline | None = None) -> None:
        """Reads the lines in `paragraph` as one text, in which the markers between them are blank."""
        if not self.paragraph:
            return
        origin = end = self.paragraph[0][0]
        parts = []
        for start, text in self.paragraph:
            if start > end:
                parts.append("\n".ljust(start - end))
            parts.append(text)
            end = start + len(text)
        self.paragraph = []
        self._origin = origin
        (inline or self.inline).scan(self, "".join(parts))
        self._origin = 0
        self.prose.end_passage()

    def read_alone(self, start: int, text: str, inline: Inline | None = None) -> None:
        """Reads a heading, a row or the like, which no sentence enters or leaves."""
        self.end_paragraph()
        self.paragraph.append((start, text))
        self.end_paragraph(inline)

    # Positions given to the methods below count from the start of the text that is being scanned.

    def words(self, start: int, text: str) -> None:
        self.prose.add(self._block_start + self._origin + start, text)

    def put(self, start: int, end: int, text: str = OPAQUE) -> None:
        shift = self._block_start + self._origin
        if text.isspace():
            self.prose.space(shift + start)
        elif text:
            self.prose.put(shift + start, shift + end, text)

    def comment(self, text: str, end: int, *, alone: bool = False) -> bool:
        """Takes note of a comment, and says whether it was one that turns checking off or on."""
        switch = read_switch(text, alone)
        if switch:
            self._comments.append((self._origin + end, switch))
        return switch is not None


def indentation(line: str, tab: int = 8) -> int:
    return len(line[: len(line) - len(line.lstrip())].expandtabs(tab))
