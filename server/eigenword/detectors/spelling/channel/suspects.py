"""The tokens of a sentence that may be misspelt, each with its corrections."""

from typing import NamedTuple

from eigenword.detectors.protocol import Sentence
from eigenword.detectors.spelling.channel.corrections import Correction, Corrector
from eigenword.detectors.spelling.channel.tables import LISTED
from eigenword.text.tokens import fold

_QUOTES = frozenset("\"'`")
_SHORTEST_IN_CAPITALS = 6
"""Shorter words in capitals are acronyms."""
_CACHED_TOKENS = 1 << 14
_SOFT_HYPHEN = "\u00ad"
"""Marks a hyphen at a line's end, which may as well be a compound's."""


class SuspectWord(NamedTuple):
    sentence: Sentence
    place: int
    word: str
    """Folded, and without a clitic such as "'s"."""
    corrections: tuple[Correction, ...]
    """Best first. There may be none."""

    @property
    def is_listed(self) -> bool:
        return bool(self.corrections) and self.corrections[0].sightings == LISTED

    @property
    def clitic(self) -> str:
        return fold(self.sentence[self.place])[len(self.word) :]


class SuspectFinder:
    def __init__(self, corrector: Corrector) -> None:
        self._corrector = corrector
        self._cleared: set[str] = set()
        """Tokens that are never suspects. Nearly every token is here after a page or two."""

    def find(self, sentence: Sentence) -> list[SuspectWord]:
        if self._cleared.issuperset(sentence):
            return []
        if len(self._cleared) > _CACHED_TOKENS:
            self._cleared.clear()
        suspects = []
        for place, token in enumerate(sentence):
            if token in self._cleared:
                continue
            if word := self._has_plain_case(token) and self._corrector.doubted_part(fold(token)):
                suspects.append(SuspectWord(sentence, place, word, self._corrections(sentence, place, word)))
            else:
                self._cleared.add(token)
        return suspects

    def _has_plain_case(self, token: str) -> bool:
        is_shouted = len(token) >= _SHORTEST_IN_CAPITALS and token.isupper()
        return (token[1:].islower() or is_shouted) and _SOFT_HYPHEN not in token

    def _corrections(self, sentence: Sentence, place: int, word: str) -> tuple[Correction, ...]:
        corrector = self._corrector
        before, after, further = (
            fold(sentence[at]) if 0 <= at < len(sentence) else "" for at in (place - 1, place + 1, place + 2)
        )
        is_quoted = before in _QUOTES and (after in _QUOTES or (after in (",", ".") and further in _QUOTES))
        # An apostrophe after a word that none opens stands for a letter, as in "goin'", unless it makes a genitive.
        is_elided = after == "'" and not word.endswith(corrector.language.bare_genitive_after)
        is_elided &= not any(fold(token) == "'" for token in sentence[:place])
        if is_quoted or is_elided or before in corrector.language.mentions:
            return ()
        found = list(corrector.corrections(word))
        if found and found[0].sightings == LISTED:
            is_name = sentence[place].istitle() and before.isalpha() and corrector.words[word].capitalised > 0.5
            return () if is_name else tuple(found)
        if word == fold(sentence[place]):
            for reach, first, second in (-1, before, word), (1, word, after):
                are_words = first.isalpha() and second.isalpha() and corrector.alphabet.spells(first + second)
                if are_words and sentence[place + max(0, reach)].islower():
                    found += corrector.respacings(first, second, reach)
        return tuple(sorted(found, key=lambda each: -each.score))
