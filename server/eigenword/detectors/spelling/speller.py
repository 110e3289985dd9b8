"""The verdict on one word, out of context."""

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
from eigenword.text.morphology import NAME, UNKNOWN, category_of

_CACHED_WORDS = 4096
# From 0.9 up, a word is reported however often the document has it.
_RUN_ON, _EXPLAINED, _NEAR_RARE_WORD, _ODD_COMPOUND, _UNKNOWN, _FAINT = 0.95, 0.92, 0.75, 0.7, 0.62, 0.35
_KNOWN_PAIR = 9.5
"""The score of a common pair of words as a suggestion."""
_SHORT_WORD, _LONG_NAME = 4, 7
_COMMON, _VERY_COMMON = 3.0, 100.0
"""Uses in the corpus."""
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
        self._installed = Installed(settings.get("hunspell", ()))
        self.suggester = Suggester(dictionary, self.compounds, self._installed)
        self._clitics: list[str] = settings.get("clitics", [])
        self._suffixes: list[str] = settings.get("suffixes", [])
        self._alphabet = frozenset(settings["alphabet"])
        self._idioms: dict[str, list[list[str]]] = {}
        for idiom in map(str.split, dictionary.strings("idioms")):
            self._idioms.setdefault(idiom[0], []).append(idiom)
        self.result = lru_cache(_CACHED_WORDS)(self._result)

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

    def _result(self, word: str, may_be_name: bool) -> SpellingResult | None:
        """None for a word that is right."""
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
            is_plain_slip = uses and uses >= _VERY_COMMON and found[0].score >= 6
            return SpellingResult(_NEAR_RARE_WORD if is_plain_slip else _FAINT, found)
        if uses is None:
            return SpellingResult(_UNKNOWN, found)
        is_explained = uses >= (_COMMON if len(word) > _SHORT_WORD else _VERY_COMMON)
        return SpellingResult(_EXPLAINED if is_explained else _NEAR_RARE_WORD, found)

    def _is_variant(self, word: str, suggestions: Iterable[Suggestion]) -> bool:
        """Another dialect's spelling of a rare word. That of a common word would be in the dictionary itself."""
        variants = (each.word for each in suggestions if self._language.are_variants(word, each.word))
        return any(self.dictionary.uses(variant) < 5 * _VERY_COMMON for variant in variants)

    def _is_derived(self, word: str, suggestions: Iterable[Suggestion]) -> bool:
        """A known word with a regular ending, where no word from outside its family is close."""
        bases = (word.removesuffix(suffix) for suffix in self._suffixes if word.endswith(suffix))
        entries = [form.entry for base in bases if len(base) > _SHORT_WORD for form in self.dictionary.readings(base)]
        kin = {other for entry in entries for other in self.dictionary.words(entry)}
        return bool(kin) and not any(each.is_close and each.word not in kin for each in suggestions)
