"""The words that a document lists for other spell checkers: Ispell's LocalWords, and those of Jinx and cspell."""

import re
from collections.abc import Iterator
from functools import cached_property

from eigenword.engine.sentences import PlacedDetection
from eigenword.markup.passage import Passage
from eigenword.text.accepted import KINDS_OF_WORDS, AcceptedWords

_LANDMARKS = ("ocalWords:", "-local-words:", "pell:", "PELL:", "hecker:")
"""Looked for first, since a plain search is many times quicker than a pattern."""
_LIST = re.compile(
    r"""
    (?: ^[^\w`]*+(?:(?:(?<=@)c(?:omment)?|dnl|rem)[ ]++)? | (?:<!--|/\*+|//|[#%;]|--|-\*-)[ \t]*+ )
    (?P<whole>
        LocalWords:(?P<ispell>[^\\]*+)
      | jinx-local-words:[ \t]*+\\?"(?P<jinx>[^"\\]*+)
      | (?i:(?:cspell|spell-?checker)::?[ \t]*+(?:words?|ignore(?:-?words?)?))(?![\w-])
        (?P<cspell>(?:(?!-->|\*/)[^\\])*+)
    )
    """,
    re.VERBOSE,
)
_LINE_END = re.compile(r"[\r\n]")
_LONGEST_LEAD, _LONGEST_LIST = 200, 10_000


class LocalWords:
    """Nothing is read until a detection may be about one of them."""

    def __init__(self, source: str) -> None:
        self._source = source

    def answer(self, passage: Passage, placed: PlacedDetection) -> bool:
        """Whether a detection is about a listed word, or lies in a list, which is no sentence."""
        start, end = placed.span
        text, kind = passage.text, placed.detection.kind
        if _has_landmark(text):
            position = passage.source_span(max(0, end - 1), max(1, end))[0]
            if any(left <= position < right for left, right, _ in self._lists):
                return True
        return kind in KINDS_OF_WORDS and bool(self._lists) and self._words.answer(kind, text[start:end])

    @cached_property
    def _words(self) -> AcceptedWords:
        return AcceptedWords(words for _, _, words in self._lists)

    @cached_property
    def _lists(self) -> list[tuple[int, int, str]]:
        return [each for landmark in _LANDMARKS for each in self._lists_at(landmark)]

    def _lists_at(self, landmark: str) -> Iterator[tuple[int, int, str]]:
        source, end = self._source, 0
        while (at := source.find(landmark, end)) >= 0:
            start = at - len(_LINE_END.split(source[max(0, at - _LONGEST_LEAD) : at])[-1])
            line_end = _LINE_END.search(source, at, at + _LONGEST_LIST)
            end = line_end.start() if line_end else at + _LONGEST_LIST
            for found in _LIST.finditer(source[start:end]):
                words = found["ispell"] or found["jinx"] or found["cspell"] or ""
                yield start + found.start("whole"), start + found.end(), words


def _has_landmark(text: str) -> bool:
    return ":" in text and any(landmark in text for landmark in _LANDMARKS)
