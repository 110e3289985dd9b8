"""What an error rule offers in place of the words that it marks."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

from eigenword.detectors.parsing.leaves import Leaves
from eigenword.detectors.parsing.rules import JOIN, Grammar, Rule, Symbol
from eigenword.detectors.spelling.speller import Speller
from eigenword.text.morphology import category_of

# These were set by hand.
_RARE_REPAIR = 0.6
_COMMON = 3.0
"""The weight of a repair that the corpus lacks falls to nothing as the logarithm of its uses rises to this."""


class Repairs:
    def __init__(self, grammar: Grammar, leaves: Leaves, speller: Speller) -> None:
        self._grammar, self._leaves, self._speller = grammar, leaves, speller
        self._near = lru_cache(1024)(self._near_word)

    def of(self, rule: Rule, words: Sequence[str], mask: int) -> tuple[str, float] | None:
        """The replacement and its weight, or None if the rule wants one and the dictionary has none.

        `mask` holds the features of the rule's left side, which a joined word must have.
        """
        if rule.repair == JOIN:
            joined = "".join(words)
            if self._speller.pairs.get(joined) == " ".join(words):
                return None
            return self._best([joined], Symbol(rule.mother.category, mask))
        if isinstance(rule.repair, Symbol):
            return self._near(words[0], rule.repair)
        return rule.repair or "", 0

    def _near_word(self, word: str, wanted: Symbol) -> tuple[str, float] | None:
        """The word with two letters swapped, or another of its forms, or else a word that is one slip away."""
        dictionary = self._speller.dictionary
        own = {other for form in dictionary.readings(word) for other in dictionary.words(form.entry)} - {word}
        near = self._speller.suggester.common_neighbours(word)
        swapped = {other for other in near if sorted(other) == sorted(word)}
        return next(filter(None, (self._best(words, wanted) for words in (swapped, own & near, own, near))), None)

    def _best(self, words: Iterable[str], wanted: Symbol) -> tuple[str, float] | None:
        fitting = [
            (form.uses, word)
            for word in words
            if self._speller.dictionary.vouches_for(word)
            for form in self._speller.dictionary.readings(word)
            if category_of(form.tag) == wanted.category
            and not self._grammar.clashes(self._leaves.mask(form) & wanted.mask)
        ]
        if not fitting:
            return None
        uses, word = max(fitting)
        return word, _RARE_REPAIR * max(0, 1 - math.log1p(uses) / _COMMON)
