"""Hash tables of words that are searched as arrays, so that no Python object is built at start-up.

A word's key is its CRC-32. The tables hold no word, and take about one stranger in 20,000 for a word that they have.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping
from enum import IntFlag
from typing import Any, NamedTuple
from zlib import crc32

import numpy as np

from eigenword.arrays import Array
from eigenword.detectors.spelling.dictionary import deflate, inflate

COUNT_STEPS = 12
"""A count is stored in one byte, as so many steps to each factor of e."""
_COUNTS: list[float] = np.expm1(np.arange(256) / COUNT_STEPS).tolist()
CAPITAL_STEPS = 63
"""The share of a word's uses that are capitalised takes the six high bits of the byte that holds its standing."""
LISTED = 255
"""In place of a number of sightings, for a misspelling that the language's own list gives."""
BUCKET_BITS = 16
SHORTEST_ENTRY = 5
"""Of the further entries of a common word. Shorter ones would each be shared by too many words."""
_DEFLATED = ("word_facts", "letters", "targets")


class Standing(IntFlag):
    IN_DICTIONARY = 1
    PRONOUNCED = 2
    """The pronouncing dictionary has it."""


class WordFacts(NamedTuple):
    uses: float = 0.0
    sources: int = 0
    """How many of the corpus's files have it."""
    capitalised: float = 0.0
    """The share of its uses in mid-sentence that have a capital."""
    is_in_dictionary: bool = False
    is_pronounced: bool = False


_UNSEEN = WordFacts()


def stored(arrays: Mapping[str, Array]) -> dict[str, Array]:
    """As the pack has them. Deflating those that shrink saves a third of the part, and costs 10 ms to undo."""
    return {name: deflate(array) if name in _DEFLATED else array for name, array in arrays.items()}


def unstored(arrays: Mapping[str, Array]) -> dict[str, Array]:
    return {
        name: np.frombuffer(inflate(array), np.uint8) if name in _DEFLATED else array for name, array in arrays.items()
    }


def key_of(word: str) -> int:
    return crc32(word.encode("utf-8", "replace"))


def shortened(word: str) -> set[str]:
    return {word[:cut] + word[cut + 1 :] for cut in range(len(word))}


def view(array: Array) -> Any:
    """Python indexes a memoryview several times as fast as an array."""
    native = array.dtype.newbyteorder("=")
    code: Any = native.char
    return np.ascontiguousarray(array, native).reshape(-1).view(np.uint8).data.cast(code)


class WordTable:
    """The dictionary's words, and the corpus's other words that several of its files have."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._keys = view(arrays["word_keys"])
        self._facts = view(arrays["word_facts"])  # [words × 3]
        if len(self._facts) != 3 * len(self._keys):
            raise ValueError("the arrays of the table of words differ in length")

    def __getitem__(self, word: str) -> WordFacts:
        at = bisect_left(self._keys, key := key_of(word))
        if at == len(self._keys) or self._keys[at] != key:
            return _UNSEEN
        uses, sources, packed = self._facts[3 * at : 3 * at + 3]
        return WordFacts(_COUNTS[uses], sources, (packed >> 2) / CAPITAL_STEPS, bool(packed & 1), bool(packed & 2))


class Targets:
    """The words that may be offered, as they are usually written, and a symmetric-delete index of them (SymSpell).

    A word is filed under itself, under each string that is one letter shorter, and under its sound. A common word is
    also filed under the strings that are two letters shorter, and under its sound with one phoneme less.
    """

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._text = view(arrays["targets"])
        self._offsets = view(np.append(0, np.flatnonzero(arrays["targets"] == ord("\n")) + 1).astype(np.int32))
        self._first = view(np.append(0, np.cumsum(arrays["index_sizes"])).astype(np.int32))  # [buckets + 1]
        self._checks = arrays["index_checks"].tobytes()  # [entries]: eight more bits of the key
        self._numbers = view(arrays["index_targets"])  # [entries]
        if not self._first[1 << BUCKET_BITS] == len(self._checks) == len(self._numbers):
            raise ValueError("the arrays of the index of words differ in length")

    def __getitem__(self, number: int) -> str:
        return str(self._text[self._offsets[number] : self._offsets[number + 1] - 1], "utf-8")

    def filed_under(self, strings: Iterable[str]) -> set[int]:
        """With a few others, whose keys agree by chance."""
        found, first, find = set(), self._first, self._checks.find
        for key in map(crc32, map(str.encode, strings)):
            bucket, check = key >> BUCKET_BITS, key & 255
            at, end = first[bucket] - 1, first[bucket + 1]
            while (at := find(check, at + 1, end)) >= 0:
                found.add(self._numbers[at])
        return found


def sound_entries(sound: str, with_shortened: bool) -> list[str]:
    """The sound itself comes first."""
    others = shortened(sound) if with_shortened and len(sound) > SHORTEST_ENTRY else ()
    return [f"/{each}" for each in (sound, *others)]


class Sightings:
    """The misspellings that writers have corrected, each with what it meant and in how many projects."""

    def __init__(self, arrays: Mapping[str, Array]) -> None:
        self._keys, self._targets, self._projects = (
            view(arrays[f"seen_{name}"]) for name in ("keys", "targets", "projects")
        )
        if not len(self._keys) == len(self._targets) == len(self._projects):
            raise ValueError("the arrays of the known misspellings differ in length")

    def of(self, word: str) -> Iterator[tuple[int, int]]:
        """The number of each target, and its projects or `LISTED`."""
        at = bisect_left(self._keys, key := key_of(word))
        while at < len(self._keys) and self._keys[at] == key:
            yield self._targets[at], self._projects[at]
            at += 1
