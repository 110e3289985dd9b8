"""Words that a user has listed as rightly spelt, and the findings that such a list answers."""

import re
import unicodedata
from collections.abc import Container, Iterable

KINDS_OF_WORDS = ("spelling", "capital")
"""A listed word can still be the wrong word, or fail to agree."""

_WORD = re.compile(r"\w++(?:'\w++)*+")


class AcceptedWords:
    def __init__(self, entries: Iterable[str], inflected: Container[str] = ()) -> None:
        """Each word of an entry such as "pre-commit" counts. `inflected` holds further words in lower case."""
        self._written = frozenset(_words("\n".join(entries)))
        self._lower = frozenset(map(str.lower, self._written))
        self._inflected = inflected

    def answer(self, kind: str, text: str) -> bool:
        """Whether a finding of this kind on this text is about listed words."""
        words = _words(text) if kind in KINDS_OF_WORDS else []
        accepts = self._has_capitals if kind == "capital" else self._has_letters
        return bool(words) and all(accepts(word) or accepts(word.removesuffix("'s")) for word in words)

    def _has_letters(self, word: str) -> bool:
        return word.lower() in self._lower or word.lower() in self._inflected

    def _has_capitals(self, word: str) -> bool:
        """As in Hunspell, "github" allows "Github", and "GitHub" does not."""
        return word in self._written or word[0].lower() + word[1:] in self._written


def _words(text: str) -> list[str]:
    return _WORD.findall(unicodedata.normalize("NFKC", text).replace("’", "'").replace("\u00ad", ""))
