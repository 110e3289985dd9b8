"""What the scanners of all formats share."""

import re
from collections.abc import Callable, Iterator
from itertools import dropwhile
from operator import attrgetter
from typing import ClassVar, Protocol

from eigenword.markup.code.lines import is_plainly_code
from eigenword.markup.passage import Passage, State
from eigenword.markup.prose import Prose
from eigenword.markup.switches import Switch, Switches, read_switch, silence, silences_own_line, silent_spans
from eigenword.text.tokens import OPAQUE

Line = tuple[int, str]
"""Text within one line, and where it starts in its block."""

BLANK_LINES = r"(?:[ \t]*+\n)++"
AFTER_LONG_LINE = r"""(?=[A-Z"“])(?:(?<=[^\n]{200}[.!?"”]\n)|(?<=[^\n]{200}[.!?"”] \n))"""
"""A line too long to have been wrapped is a paragraph. The space is what is left of a carriage return."""
_NO_SWITCHES = Switches()
_NEVER = re.compile(r"\0(?!)")


ScannerFor = Callable[[str], "type[Scanner]"]
"""Finds the scanner of a syntax. Scanners are handed one, since formats hold one another."""


class InlineReader(Protocol):
    """Reads the markup within a paragraph."""

    def scan(self, scanner: "Scanner", text: str, start: int = 0, end: int | None = None) -> None: ...


