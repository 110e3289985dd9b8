"""Telling a pack's language from any other, in a sentence or in a part of one.

Each token gives log odds for the pack's language against a rival. An unknown word says little by itself, since terms
and misspellings are unknown too. It says more beside the common words of one other language, so each language that has
some in the sentence is tried as the rival, and so is a nameless one.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import compress
from typing import NamedTuple

from eigenword.confusions.vocabulary import Vocabulary
from eigenword.detectors.protocol import Sentence
from eigenword.languages.foreign import COMMON_WORDS, ELISIONS
from eigenword.text.tokens import fold, is_word

_LEAST_CORPUS = 1_000_000
_COMMONEST, _COMMON, _RARE = 1e-3, 1e-4, 3e-6
_LISTED_SHARE = 5e-3
"""The share that a word of `COMMON_WORDS` is taken to have in its own language."""
_LONGEST_WORD = 24
_REMEMBERED_TOKENS = 20_000

# The log odds below were set by trial, on programs' translated messages and on English sentences with mended typos.
_SHORT_WORD, _COMMON_WORD, _KNOWN_WORD = 2.0, 3.0, 1.0
_LISTED_WORD, _LISTED_AND_KNOWN = -4.0, -2.5
_RARE_WORD, _UNKNOWN_WORD, _STRANGE_LETTERS = -1.0, -2.0, -3.0
_NEAR_MISS, _OF_NAMELESS = 0.3, 0.75
"""Against the nameless rival: a word that is a slip away from a known one, and the weight of other unknown words."""
_LIST_COMMA = 0.5
_PHRASE, _QUOTED_PHRASE = -7.0, -4.5
"""A run of tokens is foreign below these."""
_WORDS_IN_A_PHRASE = 3
_NATIVE_REST = 6.0
"""What is left of a sentence, less its foreign phrases, is checked from here up."""
_BOUNDS = frozenset('"“”„«»():')
_OPENERS, _CLOSERS = frozenset("\"“„«‘'(:"), frozenset("\"”“»’')")


class Identified(NamedTuple):
    log_odds: float
    foreign: frozenset[int] = frozenset()
    """The tokens of the phrases that are in another language."""


class _Evidence(NamedTuple):
    nameless: float
    named: float
    """Against a language that does not list the word."""
    listed: float = 0.0
    languages: frozenset[str] = frozenset()
    """Those that list it."""


class LanguageIdentifier:
    def __init__(self, vocabularies: Sequence[Vocabulary], is_in_dictionary: Callable[[str], bool] | None) -> None:
        """The first vocabulary stands for the language. The others, and a dictionary, add words that it lacks."""
        self._is_in_dictionary = is_in_dictionary
        self._main, *self._others = vocabularies
        self._total = float(self._main.counts.sum())
        self._evidence = lru_cache(_REMEMBERED_TOKENS)(self._weigh)

    def log_odds(self, sentence: Sentence) -> float:
        return min(map(sum, self._against_rivals(sentence)))

    def identify(self, sentence: Sentence) -> Identified:
        rivals = self._against_rivals(sentence)
        whole = min(map(sum, rivals))
        foreign = frozenset(at for odds in rivals for phrase in _phrases(sentence, odds) for at in phrase)
        if not foreign:
            return Identified(whole)
        rest = min(sum(each for at, each in enumerate(odds) if at not in foreign) for odds in rivals)
        return Identified(rest if rest >= _NATIVE_REST else whole, foreign)

    def _against_rivals(self, sentence: Sentence) -> list[list[float]]:
        """For each rival, the log odds of each token."""
        if self._total < _LEAST_CORPUS:  # a small corpus lacks most words of its own language
            return [[0.0] * len(sentence)]
        evidence = list(map(self._evidence, sentence))
        languages = {code for each in evidence if each.listed <= _LISTED_AND_KNOWN for code in each.languages}
        named = ([each.listed if code in each.languages else each.named for each in evidence] for code in languages)
        return [[each.nameless for each in evidence], *named]

    def _weigh(self, token: str) -> _Evidence:
        form = fold(token)
        if not is_word(form) or (len(token) > 1 and token.isupper()):
            return _Evidence(_LIST_COMMA if form == "," else 0.0, 0.0)
        share = self._share(form)
        nameless, named = self._of_unlisted(token, form, share)
        elided, _, rest = form.partition("'")
        languages = frozenset(
            code
            for code, words in self._rivals.items()
            if form in words or (len(rest) > 1 and share <= _RARE and elided in ELISIONS.get(code, ()))
        )
        least = _LISTED_AND_KNOWN if share > _RARE else _LISTED_WORD
        is_at_home = share > (_COMMONEST / 2 if len(form) == 2 else _COMMON)  # "de" is common only in names
        if is_at_home or (len(form) == 1 and form.isascii()):  # a letter is as often a variable
            least = _RARE_WORD
        listed = min(max(math.log(share / _LISTED_SHARE), least), _KNOWN_WORD) if share else least
        return _Evidence(nameless, named, listed, languages)

    def _of_unlisted(self, token: str, form: str, share: float) -> tuple[float, float]:
        """Short words are shared by many languages, and unknown capitalised ones are names."""
        if len(form) <= 2 and self._letters.issuperset(form):
            odds = _SHORT_WORD if share > _COMMONEST and len(form) == 2 else 0.0
        elif share > _RARE:
            odds = _COMMON_WORD if share > _COMMON else _KNOWN_WORD
        elif token != token.lower() or any(form in vocabulary.numbers for vocabulary in self._others):
            odds = 0.0
        elif self._is_in_dictionary and self._is_in_dictionary(form):
            odds = _KNOWN_WORD
        elif not self._letters.issuperset(form) and not share:
            odds = _STRANGE_LETTERS
        else:
            odds = _RARE_WORD if share else _UNKNOWN_WORD
            return (_NEAR_MISS, odds * _OF_NAMELESS) if self._is_near_miss(form) else (odds * _OF_NAMELESS, odds)
        return odds, odds

    def _share(self, form: str) -> float:
        number = self._main.numbers.get(form)
        return 0.0 if number is None else float(self._main.counts[number]) / self._total

    def _is_near_miss(self, form: str) -> bool:
        """Almost any short word is a slip away from some rare one."""
        if len(form) > _LONGEST_WORD:
            return False
        least = _COMMON / 3 if len(form) <= 5 else _RARE
        near = filter(self._main.numbers.__contains__, _one_slip_from(form, self._letters))
        return any(self._share(word) > least for word in near)

    @cached_property
    def _letters(self) -> frozenset[str]:
        common = compress(self._main.words, (self._main.counts > _COMMON / 10 * self._total).tolist())
        return frozenset("".join(filter(is_word, common)))

    @cached_property
    def _rivals(self) -> dict[str, frozenset[str]]:
        """All but the pack's own language, of which nearly every listed word is common here."""
        return {
            code: words
            for code, words in COMMON_WORDS.items()
            if sum(self._share(word) > _COMMON for word in words) < 0.75 * len(words)
        }


