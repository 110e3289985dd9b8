"""The corrections of an unknown word, and the odds of each before its sentence is read."""

import math
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from eigenword.arrays import Array
from eigenword.detectors.spelling.channel.letters import Alphabet, ErrorModel, LetterEdit, LetterModel
from eigenword.detectors.spelling.channel.tables import (
    LISTED,
    Sightings,
    Targets,
    WordTable,
    shortened,
    sound_entries,
)
from eigenword.detectors.spelling.likeness import Sounds
from eigenword.languages.base import Language

_CACHED_WORDS = 4096
_LONGEST_WORD = 30
_KEPT = 5
_LONG_ENOUGH_FOR_TWO, _LONG_ENOUGH_FOR_THREE = 5, 7
"""So many edits can make a shorter word into almost any other."""
# These only have to be about right, since the calibrator sees their terms apart. They were set by hand.
_NEW_WORDS = math.log(0.003)
"""The share of tokens that are words which the corpus lacks."""
_SPACE_DROPPED, _SPACE_ADDED, _SPACE_MOVED = math.log(1e-4), math.log(1e-5), math.log(2e-5)
_COMMONEST_SLIP = math.log(3e-4)
_LEAST_SCORE = -7.0
_BELOW_BEST = 7.0
_USES_OF_HALF, _USES_OF_SHORT_HALF = 200, 20_000
"""One or two letters can be cut from any word, so they must make a very common one."""
WELL_KNOWN, _USES_OF_SIGHTING = 3, 8
"""A well-known misspelling was corrected by so many projects, and by one for every so many uses in the corpus."""
_IN_EVERY_DIALECT = 500
"""The dictionary has the other spellings of a word with so many uses."""
_SHORTEST_STEM = 3


class Correction(NamedTuple):
    text: str
    """One word or two, as they are usually written."""
    log_share: float
    """Of the corpus's tokens. For two tokens, less that of the neighbour which it takes in."""
    log_rate: float
    """How often it is mistyped so, going by its letters."""
    score: float
    """The log odds against the typed word."""
    edits: tuple[LetterEdit, ...] = ()
    sightings: int = 0
    reach: int = 0
    """-1 or 1 if it replaces the token before or after as well."""


class Looks(NamedTuple):
    """What speaks for an unknown word. Each of the last three is a number of the corpus's files."""

    log_share: float
    costs: list[float]
    stem: str
    """The best-known word from which an ending would make it."""
    of_stem: int
    after_prefix: int
    of_rarer_half: int

    def shares_stem(self, other: str) -> bool:
        return bool(self.stem) and other.startswith(self.stem[:-1])


