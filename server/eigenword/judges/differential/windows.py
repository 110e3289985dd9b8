"""The windows through which a differential grammar looks at a word, alike for training and for checking."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Ints, mix
from eigenword.text.stream import CUT

GREATEST_DIAMETER = 10
"""As in Powers (1997)."""
_SPREAD = mix(mix(np.ones(GREATEST_DIAMETER, np.uint64), np.arange(GREATEST_DIAMETER)), np.arange(GREATEST_DIAMETER))
_MULTIPLIERS = (_SPREAD >> np.uint64(32)).astype(np.uint32) | np.uint32(1)

Surroundings = list[Ints]
"""For each eigenset, the units around some words: a row for each place, from left to right, and a column a word."""


class Window(NamedTuple):
    """So many units before and after a word, in one of the eigensets. Its content there is an environment."""

    eigenset: int
    before: int
    after: int

    @property
    def diameter(self) -> int:
        return self.before + self.after

    def units(self, surroundings: Surroundings) -> Ints:
        places = surroundings[self.eigenset]
        return places[len(places) // 2 - self.before : len(places) // 2 + self.after]

    def keys(self, units: Ints) -> Ints:
        """A 32-bit multilinear hash of each environment. Stored grammars depend on these exact bits."""
        keys: Ints = np.einsum("p,pw->w", _MULTIPLIERS[: self.diameter], units)
        return keys


def windows(diameters: Sequence[int]) -> list[Window]:
    """Every near-symmetric window up to each eigenset's diameter, narrowest first: two of each odd diameter."""
    return [
        Window(eigenset, before, diameter - before)
        for diameter in range(1, max(diameters) + 1)
        for eigenset, greatest in enumerate(diameters)
        if diameter <= greatest
        for before in dict.fromkeys(((diameter + 1) // 2, diameter // 2))
    ]


def surroundings(tokens: Ints, units: Ints, positions: Ints, diameters: Sequence[int]) -> Surroundings:
    """`units` has the unit of each type in each eigenset. The end of a sentence, or a cut, hides what lies beyond."""
    reach = (max(diameters) + 1) // 2
    offsets = np.delete(np.arange(-reach, reach + 1), reach)
    around = tokens.take(positions + offsets[:, None], mode="clip")  # [2 × reach, words]
    for side in around[reach:], around[reach - 1 :: -1]:
        for nearer, farther in pairwise(side):
            np.copyto(farther, nearer, where=nearer <= CUT)
    halves = ((diameter + 1) // 2 for diameter in diameters)
    return [of_type.take(around[reach - half : reach + half]) for of_type, half in zip(units, halves, strict=True)]
