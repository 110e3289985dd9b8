"""Whether one word is misspelt, out of context."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from eigenword.detectors.spelling.compounds import LONGEST_WORD, Compound, Compounds
from eigenword.detectors.spelling.dictionary import VERSION, Dictionary
from eigenword.detectors.spelling.hunspell import Installed
from eigenword.detectors.spelling.suggestions import Suggester, Suggestion
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.languages.base import Language
from eigenword.languages.codes import region_of
from eigenword.languages.regions import RegionalSpelling
from eigenword.text.morphology import NAME, UNKNOWN, category_of

_CACHED_WORDS = 4096
# The likelihood of each sort of unknown word. These were set by hand to rank the sorts, and are not calibrated.
_RUN_ON = 0.95
_OF_ANOTHER_REGION = 0.92
_EXPLAINED = 0.92
"""A common word is one slip away."""
_NEAR_RARE_WORD = 0.75
_ODD_COMPOUND = 0.7
_UNKNOWN = 0.62
"""Just above the default threshold."""
_FAINT = 0.35
_KNOWN_PAIR = 9.5
"""The score of a common pair of words as a suggestion: about that of a common word one edit away."""
_PLAIN_SUGGESTION = 6
"""The score that a suggestion needs to explain a very short word."""
_SHORT_WORD = 4
_LONG_NAME = 7
# Uses in the corpus.
_COMMON = 3.0
_VERY_COMMON = 100.0
_IN_EVERY_DIALECT = 500.0
_SPELLERS: WeakKeyDictionary[LoadedPack, Speller] = WeakKeyDictionary()


class SpellingResult(NamedTuple):
    likelihood: float
    suggestions: tuple[Suggestion, ...]


def speller_of(loaded: LoadedPack) -> Speller:
    """Spelling and grammar share one dictionary."""
    if loaded not in _SPELLERS:
        with loaded.pack.reading():
            _SPELLERS[loaded] = Speller(Dictionary(loaded.pack.part("spelling", VERSION)), loaded.language)
    return _SPELLERS[loaded]


class Speller:
    def __init__(self, dictionary: Dictionary, language: Language) -> None:
        self.dictionary, self._language = dictionary, language
        settings = dictionary.part.settings
        self.compounds = Compounds(dictionary.look_up, dictionary.strings("modifiers"), settings)
        locales = settings.get("hunspell", ())
        self._installed = Installed([each for each in locales if region_of(each) == language.region] or locales)
        self.region = language if isinstance(language, RegionalSpelling) else None
        self.suggester = Suggester(dictionary, self.compounds, self._installed)
        self._clitics: list[str] = settings.get("clitics", [])
        self._suffixes: list[str] = settings.get("suffixes", [])
        self._alphabet = frozenset(settings["alphabet"])
        self._idioms: dict[str, list[list[str]]] = {}
        for idiom in map(str.split, dictionary.strings("idioms")):
            self._idioms.setdefault(idiom[0], []).append(idiom)
        self.result = lru_cache(_CACHED_WORDS)(self._regional_result)

    def is_native(self, word: str) -> bool:
        """Whether the word is surely of this language: a tagged word or a plain compound, not a stray of the corpus."""
        if any(category_of(form.tag) not in (NAME, UNKNOWN) for form in self.dictionary.readings(word)):
            return True
        return any(compound.is_plain for compound in self.compounds.analyses(word))

    def idiom_ends(self, words: list[str], start: int) -> list[int]:
        """Where the idioms that begin at `start` end."""
        idioms = self._idioms.get(words[start], ())
        return [start + len(idiom) for idiom in idioms if words[start : start + len(idiom)] == idiom]

    @cached_property
    def pairs(self) -> dict[str, str]:
        """Words that are usually written apart, by what they make together."""
        return {pair.replace(" ", ""): pair for pair in self.dictionary.strings("pairs")}

    def respelt(self, word: str) -> str:
        """The word as the writer's region spells it, if a region was named."""
        own = self.region.respelt(word) if self.region else word
        return own if own != word and own in self.dictionary and word not in self._installed else word

    def _regional_result(self, word: str, may_be_name: bool) -> SpellingResult | None:
        """None for a word that is right."""
        if (own := self.respelt(word)) != word:
            return None if may_be_name else SpellingResult(_OF_ANOTHER_REGION, (Suggestion(own, 0, True),))
        if not (result := self._result(word, may_be_name)):
            return None
        best: dict[str, Suggestion] = {}
        for suggestion in result.suggestions:
            own = self.respelt(suggestion.word)
            best.setdefault(own, suggestion._replace(word=own))
        return SpellingResult(result.likelihood, tuple(best.values()))

    def _result(self, word: str, may_be_name: bool) -> SpellingResult | None:
        if word in self.dictionary or len(word) > LONGEST_WORD or not self._alphabet.issuperset(word):
            return None
        for clitic in self._clitics:
            if word.endswith(clitic) and (base := word.removesuffix(clitic)):
                result = self.result(base, may_be_name) if len(base) > _SHORT_WORD else None
                if result is None:
                    return None
                return SpellingResult(result[0], tuple(each._replace(word=each.word + clitic) for each in result[1]))
        if word in self._installed:
            return None
        compound = self.compounds.analyse(word)
        if (pair := self.pairs.get(word)) and not (compound and compound.is_plain):
            return self._of_run_on(word, pair)
        if compound:
            return None if may_be_name else self._of_compound(word, compound)
        return self._of_name(word) if may_be_name else self._of_unknown(word)

    def _of_run_on(self, word: str, pair: str) -> SpellingResult:
        """An idiom is sure. Any other pair has to compete: "ther" is "there" sooner than "t her"."""
        words = pair.split()
        if len(words) in self.idiom_ends(words, 0):
            return SpellingResult(_RUN_ON, (Suggestion(pair, 0, True),))
        others = [each for each in self.suggester.suggest(word) if each.word != pair and not each.is_name]
        return SpellingResult(
            _NEAR_RARE_WORD, tuple(sorted([Suggestion(pair, _KNOWN_PAIR, True), *others], key=lambda each: -each.score))
        )

    def _of_compound(self, word: str, compound: Compound) -> SpellingResult | None:
        """A slip often makes what could be a compound, so it stands only if no common word is close."""
        sound, least = self.suggester.sounds.of(word), _VERY_COMMON if compound.is_plain else _COMMON
        kin = {compound.modifier + form for head in compound.heads for form in self.dictionary.words(head.entry)}
        kin.update(head.word for head in compound.heads if compound.modifier in self.compounds.usual)
        if compound.is_plain:
            near = self.suggester.common_neighbours(word)
        else:
            near = {each.word for each in self.suggester.suggest(word) if each.is_close} & self.dictionary.attested
        rivals = [
            rival
            for rival in near - kin
            if self.dictionary.uses(rival) >= least
            or self.suggester.sounds.of(rival) == sound
            or rival == self.compounds.relinked(compound)
        ]
        found = [each for rival in rivals if (each := self.suggester.weigh(word, rival)) and not each.is_name]
        if not found or self._is_variant(word, found):
            return None
        found.sort(key=lambda each: (-each.score, each.word))
        is_sure = self.dictionary.uses(found[0].word) >= _VERY_COMMON and not compound.is_plain
        return SpellingResult(_EXPLAINED if is_sure else _ODD_COMPOUND, tuple(found))

    def _of_name(self, word: str) -> SpellingResult | None:
        """An unknown capitalised word is a name, unless it is long and a slip away from a very common word."""
        rivals = self.suggester.common_neighbours(word) if len(word) >= _LONG_NAME else ()
        found = [
            each
            for rival in rivals
            if self.dictionary.uses(rival) >= _VERY_COMMON and rival[:-1] not in (word[:-1], word[:-2], word)
            if (each := self.suggester.weigh(word, rival))
        ]
        return (
            SpellingResult(_ODD_COMPOUND, tuple(sorted(found, key=lambda each: (-each.score, each.word))))
            if found
            else None
        )

    def _of_unknown(self, word: str) -> SpellingResult | None:
        found = tuple(each for each in self.suggester.suggest(word) if not each.is_name)
        if self._is_variant(word, found) or self._is_derived(word, found):
            return None
        uses = max((self.dictionary.uses(each.word) for each in found if each.is_close), default=None)
        if len(word) < _SHORT_WORD:  # nearly any short string is an abbreviation to someone
            is_plain_slip = uses and uses >= _VERY_COMMON and found[0].score >= _PLAIN_SUGGESTION
            return SpellingResult(_NEAR_RARE_WORD if is_plain_slip else _FAINT, found)
        if uses is None:
            return SpellingResult(_UNKNOWN, found)
        is_explained = uses >= (_COMMON if len(word) > _SHORT_WORD else _VERY_COMMON)
        return SpellingResult(_EXPLAINED if is_explained else _NEAR_RARE_WORD, found)

    def _is_variant(self, word: str, suggestions: Iterable[Suggestion]) -> bool:
        """Another dialect's spelling of a rare word. That of a common word would be in the dictionary itself."""
        variants = (each.word for each in suggestions if self._language.are_variants(word, each.word))
        return any(self.dictionary.uses(variant) < _IN_EVERY_DIALECT for variant in variants)

    def _is_derived(self, word: str, suggestions: Iterable[Suggestion]) -> bool:
        """A known word with a regular ending, where no word from outside its family is close."""
        bases = (word.removesuffix(suffix) for suffix in self._suffixes if word.endswith(suffix))
        entries = [form.entry for base in bases if len(base) > _SHORT_WORD for form in self.dictionary.readings(base)]
        kin = {other for entry in entries for other in self.dictionary.words(entry)}
        return bool(kin) and not any(each.is_close and each.word not in kin for each in suggestions)