class Scanner:
    """Finds the prose of one format, a block at a time.

    A scanner sees nothing but the block, the attributes named in `carried` as the block before left them, and the
    answers of `occurs_later`. That is what lets an edited document be read again in part, whatever its format.
    """

    block_end: ClassVar[re.Pattern[str]] = re.compile(rf"\n{BLANK_LINES}")
    """Ends at the start of a line, where no sentence runs on, and looks no further than that line."""
    carried: ClassVar[tuple[str, ...]] = ()
    is_all_clipped: ClassVar[bool] = False
    inline: InlineReader

    def __init__(self, syntax: str, occurs_later: Callable[[re.Pattern[str]], bool], scanner_for: ScannerFor) -> None:
        self.syntax = syntax
        self.scanner_for = scanner_for
        self.occurs_later = occurs_later
        self.prose = Prose()
        self.block = ""
        self.position = 0
        """How much of the block has been read."""
        self.paragraph: list[Line] = []
        self.is_first_block = True
        self._closer: re.Pattern[str] | None = None
        self._embedded: tuple[str, State | None] | None = None
        """The format in which to read the text before the closer, and its scanner's state."""
        self.switches = _NO_SWITCHES
        self._comments: list[Switch] = []
        self._next_matches: dict[re.Pattern[str], int] = {}
        self.block_start = 0
        self._origin = 0
        self._names = ("is_first_block", "_closer", "_embedded", "switches", "quote_depth", *self.carried)
        self._get_state = attrgetter(*self._names)

    @property
    def quote_depth(self) -> int:
        return self.prose.quote_depth

    @quote_depth.setter
    def quote_depth(self, depth: int) -> None:
        self.prose.quote_depth = depth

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
        self.block, self.block_start, self.position = block, start, 0
        self.prose.clipped, self._next_matches = self.is_all_clipped, {}
        self._in_block: dict[re.Pattern[str], bool] = {}
        if self._closer:
            closing = self._closer.search(block)
            self.position, self._closer = (closing.end(), None) if closing else (len(block), self._closer)
            if self._embedded:
                self._read_embedded(*self._embedded, 0, closing.start() if closing else len(block))
        if self.position < len(block):
            self.read_block()
        self.end_paragraph()
        self.is_first_block = False
        passages = self.prose.take()
        if self._comments or self.switches != _NO_SWITCHES:
            spans, self.switches = silent_spans(block, self.switches, self._comments)
            self._comments = []
            passages = silence(passages, [(start + left, start + right) for left, right in spans])
        for passage in passages:
            passage.syntax = passage.syntax or self.syntax
        return passages

    def lines(self) -> Iterator[Line]:
        """The rest of the block's lines, without trailing space. It follows `position` when that is moved on."""
        block = self.block
        while (start := self.position) < len(block):
            self.position = block.find("\n", start) + 1 or len(block)
            yield start, block[start : self.position].rstrip()

    def occurs(self, closer: re.Pattern[str]) -> bool:
        """Whether it does from `position` on, in this block or a later one."""
        if self._next_matches.get(closer, -1) < self.position:
            closing = closer.search(self.block, self.position)
            self._next_matches[closer] = closing.start() if closing else len(self.block)
        return self._next_matches[closer] < len(self.block) or self.occurs_later(closer)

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

    def embed(self, syntax: str, closer: re.Pattern[str], start: int) -> int:
        """As `skip_to`, but what it passes over is read in another format."""
        closing = closer.search(self.block, start)
        self.skip_to(closer, start)
        self._read_embedded(syntax, None, start, closing.start() if closing else len(self.block))
        return self.position

    def _read_embedded(self, syntax: str, state: State | None, start: int, end: int) -> None:
        occurs_later = self.occurs_later if self._closer else lambda closer: False
        scanner = self.scanner_for(syntax)(syntax, occurs_later, self.scanner_for)
        if state:
            scanner.restore(state)
        self.prose.passages += scanner.read(self.block_start + start, self.block[start:end])
        self._embedded = (syntax, scanner.save()) if self._closer else None

    def begin_quote(self, closer: re.Pattern[str]) -> None:
        """Opens a block quote, unless nothing closes it: half-typed markup must not hide the rest of a document."""
        self.prose.end_passage()
        if closer not in self._in_block:
            self._in_block[closer] = bool(closer.search(self.block))
        self.quote_depth += self._in_block[closer] or self.occurs_later(closer)

    def end_quote(self) -> None:
        self.prose.end_passage()
        self.quote_depth = max(0, self.quote_depth - 1)

    def skip_block(self) -> None:
        self.end_paragraph()
        self.position = len(self.block)

    def skip_document(self) -> None:
        self.skip_block()
        self._closer = _NEVER

    def is_paragraph_quoted(self) -> bool:
        """Asked as a paragraph ends, for a format whose block quotes have no closer."""
        return False

    def end_paragraph(self, inline: InlineReader | None = None) -> None:
        """Reads the lines in `paragraph` as one text, in which the markers between them are blank."""
        if not self.paragraph:
            return
        lines = list(dropwhile(lambda line: is_plainly_code(line[1]), self.paragraph))
        origin = end = lines[0][0] if lines else 0
        parts = []
        for start, text in lines:
            if start > end:
                parts.append("\n".ljust(start - end))
            parts.append(text)
            end = start + len(text)
        is_quoted, first = self.is_paragraph_quoted(), len(self.prose.passages)
        self.paragraph = []
        self._origin = origin
        (inline or self.inline).scan(self, "".join(parts))
        self._origin = 0
        self.prose.end_passage()
        for passage in self.prose.passages[first:] if is_quoted else ():
            passage.quoted = True
        self.prose.clipped = self.is_all_clipped

    def begin_clipped(self, start: int, text: str) -> None:
        """Begins a paragraph that is an item of a list, a caption or the like."""
        self.end_paragraph()
        self.paragraph.append((start, text))
        self.prose.clipped = True

    def read_alone(self, start: int, text: str, inline: InlineReader | None = None) -> None:
        """Reads a heading, a row or the like, which no sentence enters or leaves."""
        self.begin_clipped(start, text)
        self.end_paragraph(inline)

    # Positions given to the methods below count from the start of the text that is being scanned.

    def in_block(self, position: int) -> int:
        return self._origin + position

    def words(self, start: int, text: str) -> None:
        self.prose.add(self.block_start + self._origin + start, text)

    def put(self, start: int, end: int, text: str = OPAQUE) -> None:
        shift = self.block_start + self._origin
        if text.isspace():
            self.prose.space(shift + start, shift + end)
        elif text:
            self.prose.put(shift + start, shift + end, text)

    def put_unknown(self, start: int, end: int, code: str | None = None) -> None:
        shift = self.block_start + self._origin
        self.prose.put_unknown(shift + start, shift + end, code and " ".join(code.split()))

    def mark_macro(self, position: int) -> None:
        self.prose.mark_macro(self.block_start + self._origin + position)

    def comment(self, text: str, end: int, *, alone: bool = False) -> bool:
        """Takes note of a comment, and says whether it was one that turns checking off or on."""
        switch = read_switch(text, alone)
        if switch:
            self._comments.append((self._origin + end, switch))
        elif silences_own_line(text):
            self._comments.append((self._origin + end, Switches(off_line=True)))
        return switch is not None


def indentation(line: str, tab: int = 8) -> int:
    return len(line[: len(line) - len(line.lstrip())].expandtabs(tab))
