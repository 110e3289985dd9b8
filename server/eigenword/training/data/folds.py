"""Cutting a treebank into the sentences that are learnt from and those that are held out."""

from collections.abc import Sequence
from typing import TypeVar

_Sentence = TypeVar("_Sentence")
_STRETCH = 50
"""Sentences. Few documents are cut in two by stretches of this length, so few names and terms lie on both sides."""


def split_off(sentences: Sequence[_Sentence], one_in: int, fold: int = 0) -> tuple[list[_Sentence], list[_Sentence]]:
    """The rest, and one of every so many stretches of sentences. With `one_in` 0, nothing is split off."""
    sides: tuple[list[_Sentence], list[_Sentence]] = [], []
    for number, sentence in enumerate(sentences):
        sides[bool(one_in) and number // _STRETCH % one_in == fold].append(sentence)
    return sides
