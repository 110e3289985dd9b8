"""Where the width of a line matters: in tables, above an underline, and before aligned columns."""

import re
from unicodedata import combining, east_asian_width

from eigenword.markup.fixes.splices import Excerpt
from eigenword.markup.fixes.verdict import FixVerdict, Risk
from eigenword.markup.syntaxes import MARKDOWNS

_WITH_GRIDS = ("rst", "python", "org", *MARKDOWNS)
_UNDERLINE = re.compile(r"(?:[^\w\n]*?[ \t])?(([!-/:-@\[-`{-~])\2++)")
_SHORTEST_UNDERLINE = 4
"""Under a longer title, reStructuredText takes a shorter line for text."""
_SLACK = 10
"""What an underline must have to spare, for other fixes to the same title."""
_RST_BORDER = re.compile(r"= ++=++ *+$", re.MULTILINE)
_BORDERS = {
    **dict.fromkeys(("rst", "python"), re.compile(r"[ \t#]*+=++(?: ++=++)++")),
    **dict.fromkeys(MARKDOWNS, re.compile(r"[ \t>]*+--++(?: ++--++)++")),  # Pandoc's
}
_COLUMN = re.compile(r"(?<=[^.!?] ) \S|.\|")
"""Ends with a character that may be aligned with other lines."""


def is_underline(line: str) -> bool:
    return bool(_UNDERLINE.fullmatch(line.rstrip()))


def judge_widths(change: Excerpt, syntax: str) -> FixVerdict:
    start = change.old.rfind("\n", 0, change.start) + 1
    rest = change.old[change.end :].partition("\n")[2]
    old, new = (_lines(text[start : len(text) - len(rest)].removesuffix("\n")) for text in change[:2])
    is_joined = len(old) != len(new)
    if not is_joined and list(map(len, old)) == list(map(len, new)):
        return FixVerdict(Risk.NONE)
    above, below = change.old[:start], _lines(rest.partition("\n")[0])[0]
    column = len(_in_columns(change.old[start : change.start]))
    if _is_in_grid(above, old[0]):
        return FixVerdict(Risk.DAMAGE if syntax in _WITH_GRIDS else Risk.UNSAFE)
    if border := _border(above, below, syntax):
        edge = next((gap.start() for gap in re.finditer(r"(?<=[-=]) ", border) if gap.start() >= column), None)
        fits = not is_joined and (edge is None or max(map(len, old + new)) <= edge)
        # Each of two fixes may fit alone, where both together do not.
        is_safe = edge is None or len(new[0]) < len(old[0])
        return FixVerdict(Risk.DAMAGE if not fits else Risk.NONE if is_safe else Risk.UNSAFE, is_local=False)
    if not is_joined and (underline := _UNDERLINE.fullmatch(below)):
        return FixVerdict(_risk_to_title(len(old[-1]), len(new[-1]), underline, syntax))
    neighbours = _lines(above[:-1].rpartition("\n")[2]) + old[1:] + [below]
    return FixVerdict(Risk.UNSAFE if _is_aligned(old[0], column, neighbours) else Risk.NONE)


def _lines(text: str) -> list[str]:
    return [_in_columns(line.rstrip()) for line in text.split("\n")]


def _in_columns(line: str) -> str:
    """The line with one character for each column that it takes."""
    if not line.isascii():
        line = "".join(each * (0 if combining(each) else 1 + (east_asian_width(each) in "WF")) for each in line)
    return line.expandtabs()


def _is_in_grid(above: str, line: str) -> bool:
    """Whether a bar of this line hangs, through those of the lines above, from a border of `+---`."""
    if "|" not in line:
        return False
    column = line.index("|")
    for earlier in reversed(above.split("\n")[:-1]):
        edge = _in_columns(earlier)[column : column + 2]
        if not edge.startswith("|"):
            return edge in ("+-", "+=", "+:")
    return False


def _border(above: str, below: str, syntax: str) -> str | None:
    """The line that sets the columns, in a simple table."""
    border = _BORDERS.get(syntax)
    if not border:
        return None
    if syntax in MARKDOWNS:
        lines = [*re.split(r"\n[ \t]*+\n", above)[-1].split("\n"), below] if "-- " in above + below else []
        return next((line.rstrip() for line in lines if border.fullmatch(line.rstrip())), None)
    ends = [match.end() for match in _RST_BORDER.finditer(above)]
    if not ends:
        return None
    line, following = above[: ends[-1]].rpartition("\n")[2].rstrip(), above[ends[-1] + 1 :].partition("\n")
    has_ended = bool(following[1]) and not following[0].strip(" \t#")
    return line.expandtabs() if border.fullmatch(line) and not has_ended else None


def _risk_to_title(old: int, new: int, underline: re.Match[str], syntax: str) -> Risk:
    width = underline.end()
    if syntax == "asciidoc" and (abs(old - width) <= 1) != (abs(new - width) <= 1):
        return Risk.DAMAGE
    if syntax == "rst" and len(underline[1]) < _SHORTEST_UNDERLINE and (old <= width) != (new <= width):
        return Risk.DAMAGE
    may_outgrow = old < width and new > max(old, width - _SLACK)
    return Risk.UNSAFE if abs(old - width) <= 1 or may_outgrow else Risk.NONE


def _is_aligned(line: str, column: int, neighbours: list[str]) -> bool:
    """Whether something after this column stands in line with the same in a neighbour."""
    for match in _COLUMN.finditer(line, column):
        at = match.end() - 1
        for other in neighbours:
            is_bar = line[at] == "|" and other[at : at + 1] in ("|", "+")
            if is_bar or (line[at] != "|" and other[at - 2 : at] == "  " and other[at : at + 1].strip()):
                return True
    return False
