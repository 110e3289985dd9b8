"""Telling a pack's language from any other, by how common its words are."""

from collections.abc import Callable, Sequence

from eigenword.confusions.vocabulary import Vocabulary
from eigenword.detectors.protocol import Sentence
from eigenword.text.tokens import fold, is_word

_LEAST_CORPUS = 1_000_000
_COMMON, _RARE = 1e-4, 3e-6
# Log odds, for the pack's language against another, that a word of each sort gives.
_COMMON_WORD, _KNOWN_WORD, _RARE_WORD, _UNKNOWN_WORD = 3.0, 1.0, -1.0, -2.6


class LanguageIdentifier:
    def __init__(self, vocabularies: Sequence[Vocabulary], is_in_dictionary: Callable[[str], bool] | None) -> None:
        """The first vocabulary stands for the language. The others, and a dictionary, add words that it lacks."""
        self._is_in_dictionary = is_in_dictionary
        self._main, *self._others = vocabularies
        self._total = float(self._main.counts.sum())

    def log_odds(self, sentence: Sentence) -> float:
        if self._total < _LEAST_CORPUS:  # a small corpus lacks most words of its own language
            return 0.0
        return sum(self._of_word(token) for token in sentence if len(token) > 2)

    def _of_word(self, token: str) -> float:
        """Words of one or two letters are shared by many languages, and unknown capitalised ones are names."""
        form = fold(token)
        if not is_word(form):
            return 0.0
        number = self._main.numbers.get(form)
        share = 0.0 if number is None else float(self._main.counts[number]) / self._total
        if share > _RARE:
            return _COMMON_WORD if share > _COMMON else _KNOWN_WORD
        if not token.islower() or any(form in vocabulary.numbers for vocabulary in self._others):
            return 0.0
        if self._is_in_dictionary and self._is_in_dictionary(form):
            return _KNOWN_WORD
        return _UNKNOWN_WORD if number is None else _RARE_WORD