def _one_slip_from(word: str, letters: frozenset[str]) -> Iterator[str]:
    for at in range(len(word) + 1):
        head, tail = word[:at], word[at:]
        yield head + tail[1:]
        yield head + tail[1:2] + tail[:1] + tail[2:]
        yield from (head + letter + rest for letter in letters for rest in (tail, tail[1:]))


def _phrases(sentence: Sentence, odds: Sequence[float]) -> Iterator[range]:
    """The runs of tokens with the lowest sums, by Kadane's scan. None crosses a bracket or a quote."""
    start = end = 0
    total = least = 0.0
    for at, each in enumerate([*odds, math.inf]):
        total += each
        if total < least:
            least, end = total, at + 1
        elif total >= 0 or total - least > _COMMON_WORD or sentence[at] in _BOUNDS:
            if least <= _QUOTED_PHRASE and (phrase := _phrase(sentence, odds, start, end, least)):
                yield phrase
            start, total, least = at + 1, 0.0, 0.0


def _phrase(sentence: Sentence, odds: Sequence[float], start: int, end: int, total: float) -> range | None:
    """The run with the words at its edges that say nothing either way, such as German's nouns."""
    while start and odds[start - 1] <= _KNOWN_WORD and sentence[start - 1][0].isalpha():
        start -= 1
    while end < len(sentence) and odds[end] <= _KNOWN_WORD and sentence[end][0].isalpha():
        end += 1
    is_quoted = start > 0 and sentence[start - 1] in _OPENERS and not _CLOSERS.isdisjoint(sentence[end : end + 2])
    words = sum(token[0].isalpha() for token in sentence[start:end])
    return range(start, end) if is_quoted or (total <= _PHRASE and words >= _WORDS_IN_A_PHRASE) else None