class Corrector:
    def __init__(self, arrays: Mapping[str, Array], settings: Mapping[str, Any], language: Language) -> None:
        self.language, self.alphabet = language, Alphabet(settings["alphabet"])
        self.words, self._targets, self._sightings = WordTable(arrays), Targets(arrays), Sightings(arrays)
        self._errors, self.letters = ErrorModel(arrays, self.alphabet), LetterModel(arrays, self.alphabet)
        self.sound_of = lru_cache(_CACHED_WORDS)(Sounds(settings["sounds"]).of)
        self._clitics, self._prefixes, self._suffixes = (
            tuple(settings[name]) for name in ("clitics", "prefixes", "suffixes")
        )
        self._stem_endings: list[str] = settings["stem_endings"]
        self._tokens, self._watched = float(settings["tokens"]), float(settings["watched_share"])
        self.corrections = lru_cache(_CACHED_WORDS)(self._corrections)
        self.looks = lru_cache(_CACHED_WORDS)(self._looks)

    def doubted_part(self, word: str) -> str:
        """A folded word, or what comes before its clitic, if that may be misspelt. Otherwise nothing."""
        if not 1 < len(word) <= _LONGEST_WORD or not self.alphabet.spells(word):
            return ""
        facts, most = self.words[word], max((projects for _, projects in self._sightings.of(word)), default=0)
        if most == LISTED:
            return word
        if facts.is_in_dictionary:
            return word if self.is_well_known(word, most) else ""
        if word.endswith(self._clitics):
            return self.doubted_part(next(word.removesuffix(each) for each in self._clitics if word.endswith(each)))
        return word if len(word) > 2 or most else ""

    def is_well_known(self, word: str, sightings: int) -> bool:
        """Whether several projects have corrected a word, and few leave it standing."""
        return sightings >= WELL_KNOWN and sightings * _USES_OF_SIGHTING > self.words[word].uses

    def _corrections(self, word: str) -> tuple[Correction, ...]:
        """Best first, without those that have no chance. A listed misspelling has only what the list gives it."""
        seen = dict(self._sightings.of(word))
        if listed := [number for number, projects in seen.items() if projects == LISTED]:
            texts = [self._targets[number] for number in listed]
            if word.endswith("s") and word in self.language.regularised():  # "a childs ticket" lacks an apostrophe
                texts += filter(None, [self.language.possessive(word[:-1])])
            return tuple(Correction(text, 0, 0, math.inf, sightings=LISTED) for text in texts)
        entries = shortened(word)
        if len(word) >= _LONG_ENOUGH_FOR_TWO:
            entries.update(*map(shortened, tuple(entries)))
        sounds = sound_entries(self.sound_of(word), len(word) >= _LONG_ENOUGH_FOR_THREE) if len(word) > 3 else []
        alike, nearly_alike = self._targets.filed_under(sounds[:1]), self._targets.filed_under(sounds[1:])
        typed, own = self.alphabet.encode(word), self._log_share_as_meant(word)
        found = {each.text: each for each in self._splits(word, own)}
        for number in self._targets.filed_under([word, *entries]).union(alike, nearly_alike, seen):
            most = (
                1 + (len(word) >= _LONG_ENOUGH_FOR_TWO) + (number in alike or number in nearly_alike or number in seen)
            )
            text = self._targets[number]
            if text.lower() != word and (each := self._weighed(typed, text, most, seen.get(number, 0), own)):
                found[text] = each
        ranked = sorted(found.values(), key=lambda each: (-each.score, each.text))[:_KEPT]
        if any(self._is_variant(word, each) for each in ranked if each.edits):
            return ()
        least = max(_LEAST_SCORE, ranked[0].score - _BELOW_BEST) if ranked else 0
        return tuple(each for each in ranked if each.score >= least)

    def respacings(self, first: str, second: str, reach: int) -> Iterator[Correction]:
        """The corrections of two tokens that a space has cut wrongly. `reach` leads from the doubted to the other."""
        joined, (doubted, other) = first + second, (first, second)[::reach]
        own, of_other = self._log_share_as_meant(doubted), self._log_share_as_meant(other)
        ways: list[tuple[tuple[str, ...], float]] = [((joined,), _SPACE_ADDED)]
        ways += (((joined[:cut], joined[cut:]), _SPACE_MOVED) for cut in (len(first) - 1, len(first) + 1))
        for words, log_rate in ways:
            if all(map(self._can_be_half, words)):
                log_share = sum(map(self._log_share, words)) - of_other
                if (score := log_share + log_rate - own) >= _LEAST_SCORE:
                    yield Correction(" ".join(words), log_share, log_rate, score, reach=reach)

    def _weighed(self, typed: bytes, text: str, most: int, sightings: int, own: float) -> Correction | None:
        meant = text.lower()
        log_share = sum(map(self._log_share, meant.split())) if " " in meant else self._log_share(meant)
        if not sightings and log_share + _COMMONEST_SLIP - own < _LEAST_SCORE:
            return None
        if " " in meant:
            log_rate, edits = _SPACE_DROPPED, tuple[LetterEdit, ...]()
        elif alignment := self._errors.align(typed, self.alphabet.encode(meant), most):
            log_rate, edits = alignment
        else:
            return None
        # Each sighting is one use of the misspelling in the text that the corrections were gathered from.
        mistyped = math.exp(log_share + log_rate) + sightings / (self._watched * self._tokens)
        return Correction(text, log_share, log_rate, math.log(mistyped) - own, edits, sightings)

    def _splits(self, word: str, own: float) -> Iterator[Correction]:
        for cut in range(1, len(word) - 1):
            if self._can_be_half(first := word[:cut]) and self._can_be_half(second := word[cut:]):
                log_share = self._log_share(first) + self._log_share(second)
                yield Correction(f"{first} {second}", log_share, _SPACE_DROPPED, log_share + _SPACE_DROPPED - own)

    def _can_be_half(self, word: str) -> bool:
        facts = self.words[word]
        if len(word) == 1 and word not in self.language.small_words:
            return False
        least = _USES_OF_HALF if len(word) > 2 else _USES_OF_SHORT_HALF
        return facts.is_in_dictionary and facts.uses >= least and facts.capitalised < 0.5

    def _is_variant(self, word: str, correction: Correction) -> bool:
        """Another dialect's spelling: of a rare word, or of a stem that the dictionary has in both."""
        if not self.language.are_variants(word, other := correction.text.lower()):
            return False
        looks = self.looks(word)
        has_own_stem = self.words[looks.stem].is_in_dictionary and not looks.shares_stem(other)
        is_rare = self.words[other].uses < _IN_EVERY_DIALECT
        return has_own_stem or (is_rare and not self.is_well_known(word, correction.sightings))

    def _log_share(self, word: str) -> float:
        return math.log((self.words[word].uses + 0.5) / self._tokens)

    def _log_share_as_meant(self, word: str) -> float:
        as_new = math.exp(_NEW_WORDS - sum(self.letters.costs(self.alphabet.encode(word))))
        return math.log(self.words[word].uses / self._tokens + as_new)

    def _looks(self, word: str) -> Looks:
        bare = (word.removesuffix(suffix) for suffix in self._suffixes if word.endswith(suffix))
        stems = [stem + end for stem in bare if len(stem) >= _SHORTEST_STEM for end in ("", *self._stem_endings)]
        of_stem, stem = max(((self.words[stem].sources, stem) for stem in stems if stem != word), default=(0, ""))
        rests = (word.removeprefix(prefix) for prefix in self._prefixes if word.startswith(prefix))
        cuts = range(_SHORTEST_STEM, len(word) - _SHORTEST_STEM + 1)
        return Looks(
            self._log_share_as_meant(word),
            self.letters.costs(self.alphabet.encode(word)),
            stem if of_stem else "",
            of_stem,
            max((self.words[rest].sources for rest in rests if len(rest) >= _SHORTEST_STEM), default=0),
            max((min(self.words[word[:cut]].sources, self.words[word[cut:]].sources) for cut in cuts), default=0),
        )
