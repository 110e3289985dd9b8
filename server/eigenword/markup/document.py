"""Reading a whole document, and reading again only the blocks that an edit has touched."""

from bisect import bisect_left, bisect_right

from eigenword.markup.blocks import ScannerPass, first_position, normalised
from eigenword.markup.limits import check_size
from eigenword.markup.loading import scanner_for
from eigenword.markup.passage import Passage, State, start_of


def parse(source: str, syntax: str) -> list[Passage]:
    """The prose of a document. An unknown syntax and a document over the limits raise `EigenwordError`."""
    check_size(len(source))
    run = ScannerPass(normalised(source), syntax, scanner_for)
    return [passage for _, passages in run.blocks(first_position(source)) for passage in passages]


class ParsedDocument:
    """A document whose `passages` are kept equal to `parse(source, syntax)` as it is edited."""

    def __init__(self, source: str, syntax: str) -> None:
        check_size(len(source))
        self.syntax = syntax
        self._read_whole(source, normalised(source))

    def edit(self, start: int, end: int, text: str) -> None:
        """Replaces `source[start:end]`. If the result is over the limits, it raises and changes nothing.

        `passages` becomes a new list, but the passages that were not read again are the same objects, moved.
        """
        start = max(0, min(start, len(self.source)))
        end = max(start, min(end, len(self.source)))
        shift = len(text) - (end - start)
        check_size(len(self.source) + shift)
        source = "".join((self.source[:start], text, self.source[end:]))
        # What a carriage return stands for depends on the character after it.
        left, right = max(0, start - 1), end + shift
        changed = normalised(source[left : right + 1])[: right - left]
        plain = "".join((self._plain[:left], changed, self._plain[end:]))
        if not self._read_part(source, plain, left, end):
            self._read_whole(source, plain)

    def _read_whole(self, source: str, plain: str) -> None:
        run = ScannerPass(plain, self.syntax, scanner_for)
        starts, states, passages = [first_position(source)], [run.scanner.save()], []
        for end, found in run.blocks(starts[0]):
            starts.append(end)
            states.append(run.scanner.save())
            passages += found
        self.source, self._plain = source, plain
        self.passages: list[Passage] = passages
        # Where each block starts and the scanner's state there. The last entry is the end of the document.
        self._starts: list[int] = starts
        self._states: list[State] = states
        self._closers = set(run.next_matches)

    def _read_part(self, source: str, plain: str, start: int, end: int) -> bool:
        """Reads from just before the change until a block starts as it did before. False if that is not enough."""
        shift = len(plain) - len(self._plain)
        first = max(0, bisect_right(self._starts, start) - 2)
        left = self._starts[first] if first else first_position(source)
        run = ScannerPass(plain, self.syntax, scanner_for)
        run.scanner.restore(self._states[first])
        starts, states, passages = [left], [self._states[first]], []
        last = len(self._starts) - 1
        for position, found in run.blocks(left):
            starts.append(position)
            states.append(run.scanner.save())
            passages += found
            old = bisect_left(self._starts, position - shift)
            if position - shift > end and self._starts[old] == position - shift and self._states[old] == states[-1]:
                last = old
                break
        right = self._starts[last]
        for closer in self._closers if first else ():
            # Earlier blocks were told whether this closer ever comes, and the answer may have changed.
            was_here, is_here = closer.search(self._plain, left, right), closer.search(plain, left, right + shift)
            if bool(was_here) != bool(is_here) and not closer.search(self._plain, right):
                return False
        kept = bisect_left(self.passages, left, key=start_of) if first else 0
        later = self.passages[bisect_left(self.passages, right, key=start_of) :]
        self.source, self._plain = source, plain
        for passage in later:
            passage.start += shift
        self.passages = self.passages[:kept] + passages + later
        self._starts[first:] = starts + [position + shift for position in self._starts[last + 1 :]]
        self._states[first : last + 1] = states
        self._closers.update(run.next_matches)
        return True
