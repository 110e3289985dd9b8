"""The four things that the scoring rule asks about words, answered from a file or from the packs."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from eigenword.confusions.slips import Slip
from eigenword.detectors.spelling.speller import speller_of
from eigenword.errors import EigenwordError
from eigenword.evaluation.scoring.word_lists import ScoringLists
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.morphology import NAME, UNKNOWN, category_of
from eigenword.text.tokens import is_word
from eigenword.training.data.lines import read_text


class Lexicon(Protocol):
    """All words are folded, and the pairs are of words that it has."""

    def __contains__(self, word: str) -> bool: ...

    def sound_alike(self, one: str, other: str) -> bool: ...

    def share_a_lemma(self, one: str, other: str) -> bool: ...

    def are_regional(self, one: str, other: str) -> bool: ...


class _Entry(NamedTuple):
    lemmas: frozenset[str]
    sounds: frozenset[str]
    is_regional: bool


class FileLexicon:
    """Lines of a word, its lemmas apart by spaces, its sounds apart by `|`, and anything if it is regional."""

    def __init__(self, file: Path) -> None:
        self._entries = {}
        for number, line in enumerate(read_text(file).splitlines(), 1):
            cells = line.split("\t")
            if len(cells) == 4:
                sounds = frozenset(filter(None, cells[2].split("|")))
                self._entries[cells[0]] = _Entry(frozenset(cells[1].split()), sounds, bool(cells[3]))
            elif line.strip():
                raise EigenwordError(f"{file}:{number}: a line needs four columns: word, lemmas, sounds and regional")
        if not self._entries:
            raise EigenwordError(f"{file}: the lexicon has no word")

    def __contains__(self, word: str) -> bool:
        return word in self._entries

    def sound_alike(self, one: str, other: str) -> bool:
        return bool(self._entries[one].sounds & self._entries[other].sounds)

    def share_a_lemma(self, one: str, other: str) -> bool:
        return bool(self._entries[one].lemmas & self._entries[other].lemmas)

    def are_regional(self, one: str, other: str) -> bool:
        return self._entries[one].is_regional and self._entries[other].is_regional


class PackLexicon:
    """Words from the packs' dictionaries, sounds from their cohorts, and lemmas from the endings in `lists`."""

    def __init__(self, loaded_packs: Sequence[LoadedPack], lists: ScoringLists) -> None:
        self._lists, self._language = lists, loaded_packs[0].language
        self._cohorts = [loaded.cohorts for loaded in loaded_packs]
        self._dictionaries = [
            speller_of(loaded).dictionary for loaded in loaded_packs if "spelling" in loaded.pack.parts
        ]
        self._irregular: defaultdict[str, set[str]] = defaultdict(set)
        for forms in lists.irregular_forms:
            for form in forms:
                self._irregular[form].add(forms[0])

    def __contains__(self, word: str) -> bool:
        lists = self._lists
        if not is_word(word) or (len(word) == 1 and lists.letters and word not in lists.letters):
            return False
        if word.endswith("'s") and lists.pronouns_in_s:
            return word.replace("'", "") in lists.pronouns_in_s
        if not self._dictionaries:
            return any(word in cohorts.vocabulary.numbers for cohorts in self._cohorts)
        return any(category_of(form.tag) != NAME for each in self._dictionaries for form in each.readings(word))

    def sound_alike(self, one: str, other: str) -> bool:
        return any(
            slip in (Slip.HOMOPHONE, Slip.APOSTROPHE)
            for cohorts in self._cohorts
            if one in cohorts.vocabulary.numbers and other in cohorts.vocabulary.numbers
            for slip in cohorts.candidate(0, one, other).slip.tolist()
        )

    def share_a_lemma(self, one: str, other: str) -> bool:
        return bool(self._lemmas(one) & self._lemmas(other))

    def are_regional(self, one: str, other: str) -> bool:
        return self._language.are_variants(one, other)

    def _lemmas(self, word: str) -> set[str]:
        if word in self._irregular:
            return {word, *self._irregular[word]}
        stems = {word.removesuffix(new) + old for old, new in self._lists.form_endings if word.endswith(new)}
        for ending in self._lists.doubling_endings:
            if (stem := word.removesuffix(ending)) != word and stem[-1:] == stem[-2:-1]:
                stems.add(stem[:-1])
        lemmas = {word, *(stem for stem in stems if len(stem) > 2 and stem in self)}
        for dictionary in self._dictionaries:
            lemmas.update(dictionary.lemma(form.entry) for form in dictionary.readings(word) if _is_tagged(form.tag))
        return lemmas


def _is_tagged(tag: str) -> bool:
    """The entry of an untagged word is only a way to store it."""
    return category_of(tag) not in (NAME, UNKNOWN)
