"""Knowing a finding again by the words around it, after the document has been edited or wrapped anew."""

import re
import unicodedata
from typing import NamedTuple

_WORDS_EACH_SIDE = 6
_REACH = 600
_WORD = re.compile(r"[^\W_]+")
_LINE_END = re.compile(r"\r\n?")
# Where a sentence may end, whatever the markup. A break too many only makes the surroundings shorter.
_BREAK = re.compile(
    r"""
      [.!?]["'”’)\]*_]*(?=\s)
    | \| | </?(?:p|li|td|th|h\d|div|br)\b[^<>]*>
    | \n[^\w\n]*(?=\n|[A-Z])
    | \n[ \t]*(?:[-+*•]|\d+[.)]|\\item)(?=[ \t])
    """,
    re.VERBOSE,
)


class Surroundings(NamedTuple):
    before: str
    after: str

    @classmethod
    def of(cls, source: str, start: int, end: int) -> "Surroundings":
        """The nearest words of the same sentence."""
        before, after = _sides(source, start, end)
        # The word's own first letter shows whether it opens a line as a new sentence would.
        before = _BREAK.split(_LINE_END.sub("\n", before) + source[start:end][:1])[-1][:-1]
        after = _BREAK.split(_LINE_END.sub("\n", after))[0]
        return cls(" ".join(_words(before)[-_WORDS_EACH_SIDE:]), " ".join(_words(after)[:_WORDS_EACH_SIDE]))

    def match(self, source: str, start: int, end: int) -> bool:
        before, after = map(_words, _sides(source, start, end))
        wanted_before, wanted_after = _words(self.before), _words(self.after)
        return before[::-1][: len(wanted_before)] == wanted_before[::-1] and after[: len(wanted_after)] == wanted_after


def fold(text: str) -> str:
    """The same for every way of typing a word: capitals, apostrophes, accents, soft hyphens and spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.replace("\xad", "").replace("’", "'").replace("ʼ", "'"))
    return " ".join(text.lower().split())


def _sides(source: str, start: int, end: int) -> tuple[str, str]:
    return source[max(0, start - _REACH) : start], source[end : end + _REACH]


def _words(text: str) -> list[str]:
    return _WORD.findall(fold(text))
