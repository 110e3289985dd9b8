"""Eigenunits: the small alphabet in which a differential grammar sees the surroundings of a word.

A frequent word or punctuation mark stands for itself. Any other token is a number, a symbol, a name or a piece of
code, or else falls in the class of its affix; all but symbols are split by a vowel or consonant start.
"""

from collections.abc import Callable, Sequence

import numpy as np

from eigenword.arrays import Ints
from eigenword.text.shapes import Shape, shape_of
from eigenword.text.stream import MARKS

_ONSETS = ("", "vowel", "consonant")
_KINDS = ("…", " name", " number", " identifier")
_KIND_OF_SHAPE = {Shape.CAPITALISED: 1, Shape.CAPITALS: 1, Shape.MIXED_CASE: 1, Shape.NUMBER: 2, Shape.IDENTIFIER: 3}
_PLAIN_UNITS = (*MARKS, "<symbol>", "<code>")
_UNIT_OF_SHAPE = {Shape.SYMBOL: 2, Shape.OPAQUE: 3}
_LEAST_STEM = 2


class Eigenunits:
    """`words` are folded, the most frequent first. An affix is written `-ing` or `un-`.

    `onset` gives 1 for a token that starts with a vowel sound, 2 for a consonant and 0 if that is unclear.
    """

    def __init__(self, words: Sequence[str], affixes: Sequence[str], onset: Callable[[str], int]) -> None:
        self.words, self.affixes, self._onset = words, affixes, onset
        kinds = (*_KINDS, *(f"…{affix[1:]}" if affix[0] == "-" else f" {affix[:-1]}…" for affix in affixes))
        self.names = [*_PLAIN_UNITS, *(f"<{(start + kind).strip()}>" for kind in kinds for start in _ONSETS), *words]
        self._first_word = len(self.names) - len(words)
        self._of_word = dict(zip(words, range(self._first_word, len(self.names)), strict=True))
        self._of_affix = {affix: kind for kind, affix in enumerate(affixes, len(_KINDS))}
        self._lengths = sorted({len(affix) - 1 for affix in affixes}, reverse=True)

    def encode(self, tokens: Sequence[str], forms: Sequence[str], sizes: Sequence[int]) -> Ints:
        """The unit of each token, in one row for each size of eigenset: only so many words stand for themselves."""
        own = np.array([self._of_word.get(form, len(self.names)) for form in forms], np.int32)
        classes = np.zeros(len(own), np.int32)
        classed = np.flatnonzero(own >= self._first_word + min(*sizes, len(self.words)))
        classes[classed] = [self._class_of(tokens[index], forms[index]) for index in classed.tolist()]
        limits = self._first_word + np.minimum(sizes, len(self.words))
        return np.where(own < limits[:, None], own, classes).astype(np.uint16)

    def _class_of(self, token: str, form: str) -> int:
        if token in MARKS:
            return MARKS.index(token)
        shape = shape_of(token, form) if form else Shape.SYMBOL
        if shape in _UNIT_OF_SHAPE:
            return _UNIT_OF_SHAPE[shape]
        kind = _KIND_OF_SHAPE.get(shape) or self._kind_of_affix(form)
        return len(_PLAIN_UNITS) + kind * len(_ONSETS) + self._onset(token)

    def _kind_of_affix(self, form: str) -> int:
        """The longest suffix, or failing that the longest prefix, that leaves a stem."""
        lengths = [length for length in self._lengths if length <= len(form) - _LEAST_STEM]
        for length in lengths:
            if kind := self._of_affix.get("-" + form[-length:]):
                return kind
        return next(filter(None, (self._of_affix.get(form[:length] + "-") for length in lengths)), 0)
