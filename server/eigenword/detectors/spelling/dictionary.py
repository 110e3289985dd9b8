"""A full-form dictionary, stored as stems and inflection classes."""

from __future__ import annotations

import zlib
from collections.abc import Container, Iterable, Sequence
from functools import cached_property, lru_cache
from os.path import commonprefix
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Array
from eigenword.pack import Part, pack_strings
from eigenword.text.morphology import Inflected

VERSION = 2
"""Version 1 did not say which entries were inferred."""
_STEPS = 8
"""A count is stored in one byte, as so many steps to each factor of e."""
_COUNTS: list[float] = (np.expm1(np.arange(256) / _STEPS) / 4).tolist()
_CACHED_WORDS = 1 << 14


class Form(NamedTuple):
    word: str
    tag: str
    uses: float
    """How often the corpus has the word with this tag and this entry, as far as training could tell."""
    entry: int


class Dictionary:
    """Entry `e` is `stems[e]` with each of the endings of its class. All words are folded."""

    def __init__(self, part: Part) -> None:
        self.part = part
        self.stems = self.strings("stems")
        self._classes = [[_ending_and_tag(each) for each in row.split("\t")] for row in self.strings("classes")]
        self._class_of = memoryview(part.arrays["class_of"].astype(np.int32).data)
        sizes = np.array([len(endings) for endings in self._classes])[part.arrays["class_of"]]
        self._first = memoryview(np.concatenate(([0], np.cumsum(sizes))).data)
        self._uses = inflate(part.arrays["uses"])
        self._is_inferred = inflate(part.arrays["inferred"]) if part.version > 1 else bytes(len(sizes))
        if len(self._uses) != self._first[-1] or not len(self.stems) == len(sizes) == len(self._is_inferred):
            raise ValueError("the dictionary's arrays differ in length")
        # Stems are sorted, so the entries that share one follow its first.
        self._entry_of = dict(zip(reversed(self.stems), range(len(self.stems) - 1, -1, -1), strict=True))
        self._endings = {ending for endings in self._classes for ending, _ in endings}
        self._longest_ending = max(map(len, self._endings))
        self.readings = lru_cache(_CACHED_WORDS)(self.look_up)

    def strings(self, name: str) -> list[str]:
        """A list of strings that was stored beside the dictionary with `deflate_strings`."""
        return inflate(self.part.arrays[name]).decode().split("\n")[:-1]

    def look_up(self, word: str) -> tuple[Form, ...]:
        """Every reading of a word. `readings` does the same, and remembers."""
        found = []
        for cut in range(max(0, len(word) - self._longest_ending), len(word) + 1):
            if (ending := word[cut:]) in self._endings and (
                entry := self._entry_of.get(stem := word[:cut])
            ) is not None:
                while entry < len(self.stems) and self.stems[entry] == stem:
                    for place, (other, tag) in enumerate(self._classes[self._class_of[entry]], self._first[entry]):
                        if other == ending:
                            found.append(Form(word, tag, _COUNTS[self._uses[place]], entry))
                    entry += 1
        return tuple(found)

    def __contains__(self, word: str) -> bool:
        return bool(self.readings(word))

    def vouches_for(self, word: str) -> bool:
        """Whether a word may be offered: a list or the corpus has it. A form that was only inferred may be no word."""
        return any(form.uses or not self._is_inferred[form.entry] for form in self.readings(word))

    def uses(self, word: str) -> float:
        return sum(form.uses for form in self.readings(word))

    def forms(self, entry: int) -> list[Form]:
        stem, endings = self.stems[entry], self._classes[self._class_of[entry]]
        return [
            Form(stem + ending, tag, _COUNTS[self._uses[place]], entry)
            for place, (ending, tag) in enumerate(endings, self._first[entry])
        ]

    def words(self, entry: int) -> list[str]:
        return [self.stems[entry] + ending for ending, _ in self._classes[self._class_of[entry]]]

    def lemma(self, entry: int) -> str:
        return self.stems[entry] + self._classes[self._class_of[entry]][0][0]

    @cached_property
    def attested(self) -> frozenset[str]:
        """The words that the corpus has: few enough to hold in full, and the likeliest to have been meant."""
        places = np.flatnonzero(np.frombuffer(self._uses, np.uint8))
        first = np.asarray(self._first)
        entries = np.searchsorted(first, places, side="right") - 1
        stems, classes, class_of = self.stems, self._classes, self._class_of
        pairs = zip(entries.tolist(), (places - first[entries]).tolist(), strict=True)
        return frozenset(stems[entry] + classes[class_of[entry]][column][0] for entry, column in pairs)


def dictionary_arrays(
    entries: Sequence[Inflected], uses: Sequence[Sequence[float]], inferred: Container[Inflected]
) -> dict[str, Array]:
    """The stored form of words, given how often each of their forms is used."""
    stems = [commonprefix([word for word, _ in forms]) for forms in entries]  # noqa: RUF071 - these are not paths
    order = sorted(range(len(entries)), key=lambda entry: (stems[entry], *entries[entry]))
    classes: dict[str, int] = {}
    rows = ("\t".join(f"{word[len(stems[e]) :]}|{tag}" for word, tag in entries[e]) for e in order)
    class_of = np.array([classes.setdefault(row, len(classes)) for row in rows])
    steps = np.rint(_STEPS * np.log1p(4 * np.array([each for entry in order for each in uses[entry]])))
    return {
        "stems": deflate_strings(stems[entry] for entry in order),
        "classes": deflate_strings(classes),
        "class_of": class_of.astype(np.min_scalar_type(len(classes))),
        "uses": deflate(steps.clip(0, 255).astype(np.uint8)),
        "inferred": deflate(np.array([tuple(entries[entry]) in inferred for entry in order], np.uint8)),
    }


def deflate_strings(strings: Iterable[str]) -> Array:
    return deflate(pack_strings(strings))


def deflate(array: Array) -> Array:
    return np.frombuffer(zlib.compress(array.tobytes(), 9), np.uint8)


def inflate(array: Array) -> bytes:
    try:
        return zlib.decompress(array.tobytes())
    except zlib.error as error:
        raise ValueError(str(error)) from error


def _ending_and_tag(stored: str) -> tuple[str, str]:
    ending, _, tag = stored.partition("|")
    return ending, tag
