"""What the corpus says of each word, and the tables that `channel.tables` reads."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from eigenword.arrays import Array, Bools, Ints
from eigenword.detectors.spelling.channel.letters import Alphabet
from eigenword.detectors.spelling.channel.tables import (
    BUCKET_BITS,
    CAPITAL_STEPS,
    COUNT_STEPS,
    SHORTEST_ENTRY,
    Standing,
    key_of,
    shortened,
    sound_entries,
)
from eigenword.detectors.spelling.likeness import Sounds
from eigenword.pack import pack_strings
from eigenword.training.data.corpus import Corpus

_LEAST_SOURCES = 2
"""A word that one file alone has says little about anyone else's text, and most words are such."""
FEW_SOURCES = 3
"""A word with no more may owe its place in the dictionary to one of them."""
_NAME = 0.9
"""A word is offered with its capitals if this share of its uses in mid-sentence have them."""
_TWICE_SHORTENED, _SOUND_SHORTENED = 0.17, 0.3
"""The shares of the targets, from the commonest on, that get the further entries."""
_USES_OF_RUN_ON, _SHARE_OF_ITS_HALVES = 1e-6, 5e-4
"""As shares of the corpus: a rarer word that is made of two commoner ones, as "inthe" is, lacks a space."""
_WORTH_OF_NAME = 0.1
"""Of a use, in choosing the targets. A rare name is seldom what a stranger meant."""


@dataclass(frozen=True)
class WordCounts:
    """The folded words of the corpus that the alphabet spells, and those of the dictionaries, in order of key."""

    words: list[str]
    keys: Ints
    of_type: Ints
    """[types]: the number of each type's word, or `len(words)`."""
    by_source: list[tuple[Ints, Ints]]
    """The words that each source has, and their uses there."""
    uses: Ints
    sources: Ints
    capitalised: Array
    written: Mapping[int, str]
    """The usual form of each word that nearly always has capitals."""
    is_in_dictionary: Bools
    is_pronounced: Bools

    @classmethod
    def of(
        cls, corpus: Corpus, alphabet: Alphabet, dictionary: Collection[str], pronounced: Collection[str]
    ) -> WordCounts:
        stream = corpus.stream
        words = sorted(filter(alphabet.spells, {*stream.forms, *dictionary, *pronounced}), key=lambda w: (key_of(w), w))
        numbers, size = {word: number for number, word in enumerate(words)}, len(words) + 1
        of_type = np.array([numbers.get(form, len(words)) for form in stream.forms], np.int32)
        is_letters = np.array([token.isalpha() for token in stream.types])
        uses, sources, inner = np.zeros(size, np.int64), np.zeros(size, np.int64), np.zeros(len(of_type), np.int64)
        by_source = []
        for tokens in tokens_by_source(corpus):
            counts = np.bincount(of_type, np.bincount(tokens, minlength=len(of_type)), size).astype(np.int64)
            uses += counts
            sources += counts > 0
            inner += np.bincount(tokens[1:][is_letters[tokens[:-1]]], minlength=len(of_type))
            by_source.append((present := np.flatnonzero(counts[:-1]), counts[present]))
        has_capital = np.array([not token.islower() for token in stream.types])
        capitalised = np.bincount(of_type, inner * has_capital, size) / np.maximum(np.bincount(of_type, inner, size), 1)
        names = np.flatnonzero((capitalised[of_type] >= _NAME) & (inner > 0))
        written = {int(of_type[each]): stream.types[each] for each in names[np.argsort(inner[names], kind="stable")]}
        return cls(
            words,
            np.array(list(map(key_of, words)), np.uint32),
            of_type,
            by_source,
            uses[:-1],
            sources[:-1],
            capitalised[:-1],
            written,
            np.array([word in dictionary for word in words]),
            np.array([word in pronounced for word in words]),
        )

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {word: number for number, word in enumerate(self.words)}

    def without_run_ons(self) -> WordCounts:
        """The dictionary took some from the corpus. Those that the pronouncing dictionary has are words."""
        total = self.uses.sum()
        halves = [self.words[number] for number in np.flatnonzero(self.uses > _SHARE_OF_ITS_HALVES * total).tolist()]
        joined = (self.numbers.get(first + second) for first in halves for second in halves if len(second) > 1)
        run_ons = np.array([number for number in joined if number is not None], np.int64)
        is_in_dictionary = self.is_in_dictionary.copy()
        is_in_dictionary[run_ons] &= self.is_pronounced[run_ons] | (self.uses[run_ons] > _USES_OF_RUN_ON * total)
        return replace(self, is_in_dictionary=is_in_dictionary)

    def is_known(self, word: str) -> bool:
        return word in self.numbers and bool(self.is_in_dictionary[self.numbers[word]])

    def uses_of(self, word: str) -> int:
        return int(self.uses[self.numbers[word]]) if word in self.numbers else 0

    def as_written(self, word: str) -> str:
        usual = self.written.get(self.numbers.get(word, -1), word).replace("’", "'")
        return usual if usual.lower() == word else word

    def table(self, without_source: int | None = None) -> dict[str, Array]:
        """The arrays of a `WordTable`. Without a source, its text is as new to the table as a user's is."""
        uses, sources, is_in_dictionary = self.uses.copy(), self.sources.copy(), self.is_in_dictionary.copy()
        if without_source is not None:
            present, counts = self.by_source[without_source]
            uses[present] -= counts
            sources[present] -= 1
            is_vouched_for = (sources >= FEW_SOURCES) | (self.is_pronounced & (uses > 0))
            is_in_dictionary[present] &= is_vouched_for[present]
        is_counted = is_in_dictionary | (sources >= _LEAST_SOURCES)
        kept = np.flatnonzero(is_counted | self.is_pronounced)
        steps = np.rint(COUNT_STEPS * np.log1p(uses[kept]))
        counted = np.column_stack((steps, sources[kept], np.rint(CAPITAL_STEPS * self.capitalised[kept]) * 4))
        facts = (counted * is_counted[kept, None]).clip(0, 255).astype(np.uint8)  # [words, 3]
        facts[is_in_dictionary[kept], 2] |= Standing.IN_DICTIONARY.value
        facts[self.is_pronounced[kept], 2] |= Standing.PRONOUNCED.value
        return {"word_keys": self.keys[kept], "word_facts": facts}

    def commonest(self, most: int, but_for: Collection[str]) -> list[str]:
        """The dictionary's words that are the likeliest to have been meant."""
        worth = self.uses * np.where(self.capitalised >= _NAME, _WORTH_OF_NAME, 1) * np.sqrt(self.sources)
        ranked = np.argsort(-worth * self.is_in_dictionary, kind="stable")[: self.is_in_dictionary.sum()].tolist()
        return [word for number in ranked if (word := self.words[number]) not in but_for][:most]


