"""Markup within a paragraph, read by a table of rules.

Time stays linear because a rule that can fail stops looking at the next place where it could begin.
"""

import re
from collections.abc import Callable
from typing import Any

from eigenword.markup.scanner import Scanner

Action = Callable[[Any, re.Match[str]], int | None]
"""Takes the format's scanner and a match. Returns where to go on, if not at the end of the match."""

Rule = tuple[str, str, Action]
"""The characters that the markup can begin with, its pattern, and what to do about it.

A letter counts only at the start of a macro's name, which is followed by a colon or an underscore.
"""


class Inline:
    """At each character the first rule that matches wins. What no rule matches is prose."""

    def __init__(self, *rules: Rule) -> None:
        self.rules = rules
        characters = "".join(rule[0] for rule in rules)
        letters = "".join(filter(str.isalpha, characters))
        marks = re.escape("".join(character for character in characters if character not in letters))
        macros = rf"|\b[{letters}](?=[a-z]{{2,11}}+[:_])" if letters else ""
        self._trigger = re.compile(f"[{marks}]{macros}")
        self._compiled: dict[str, list[tuple[re.Pattern[str], Action]]] = {}

    def scan(self, scanner: Scanner, text: str, start: int = 0, end: int | None = None) -> None:
        end = len(text) if end is None else end
        position = start
        while trigger := self._trigger.search(text, position, end):
            at, position = trigger.span()
            for pattern, action in self._compiled.get(trigger[0]) or self._compile(trigger[0]):
                if match := pattern.match(text, at, end):
                    if start < at:
                        scanner.words(start, text[start:at])
                    start = position = action(scanner, match) or match.end()
                    break
        if start < end:
            scanner.words(start, text[start:end])

    def _compile(self, character: str) -> list[tuple[re.Pattern[str], Action]]:
        """Most documents use little of their format, and compiling all of it would slow every start."""
        self._compiled[character] = [
            (re.compile(pattern, re.DOTALL), action) for first, pattern, action in self.rules if character in first
        ]
        return self._compiled[character]


def between(opener: str, closer: str) -> str:
    """A pattern for a span that holds no second opener."""
    return rf"{opener}(?:(?!{opener}|{closer}).)*+{closer}"


def drop(scanner: Scanner, match: re.Match[str]) -> None:
    """The sentence runs on as if the markup were not there."""


def keep(scanner: Scanner, match: re.Match[str]) -> None:
    """The last group that matched is prose, and the rest is markup."""
    scanner.words(match.start(match.lastindex or 0), match[match.lastindex or 0])


def escaped(scanner: Scanner, match: re.Match[str]) -> None:
    """The last group that matched is a character, and the rest is its escape. The two stay or go together."""
    scanner.put(*match.span(), match[match.lastindex or 0])


def descend(scanner: Scanner, match: re.Match[str]) -> None:
    """The last group that matched is prose that may hold more markup."""
    scanner.inline.scan(scanner, match.string, *match.span(match.lastindex or 0))


def aside(scanner: Scanner, match: re.Match[str]) -> None:
    """The last group that matched is a footnote."""
    scanner.prose.begin_aside()
    descend(scanner, match)
    scanner.prose.end_aside()


def caption(scanner: Scanner, match: re.Match[str]) -> None:
    """An image, which is opaque in its sentence. The last group that matched is the text that describes it."""
    scanner.put(*match.span())
    scanner.prose.begin_aside(clipped=True)
    descend(scanner, match)
    scanner.prose.end_aside()


def code(scanner: Scanner, match: re.Match[str]) -> None:
    """The last group that matched is code."""
    scanner.put_unknown(*match.span(), match[match.lastindex or 0])


def macro(scanner: Scanner, match: re.Match[str]) -> None:
    """It may print anything, part of a word too."""
    scanner.put_unknown(*match.span())


def opaque(scanner: Scanner, match: re.Match[str]) -> None:
    scanner.put(*match.span())


def cut(scanner: Scanner, match: re.Match[str]) -> None:
    scanner.prose.end_passage()


def comment(scanner: Scanner, match: re.Match[str]) -> None:
    scanner.comment(match[match.lastindex or 0], match.end())


def reads_as(text: str) -> Action:
    return lambda scanner, match: scanner.put(*match.span(), text)


def entity(scanner: Scanner, match: re.Match[str]) -> None:
    from html import unescape

    text = unescape(match[0])
    if text == match[0]:
        scanner.put(*match.span())
    else:
        scanner.put(*match.span(), text)


CODE_SPAN: Rule = ("`", r"(?<!`)(`{1,5}+)(?!`)((?:[^`]++|(?!\1(?!`))`++)*+)\1", code)
QUOTED_SYMBOL: Rule = ("`", r"`([^`'\s]++)'(?![\w`])", code)
ENTITY: Rule = ("&", r"&(?:#\d{1,7}|#[xX][0-9a-fA-F]{1,6}|[A-Za-z][A-Za-z0-9]{1,31});", entity)
ESCAPE: Rule = ("\\", r"\\([!-/:-@\[-`{-~\n])", escaped)
_UNLIKE_MATH = r"[A-Z]{2}[A-Z_]++[\s.,:/]|[({][A-Z]{2}[A-Z_]|[^$\\]*?(?:\b[a-z]{2,}+[,.]?\s++){3}"
"""What follows the dollar sign of a shell's variable: its name, or words."""
TEX_MATH: tuple[Rule, ...] = (
    ("$", between(r"\$\$", r"\$\$"), opaque),
    ("$", r"\$`[^`]++`\$", opaque),
    ("$", rf"(?<!\\)\$(?!\s|{_UNLIKE_MATH})(?:[^$\\`<]|<(?!/)|\\.)++(?<!\s)\$(?!\d)", opaque),  # unlike two prices
    ("$", r"\$(?:\([A-Za-z_]\w*+\)|\{[A-Za-z_]\w*+\})", opaque),
    ("\\", between(r"\\\(", r"\\\)"), opaque),
    ("\\", between(r"\\begin\{", r"\\end\{") + r"[\w*]++\}", opaque),
)
