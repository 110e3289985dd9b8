"""The words that a misspelling may stand for, ranked by trigrams, triphones and how common they are."""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from eigenword.detectors.spelling.compounds import Compounds
from eigenword.detectors.spelling.dictionary import Dictionary
from eigenword.detectors.spelling.hunspell import Installed
from eigenword.detectors.spelling.likeness import Sounds, TrigramIndex, distance, edits, overlap, trigrams
from eigenword.text.morphology import NAME, category_of

_STEMS_TRIED = 24
_WORDS_SCORED = 12
# A suggestion's score is a noisy channel's: the log of the word's uses, and what makes the slip from it likely.
# The weights were set by hand, on the misspellings of the development text.
_PER_LOG_USE = 0.55
_PER_TRIGRAMS = 2.0
_PER_TRIPHONES = 2.0
_SAME_SOUND = 2.5
_SAME_LETTERS = 2.0
_PER_EDIT = 3.0
_SPLIT = -4.0
"""Beside the use of its rarer word, for two words that are not a known pair."""
_USES_OF_A_HALF = 50
_USES_OF_A_SHORT_HALF = 5000
"""One or two letters can be cut from any word, so they must make a very common one."""
_SHORTEST_PART = 4


class Suggestion(NamedTuple):
    word: str
    score: float
    is_close: bool
    """One slip of the hand away, or said alike."""
    is_name: bool = False


class Suggester:
    def __init__(self, dictionary: Dictionary, compounds: Compounds, installed: Installed) -> None:
        self._dictionary, self._compounds, self._installed = dictionary, compounds, installed
        self._alphabet: str = dictionary.part.settings["alphabet"]
        self.sounds = Sounds(dictionary.part.settings["sounds"])

    def common_neighbours(self, word: str) -> set[str]:
        """Quicker than `suggest`, for words that are probably right."""
        return edits(word, self._alphabet) & self._dictionary.attested

    def suggest(self, word: str) -> list[Suggestion]:
        """Best first."""
        neighbours, letters = edits(word, self._alphabet), trigrams(word)
        found = (neighbours & self._dictionary.attested) | self._installed.stems_among(neighbours)
        by_letters, by_sounds = self._indexes
        entries = by_letters.nearest(word, _STEMS_TRIED) + by_sounds.nearest(self.sounds.of(word), _STEMS_TRIED)
        similar = {
            each for entry in entries for each in self._dictionary.words(entry) if abs(len(each) - len(word)) < 4
        }
        found |= similar & neighbours
        sounds = trigrams(self.sounds.of(word))
        said = dict(zip(similar, self.sounds.of("\n".join(similar)).split("\n"), strict=False))
        likeness = {each: overlap(letters, trigrams(each)) + overlap(sounds, trigrams(said[each])) for each in similar}
        found.update(sorted(similar - found, key=lambda each: (-likeness[each], each))[:_WORDS_SCORED])
        found = {each for each in found if self._dictionary.vouches_for(each) or each in self._installed}
        suggestions = [each for other in found - {word} if (each := self.weigh(word, other))]
        if not any(each.is_close for each in suggestions):
            suggestions += filter(None, (self.weigh(word, other) for other in set(self._mended_compounds(word))))
        return sorted([*suggestions, *self._splits(word)], key=lambda each: (-each.score, each.word))

    def weigh(self, typed: str, meant: str) -> Suggestion | None:
        """How well one word explains another, unless they are too unlike."""
        heard, said, steps = self.sounds.of(typed), self.sounds.of(meant), distance(typed, meant)
        if steps > 1 + (len(typed) > 4) + (len(typed) > 8) and distance(heard, said) > (len(typed) > 5):
            return None
        readings = self._dictionary.readings(meant)
        score = (
            _PER_TRIGRAMS * overlap(trigrams(typed), trigrams(meant))
            + _PER_TRIPHONES * overlap(trigrams(heard), trigrams(said))
            + _SAME_SOUND * (heard == said)
            + _SAME_LETTERS * (sorted(typed) == sorted(meant.replace("'", "")))
            + (len(meant) > len(typed))
            - (typed[0] != meant[0])
            - _PER_EDIT * (steps - 1)
            + _PER_LOG_USE * math.log1p(sum(form.uses for form in readings))
        )
        is_name = bool(readings) and all(category_of(form.tag) == NAME for form in readings)
        return Suggestion(meant, score, steps == 1 or (heard == said and steps == 2), is_name)

    @cached_property
    def _indexes(self) -> tuple[TrigramIndex, TrigramIndex]:
        return TrigramIndex(self._dictionary.stems), TrigramIndex(self._dictionary.strings("sounds"))

    def _mended_compounds(self, word: str) -> Iterator[str]:
        """Compounds in no dictionary, of which one part is right and the other a slip away."""
        for cut in range(_SHORTEST_PART, len(word) - _SHORTEST_PART + 1):
            start, end = word[:cut], word[cut:]
            mended = []
            if self._compounds.is_modifier(start):
                mended += [start + head for head in self.common_neighbours(end)]
            if self._dictionary.uses(end) >= 1:
                mended += [first + end for first in edits(start, self._alphabet) & self._compounds.usual]
            yield from (each for each in mended if (found := self._compounds.analyse(each)) and found.is_plain)

    def _splits(self, word: str) -> Iterator[Suggestion]:
        for cut in range(1, len(word) - 1):
            uses = min(self._dictionary.uses(word[:cut]), self._dictionary.uses(word[cut:]))
            if uses >= (_USES_OF_A_HALF if min(cut, len(word) - cut) > 2 else _USES_OF_A_SHORT_HALF):
                yield Suggestion(f"{word[:cut]} {word[cut:]}", _SPLIT + math.log(uses), False)