def tokens_by_source(corpus: Corpus) -> Iterator[Ints]:
    edges = corpus.source_edges().tolist()
    return (corpus.stream.tokens[start : end + 1] for start, end in pairwise(edges))


def target_arrays(written: Sequence[str], indexed: int, sounds: Sounds) -> dict[str, Array]:
    """The arrays of `Targets`. Only so many are filed; the rest are reached from a known misspelling."""
    words = [word.lower() for word in written[:indexed]]
    entries: list[tuple[int, int]] = []
    for number, (word, sound) in enumerate(zip(words, sounds.of("\n".join(words)).split("\n"), strict=True)):
        strings = shortened(word)
        if number < _TWICE_SHORTENED * indexed and len(word) >= SHORTEST_ENTRY + 2:
            strings.update(*map(shortened, tuple(strings)))
        strings.update([word], sound_entries(sound, number < _SOUND_SHORTENED * indexed))
        entries += ((key_of(string), number) for string in strings)
    keys, numbers = np.array(entries, np.int64).T
    order = np.lexsort((numbers, keys))
    sizes = np.bincount(keys >> BUCKET_BITS, minlength=1 << BUCKET_BITS)
    return {
        "targets": pack_strings(written),
        "index_sizes": sizes.astype(np.min_scalar_type(sizes.max())),
        "index_checks": (keys[order] & 255).astype(np.uint8),
        "index_targets": numbers[order].astype(np.uint16),
    }


def sighting_arrays(sightings: Mapping[tuple[str, str], int], targets: Mapping[str, int]) -> dict[str, Array]:
    """The arrays of `Sightings`. The corrections of one word keep their order."""
    rows = [(key_of(typed), targets[meant], projects) for (typed, meant), projects in sightings.items()]
    keys, numbers, projects = np.array(sorted(rows, key=lambda row: row[0]), np.int64).reshape(-1, 3).T
    return {
        "seen_keys": keys.astype(np.uint32),
        "seen_targets": numbers.astype(np.uint16),
        "seen_projects": projects.astype(np.uint8),
    }
