"""Patterns in the manner of `.gitignore`, which `exclude` uses too.

A pattern here matches an entry and never what lies under it, as in git. pathspec's do both, so
that with it `out/**` hides `!out/keep.md` from a walk.
"""

import fnmatch
import re
import string
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

_ESCAPE = re.compile(r"\\(.)|(\[[!^]?\]?(?:\[:\w+:\]|[^\]])*\])")
_CLASS = re.compile(r"\[:(\w+):\]")
_CLASSES = {"digit": "0-9", "lower": "a-z", "upper": "A-Z", "alpha": "a-zA-Z", "alnum": "0-9a-zA-Z"}
_CLASSES |= {"xdigit": "0-9a-fA-F", "space": string.whitespace, "blank": " \t"}


class _Pattern(NamedTuple):
    shuts_out: bool
    only_folders: bool
    steps: tuple[re.Pattern[str] | None, ...]
    """One for each name in the path. None is `**`."""

    def matches(self, parts: Sequence[str]) -> bool:
        if not (self.steps[-1] and self.steps[-1].match(parts[-1])):
            return False
        reached = {0}
        for step in self.steps:
            if step is None:
                reached = set(range(min(reached), len(parts)))
            else:
                reached = {depth + 1 for depth in reached if depth < len(parts) and step.match(parts[depth])}
            if not reached:
                return False
        return len(parts) in reached


class Patterns:
    def __init__(self, lines: Iterable[str], ignore_case: bool = False) -> None:
        flags = re.IGNORECASE | re.ASCII if ignore_case else re.NOFLAG
        self._last_first = [pattern for line in lines if (pattern := _parse(line, flags))][::-1]

    def verdict(self, parts: Sequence[str], is_folder: bool) -> bool | None:
        """Whether the last pattern that matches shuts the entry out or lets it back in; None if none matches."""
        matching = (p for p in self._last_first if (is_folder or not p.only_folders) and p.matches(parts))
        return next((pattern.shuts_out for pattern in matching), None)

    def covers(self, parts: Sequence[str], is_folder: bool) -> bool:
        """Whether the entry is shut out, or a folder on the way to it is."""
        return any(self.verdict(parts[:depth], is_folder or depth < len(parts)) for depth in range(1, len(parts) + 1))


compile_patterns = lru_cache(maxsize=64)(Patterns)


def _parse(line: str, flags: re.RegexFlag) -> _Pattern | None:
    trimmed = line.rstrip(" ")
    line = line[: len(trimmed) + trimmed.endswith("\\")]
    glob = line.removeprefix("!").removesuffix("/")
    if not glob or line.startswith("#"):
        return None
    names = glob.removeprefix("/").split("/") if "/" in glob else ["**", glob]
    if names[-1] == "**":
        names.append("*")
    steps = tuple(
        None if name == "**" else re.compile(fnmatch.translate(_ESCAPE.sub(_adapt, name)), flags) for name in names
    )
    return _Pattern(not line.startswith("!"), line.endswith("/"), steps)


def _adapt(match: re.Match[str]) -> str:
    """`fnmatch` knows neither backslashes, nor `[^a]`, nor `[[:digit:]]`."""
    if escaped := match[1]:
        return f"[{escaped}]" if escaped in "*?[" else escaped
    bracket = "[!" + match[2][2:] if match[2].startswith("[^") else match[2]
    return _CLASS.sub(lambda named: _CLASSES.get(named[1], ""), bracket)
