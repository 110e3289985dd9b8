"""The kind and the confusion set that an error, or a false alarm, is counted under."""

from collections.abc import Collection, Sequence
from itertools import permutations

from eigenword.confusions.neighbours import differing_parts
from eigenword.confusions.slips import Slip
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.tokens import TOKEN, fold, is_word
from eigenword.training.data.marked import splice

SPELLING, OTHER = "spelling", "other"
"""Kinds that are not real-word errors: a word that no pack knows, and any edit that is not of one word."""
_CONTEXT = 40


def words_of(text: str) -> list[str]:
    return [fold(token) for token in TOKEN.findall(text)]


class Sorter:
    def __init__(
        self, loaded_packs: Sequence[LoadedPack], sets: Sequence[Sequence[str]], small_words: Collection[str] = ()
    ) -> None:
        self._small_words = small_words
        self._loaded_packs, self._language = loaded_packs, loaded_packs[0].language
        self._set_names = {pair: "/".join(words) for words in reversed(sets) for pair in permutations(words, 2)}

    def sort(self, text: str, start: int, end: int, fix: str) -> tuple[str, str | None]:
        """The kind of an edit and, for a real-word error, its set: a listed one, or else the pair of words."""
        before, after = text[max(0, start - _CONTEXT) : start], text[end : end + _CONTEXT]
        around = before + text[start:end] + after
        old, new = words_of(around), words_of(splice(around, len(before), len(around) - len(after), fix))
        same = next((i for i, (one, other) in enumerate(zip(old, new, strict=False)) if one != other), len(new))
        typed, meant = (" ".join(words) for words in differing_parts(tuple(old), tuple(new)))
        if not meant and is_word(typed) and old[same - 1 : same] == [typed]:
            return Slip.DOUBLED.kind, None
        if not (typed and meant) and typed + meant in self._small_words:
            return "extra" if typed else "missing", None
        kind = self._kind(typed, meant)
        if kind in (SPELLING, OTHER):
            return kind, None
        return kind, self._set_names.get((typed, meant), "/".join(sorted((typed, meant))))

    def _kind(self, typed: str, meant: str) -> str:
        """Rules stand in where the cohorts lack a pair, or else what they lack would never count against them."""
        language = self._language
        for cohorts in (loaded.cohorts for loaded in self._loaded_packs):
            known = typed in cohorts.vocabulary.numbers and meant in cohorts.vocabulary.numbers
            if known and len(slips := cohorts.candidate(0, typed, meant).slip):
                return Slip(slips[0]).kind
        if (typed, meant) in self._set_names:
            return Slip.LISTED.kind
        if not all(is_word(words.replace(" ", "")) for words in (typed, meant)) or language.are_variants(typed, meant):
            return OTHER
        if " " in typed + meant and typed.replace(" ", "") != meant.replace(" ", ""):
            return OTHER
        for slip, others in (Slip.NUMBER, language.other_numbers), (Slip.INFLECTION, language.inflections):
            if meant in others(typed) or typed in others(meant):
                return slip.kind
        if typed in language.prepositions and meant in language.prepositions:
            return Slip.PREPOSITION.kind
        if not all(
            any(word in loaded.cohorts.vocabulary.numbers for loaded in self._loaded_packs) for word in typed.split()
        ):
            return SPELLING
        changed = max(map(len, differing_parts(typed, meant)))
        return Slip.LISTED.kind if changed <= (2 if min(len(typed), len(meant)) >= 5 else 1) else OTHER
