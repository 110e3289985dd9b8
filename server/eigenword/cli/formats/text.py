"""For people: each finding under its line, as a compiler shows an error."""

import os
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import groupby
from typing import TextIO

from eigenword.cli.cells import Cell, cells
from eigenword.cli.formats import Tally
from eigenword.cli.notebooks import by_cell
from eigenword.cli.terminal import counted, paint, printable, wants_colour
from eigenword.display.marking import reach
from eigenword.display.report import Report
from eigenword.finding import Finding, percent
from eigenword.workspace.fixing import safe_edits

_COLOURS = {"error": "1;31", "warning": "1;33", "information": "1;34", "hint": "1;36"}
_BOLD, _FAINT, _GREEN = "1", "2", "1;32"
_MOST_LINES_EACH_SIDE = 3
_LONGEST_STUMP = 12
_WIDTH_OF_A_PIPE = 120
_LEAST_WIDTH = 40

_Paint = Callable[[str, str], str]


def render(reports: Iterable[Report], tally: Tally) -> Iterator[str]:
    files = fixable = 0
    for report in reports:
        files += 1
        fixable += len(safe_edits(report.findings))
        for cell in by_cell(report):
            for finding in cell.findings:
                yield excerpt(cell, finding, tally.stream) + "\n"
    if files:
        among = f"{files:,} of " if files < tally.files else ""
        advice = f" --fix would mend {fixable:,}." if fixable else ""
        yield f"{counted(tally.findings, 'finding')} in {among}{counted(tally.files, 'file')}.{advice}"


def excerpt(report: Report, finding: Finding, stream: TextIO) -> str:
    """One finding, as wide and as coloured as suits the stream."""
    brush: _Paint = paint if wants_colour(stream) else lambda text, style: text
    return "\n".join(_lines(report, finding, _terminal_width(stream), brush))


def _lines(report: Report, finding: Finding, width: int, brush: _Paint) -> Iterator[str]:
    colour = _COLOURS[finding.severity]
    line, column = report.position(finding.start)
    start, end = reach(finding)
    first = max(report.position(start)[0], line - _MOST_LINES_EACH_SIDE)
    last = min(report.position(max(start, end - 1))[0], line + _MOST_LINES_EACH_SIDE)
    margin = " " * len(str(last))
    rule = brush(f"{margin} |", _FAINT)
    room = width - len(margin) - 3
    styles = {"^": colour, "-": _BOLD, " ": ""}

    yield brush(f"{finding.severity}[{finding.kind}]", colour) + brush(f": {printable(finding.message)}", _BOLD)
    yield f"{brush(f'{margin}-->', _FAINT)} {printable(report.name)}:{line}:{column}"
    yield rule
    for number in range(first, last + 1):
        shown = _window(report, number, finding, room)
        runs = _marked(shown, finding)
        text = "".join(brush("".join(cell.text for cell in group), styles[mark]) for mark, group in runs)
        yield f"{brush(f'{number:>{len(margin)}} |', _FAINT)} {text}".rstrip()
        under = "".join(brush(mark * sum(cell.width for cell in group), styles[mark]) for mark, group in runs)
        if under.strip():
            yield f"{rule} {under.rstrip()}"
        if number == line:
            indent = sum(cell.width for cell in shown if cell.offset < finding.start)
            words = " or ".join(brush(printable(word), _GREEN) for word in finding.replacements if word)
            bare = "delete" if finding.replacements else "no fix"
            label, length = words or bare, len(" or ".join(finding.replacements) or bare) + len(" (99%)")
            yield f"{rule} {' ' * min(indent, room - length)}{label} ({percent(finding.likelihood)})"
    for note in finding.environment.summary, *(f"{word}: {meaning}" for word, meaning in finding.meanings):
        for number, part in enumerate(textwrap.wrap(printable(note), room)):
            yield f"{brush(margin + (' =' if number == 0 else '  '), _FAINT)} {part}"


def _marked(shown: Sequence[Cell], finding: Finding) -> list[tuple[str, list[Cell]]]:
    """Runs of cells, by the mark that stands under them. Indentation is never marked."""
    start, end = reach(finding)
    inked = [cell.offset for cell in shown if cell.text.strip()] or [-1]
    start, end = max(start, inked[0]), min(end, inked[-1] + 1)

    def mark(cell: Cell) -> str:
        return " " if not start <= cell.offset < end else "^" if finding.start <= cell.offset < finding.end else "-"

    return [(under, list(group)) for under, group in groupby(shown, mark)]


def _window(report: Report, line: int, finding: Finding, room: int) -> list[Cell]:
    """As much of the line as fits, around the place that is nearest to the word."""
    start, end = report.line_span(line)
    centre = min(max((finding.start + finding.end) // 2, start), end)
    first, last = max(start, centre - 2 * room), min(end, centre + 2 * room)
    laid = cells(report.source, first, last)
    if (first, last) == (start, end) and sum(cell.width for cell in laid) <= room:
        return laid
    left = right = sum(cell.offset < centre for cell in laid)
    room -= len("……")
    while True:
        can_left = left > 0 and laid[left - 1].width <= room
        can_right = right < len(laid) and laid[right].width <= room
        if can_left and not (can_right and laid[right].offset - centre <= centre - laid[left - 1].offset):
            left -= 1
            room -= laid[left].width
        elif can_right:
            room -= laid[right].width
            right += 1
        else:
            break
    shown = laid[left:right]
    if left or first > start:
        shown = [Cell(start, "…", 1), *_from_a_space(shown, finding)]
    if right < len(laid) or last < end:
        shown = [*_from_a_space(shown[::-1], finding)[::-1], Cell(end - 1, "…", 1)]
    return shown


def _from_a_space(laid: list[Cell], finding: Finding) -> list[Cell]:
    """Drops the stump of a word, unless it is long or is the word in question."""
    for index, cell in enumerate(laid[:_LONGEST_STUMP]):
        if finding.start <= cell.offset < finding.end:
            break
        if cell.text == " ":
            return laid[index:]
    return laid


def _terminal_width(stream: TextIO) -> int:
    try:
        return max(_LEAST_WIDTH, os.get_terminal_size(stream.fileno()).columns or _WIDTH_OF_A_PIPE)
    except OSError:
        return _WIDTH_OF_A_PIPE
