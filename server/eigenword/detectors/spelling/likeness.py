"""How alike two words look and sound."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from eigenword.arrays import Ints

_BUCKETS = 1 << 16


class Sounds:
    """Grapheme-to-phoneme rules: patterns that are rewritten in turn, so that words said alike come out alike."""

    def __init__(self, rules: Iterable[Sequence[str]]) -> None:
        try:
            self._rules = [(re.compile(pattern, re.MULTILINE), sound) for pattern, sound in rules]
        except re.error as error:
            raise ValueError(f"the sound rule {error.pattern!r} is wrong: {error}") from error

    def of(self, words: str) -> str:
        """The phonemes of a word, or of many that stand one to a line, as one character each."""
        for pattern, sound in self._rules:
            words = pattern.sub(sound, words)
        return words


class TrigramIndex:
    """An inverted index of hashed trigrams, in CSR form: finds the strings that share most with a given one."""

    def __init__(self, strings: Sequence[str]) -> None:
        self._sizes = np.fromiter(map(len, strings), np.int32, len(strings))
        codes = _trigram_codes("\n".join(strings))
        order = np.argsort(codes, kind="stable")
        self._owners = np.repeat(np.arange(len(strings), dtype=np.int32), self._sizes + 1)[order]  # [trigrams]
        self._first = np.searchsorted(codes[order], np.arange(_BUCKETS + 1))  # [buckets + 1]

    def nearest(self, string: str, most: int) -> list[int]:
        codes = set(_trigram_codes(string).tolist())
        postings = [self._owners[self._first[code] : self._first[code + 1]] for code in codes]
        owners, shared = np.unique(np.concatenate(postings), return_counts=True)
        dice = shared / (self._sizes[owners] + len(string))
        nearest: list[int] = owners[np.argsort(-dice, kind="stable")[:most]].tolist()
        return nearest


def _trigram_codes(lines: str) -> Ints:
    letters = np.frombuffer(f"\n{lines}\n".encode("utf-32-le", "replace"), "<u4")
    codes: Ints = letters[:-2] * 1681 + letters[1:-1] * 41 + letters[2:]  # three digits in base 41
    return codes.astype(np.uint16)


def trigrams(word: str) -> set[str]:
    padded = f" {word} "
    return {padded[start : start + 3] for start in range(len(word))}


def overlap(ones: set[str], others: set[str]) -> float:
    """Dice's coefficient."""
    return 2 * len(ones & others) / (len(ones) + len(others) or 1)


def edits(word: str, alphabet: str) -> set[str]:
    """Every string that is one letter added, dropped, changed or swapped away."""
    halves = [(word[:cut], word[cut:]) for cut in range(len(word) + 1)]
    found = {start + letter + end for start, rest in halves for end in (rest, rest[1:]) for letter in alphabet}
    found.update(start + rest[1:] for start, rest in halves)
    found.update(start + rest[1] + rest[0] + rest[2:] for start, rest in halves[:-2])
    return found - {word}


def distance(one: str, other: str) -> int:
    """Edits between two words, a swap of neighbours counting as one: the optimal string alignment distance."""
    while one and other and one[0] == other[0]:
        one, other = one[1:], other[1:]
    while one and other and one[-1] == other[-1]:
        one, other = one[:-1], other[:-1]
    earlier, last = [0], list(range(len(other) + 1))
    for i, letter in enumerate(one):
        row = [i + 1]
        for j, rival in enumerate(other):
            least = min(last[j + 1] + 1, row[j] + 1, last[j] + (letter != rival))
            if i and j and letter == other[j - 1] and rival == one[i - 1]:
                least = min(least, earlier[j - 1] + 1)
            row.append(least)
        earlier, last = last, row
    return last[-1]
