"""Atwell's cohorts: the pairs of words that lie one slip apart, and the slip that joins each pair."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import permutations
from typing import TypeVar

from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NO_WORD
from eigenword.languages.base import Language
from eigenword.text.tokens import is_word

Pair = tuple[str, str]
"""The word typed and the word meant."""
_Symbols = TypeVar("_Symbols", str, tuple[str, ...])


def find_slips(words: Sequence[str], language: Language, listed: Iterable[Pair] = ()) -> dict[Pair, Slip]:
    """Every slip among `words`. Where several explain one pair, the most telling one names it."""
    known = set(words)
    plain = [word for word in words if is_word(word) and (len(word) > 1 or word in language.vowels)]
    pronunciations = language.pronunciations()
    sounds = [(word, tuple(way)) for word in plain for way in pronunciations.get(word, ())]
    keys = _key_positions(language.keyboard)

    slips: dict[Pair, Slip] = dict.fromkeys(listed, Slip.LISTED)
    slips |= {pair: Slip.NEAR_SOUND for pair in _one_edit_apart(sounds) if _look_alike(*pair)}
    slips |= {pair: _slip_of_keys(*pair, keys) for pair in _one_edit_apart([(word, word) for word in plain])}
    slips |= dict.fromkeys(_other_endings(plain, known, language), Slip.VERB_FORM)
    slips |= dict.fromkeys(_sharing(sounds), Slip.HOMOPHONE)
    slips |= {pair: Slip.VERB_FORM for forms in language.irregular_verbs for pair in permutations(forms, 2)}
    slips |= dict.fromkeys(_both_ways((w, other) for w in plain for other in language.inflections(w)), Slip.INFLECTION)
    slips |= dict.fromkeys(_sharing((word, word.replace("'", "")) for word in plain), Slip.APOSTROPHE)
    possessives = filter(None, map(language.possessive, plain))
    slips |= dict.fromkeys(_both_ways((word, word.replace("'", "")) for word in possessives), Slip.POSSESSIVE)
    slips |= dict.fromkeys(_both_ways((w, other) for w in plain for other in language.other_numbers(w)), Slip.NUMBER)
    slips |= dict.fromkeys(permutations(sorted(language.prepositions), 2), Slip.PREPOSITION)
    slips |= dict.fromkeys(permutations(language.articles, 2), Slip.ARTICLE)
    for phrase in words:
        if " " in phrase:
            slips[phrase, phrase.replace(" ", "")] = Slip.SPLIT
            slips[phrase.replace(" ", ""), phrase] = Slip.JOINED
    return {
        (typed, meant): slip
        for (typed, meant), slip in sorted(slips.items())
        if typed != meant and typed in known and meant in known and not language.are_variants(typed, meant)
    }


def gap_slips(words: Collection[str], language: Language) -> dict[Pair, Slip]:
    """Each small word left out, and left in."""
    small = [word for word in language.small_words if word in words]
    return {(NO_WORD, word): Slip.MISSING for word in small} | {(word, NO_WORD): Slip.EXTRA for word in small}


def _other_endings(words: Iterable[str], known: Collection[str], language: Language) -> Iterator[Pair]:
    """Two inflected forms of one verb, such as "returns" and "returning"."""
    for word in words:
        forms = [form for form in language.verb_forms(word) if form in known]
        if len(forms) > 1:
            yield from permutations({*forms, *language.other_numbers(word)}, 2)


def _both_ways(pairs: Iterable[Pair]) -> Iterator[Pair]:
    for one, other in pairs:
        yield one, other
        yield other, one


def _sharing(keyed: Iterable[tuple[str, Hashable]]) -> Iterator[Pair]:
    groups = defaultdict(list)
    for word, key in keyed:
        groups[key].append(word)
    for group in groups.values():
        yield from permutations(group, 2)


def _one_edit_apart(spelt: Sequence[tuple[str, _Symbols]]) -> Iterator[Pair]:
    """Two sequences that are one edit apart become equal when each loses one symbol at most."""
    groups: defaultdict[_Symbols, list[tuple[str, _Symbols]]] = defaultdict(list)
    for word, symbols in spelt:
        for shorter in _with_one_lost(symbols):
            groups[shorter].append((word, symbols))
    for group in groups.values():
        for (one, ones), (other, others) in permutations(group, 2):
            if _differences(ones, others) in ((1, 0), (0, 1), (1, 1)) or _is_swap(ones, others):
                yield one, other


def _with_one_lost(symbols: _Symbols) -> set[_Symbols]:
    return {symbols[:i] + symbols[i + 1 :] for i in range(len(symbols) + 1)}


def differing_parts(one: _Symbols, other: _Symbols) -> tuple[_Symbols, _Symbols]:
    """What is left of two sequences without their common start and end."""
    while one and other and one[0] == other[0]:
        one, other = one[1:], other[1:]
    while one and other and one[-1] == other[-1]:
        one, other = one[:-1], other[:-1]
    return one, other


def _differences(one: _Symbols, other: _Symbols) -> tuple[int, int]:
    ones, others = differing_parts(one, other)
    return len(ones), len(others)


def _is_swap(one: _Symbols, other: _Symbols) -> bool:
    ones, others = differing_parts(one, other)
    return len(ones) == 2 and ones == others[::-1]


def _look_alike(typed: str, meant: str) -> bool:
    """One changed sound turns a short word into dozens of others; only those that also look alike mislead."""
    return max(_differences(typed, meant)) <= min(len(typed), len(meant)) // 2 + (typed[0] == meant[0])


def _key_positions(rows: Sequence[str]) -> dict[str, complex]:
    return {key: complex(x + y * 0.4, y) for y, row in enumerate(rows) for x, key in enumerate(row)}


def _slip_of_keys(typed: str, meant: str, keys: Mapping[str, complex]) -> Slip:
    if len(typed) != len(meant):
        return Slip.LETTER_DROPPED if len(typed) < len(meant) else Slip.LETTER_ADDED
    hit, aimed = differing_parts(typed, meant)
    if len(hit) == 2:
        return Slip.SWAP
    is_near = hit in keys and aimed in keys and abs(keys[hit] - keys[aimed]) < 1.3
    return Slip.NEIGHBOUR_KEY if is_near else Slip.OTHER_KEY
