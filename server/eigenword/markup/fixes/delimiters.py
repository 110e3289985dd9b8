"""The marks that open and close emphasis, links and the like, whose meaning depends on their neighbours."""

import re
from collections.abc import Iterator

from eigenword.markup.fixes.splices import Excerpt, Splice
from eigenword.markup.syntaxes import MARKDOWNS

_MARK = r"[*_~=/+#]"
_OPENER = rf"""
      <[A-Za-z][^<>]*+(?<!/)> | (?:\\|@)[A-Za-z]++(?:\{{[^{{}}]*+\}})?\{{ | \{{(?:\\[A-Za-z]++[ ]?)?
    | \[\[[^\[\]]++\]\[ | \#[\w.]++(?:\([^()]*+\))?\[ | [a-z]++:[^\s\[\]]*+\[ | \[ | (?::\w++:|\{{\w++\}})?` | {_MARK}
"""
_CLOSER = rf"""
      </[^<>]++> | \}} | \]\((?:[^()]++|\([^()]*+\))*+\) | \]\[(?!\^)[^\[\]]*+\] | \] | >>
    | (?:\s++<[^<>]++>)?`_{{0,2}}+ | {_MARK}
"""
_LEADING_CLOSERS = re.compile(rf"(?:{_CLOSER})*+", re.VERBOSE)
_TRAILING_OPENERS = re.compile(rf"(?:{_OPENER})++\Z", re.VERBOSE)
_ONE_OPENER, _ONE_CLOSER = re.compile(_OPENER, re.VERBOSE), re.compile(_CLOSER, re.VERBOSE)
_LONGEST_OPENERS = 500
_LONGEST_CLOSERS = 2000

_RUNS = {
    syntax: re.compile("|".join(f"{re.escape(mark)}++" for mark in marks))
    for syntax, marks in {
        **dict.fromkeys(MARKDOWNS, "*_~"),
        "rst": "*`|[_",
        "org": "*/_+=~",
        "asciidoc": "*_#`+",
        "typst": "*_",
    }.items()
}
_MAY_PRECEDE = {"rst": "-:/'\"<([{‘“«–—", "org": "-('\"{"}
_MAY_FOLLOW = {"rst": "-.,:;!?\\/'\")]}>’”»–—", "org": "-.,;:!?'\")}[\\"}
"""Beside white space, what may stand outside a delimiter. In the other formats anything but a letter or digit may."""


def leading_closers(markup: str) -> str:
    closers = _LEADING_CLOSERS.match(markup)
    return closers[0] if closers else ""


def trailing_openers(markup: str) -> str:
    openers = _TRAILING_OPENERS.search(markup, max(0, len(markup) - _LONGEST_OPENERS))
    return openers[0] if openers else ""


def wrapped_span(start: int, end: int, before: str, after: str) -> tuple[int, int]:
    """A word's span with the pairs of delimiters that hold it alone, given the markup on either side of it."""
    openers, closers = _ONE_OPENER.findall(trailing_openers(before)), _ONE_CLOSER.findall(leading_closers(after))
    for opener, closer in zip(reversed(openers), closers, strict=False):
        if not _are_pair(opener, closer):
            break
        start, end = start - len(opener), end + len(closer)
    return start, end


def _are_pair(opener: str, closer: str) -> bool:
    if opener.startswith("<"):
        return closer.startswith("</")
    if opener.endswith("`"):
        return "`" in closer
    return closer[0] == ("}" if "{" in opener else "]" if opener.endswith("[") else opener)


def empties_a_pair(source: str, splice: Splice) -> bool:
    """Whether it would leave a link or an emphasis with no text."""
    if splice.text.strip():
        return False
    closer = _ONE_CLOSER.match(source, splice.end, splice.end + _LONGEST_CLOSERS)
    if not closer:
        return False
    openers = _ONE_OPENER.findall(trailing_openers(source[max(0, splice.start - _LONGEST_OPENERS) : splice.start]))
    return bool(openers) and _are_pair(openers[-1], closer[0])


def keep_their_roles(change: Excerpt, syntax: str) -> bool:
    """Whether each run of marks can still open or close as it could. Our scanners ask less than the formats do."""
    if syntax not in _RUNS:
        return True
    old, new = (sorted(_roles(text, syntax), key=lambda role: role[0]) for text in change[:2])
    if [role[0] for role in old] != [role[0] for role in new]:
        return False
    for (_, opened, closed), (_, opens, closes) in zip(old, new, strict=True):
        # In Markdown a run that can close does so first, even where it was meant to open.
        is_turned = syntax in MARKDOWNS and (closes > closed or (opens > opened and not closed))
        if opens < opened or closes < closed or is_turned:
            return False
    return True


def _roles(text: str, syntax: str) -> Iterator[tuple[str, bool, bool]]:
    """Each run of marks, and whether it can open and close."""
    for run in _RUNS[syntax].finditer(text):
        before, after = text[run.start() - 1 : run.start()] or " ", text[run.end() : run.end() + 1] or " "
        if syntax in MARKDOWNS and run[0][0] != "_":  # CommonMark's left-flanking and right-flanking runs
            is_free_before = after.isalnum() or not before.isalnum()
            is_free_after = before.isalnum() or not after.isalnum()
        else:
            is_free_before = _is_boundary(before, _MAY_PRECEDE.get(syntax))
            is_free_after = _is_boundary(after, _MAY_FOLLOW.get(syntax))
            if syntax == "org" and run[0] == "_":  # after anything else it begins a subscript
                is_free_before = before.isspace()
        yield run[0], is_free_before and not after.isspace(), is_free_after and not before.isspace()


def _is_boundary(character: str, marks: str | None) -> bool:
    return character.isspace() or (character in marks if marks else not character.isalnum())
