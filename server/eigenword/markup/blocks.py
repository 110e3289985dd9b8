"""Running a scanner over consecutive blocks."""

import re
from collections.abc import Iterable, Iterator

from eigenword.markup.passage import Block, Passage
from eigenword.markup.scanner import ScannerFor
from eigenword.markup.switches import Switches

_ODD_SPACE = re.compile("[\v\f\x1c-\x1f\x85\xa0\u1680\u2000-\u200a\u2028\u2029\u202f\u205f\u3000]")


class ScannerPass:
    """One pass of a scanner over a normalised source."""

    def __init__(self, plain: str, syntax: str, scanner_for: ScannerFor) -> None:
        self._plain = plain
        self._block_end = 0
        self._later: frozenset[re.Pattern[str]] = frozenset()
        self.next_matches: dict[re.Pattern[str], int] = {}
        self.scanner = scanner_for(syntax)(syntax, self._occurs_later, scanner_for)

    def blocks(self, start: int) -> Iterator[tuple[int, list[Passage]]]:
        """The end and the passages of each block from `start` on."""
        plain, scanner = self._plain, self.scanner
        try:
            while start < len(plain):
                boundary = scanner.block_end.search(plain, start)
                self._block_end = end = boundary.end() if boundary else len(plain)
                state, self._later = scanner.save(), frozenset()
                if passages := scanner.read(start, plain[start:end]):
                    block = Block(scanner.syntax, state, self._later, end - start)
                    for passage in passages:
                        passage.block, passage.block_offset = block, passage.start - start
                yield end, passages
                start = end
        finally:
            del scanner.occurs_later  # a cycle, which would keep a copy of the text until the next collection

    def _occurs_later(self, closer: re.Pattern[str]) -> bool:
        if self.next_matches.get(closer, -1) < self._block_end:
            match = closer.search(self._plain, self._block_end)
            self.next_matches[closer] = match.start() if match else len(self._plain)
        if self.next_matches[closer] < len(self._plain):
            self._later |= {closer}
        return closer in self._later


def parse_in_turn(parts: Iterable[tuple[str, str]], scanner_for: ScannerFor) -> Iterator[list[Passage]]:
    """The prose of each source in its syntax, where `eigenword: off` in one holds for those after it."""
    is_off = False
    for source, syntax in parts:
        run = ScannerPass(normalised(source), syntax, scanner_for)
        run.scanner.switches = Switches(off=is_off)
        yield [passage for _, passages in run.blocks(first_position(source)) for passage in passages]
        is_off = run.scanner.switches.off


def normalised(source: str) -> str:
    """The source at the same length, with one kind of line end and, tabs apart, one kind of space."""
    return _ODD_SPACE.sub(" ", source.replace("\r\n", " \n").replace("\r", "\n"))


def first_position(source: str) -> int:
    return int(source.startswith("\ufeff"))
