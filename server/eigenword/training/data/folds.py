"""Cutting a treebank into the sentences that are learnt from and those that are held out."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from eigenword.training.data.treebank import read_blocks

_WORD = re.compile(r"^\d+\t([^\t]*)", re.MULTILINE)
_TEXT = re.compile(r"^# text = (.*)", re.MULTILINE)
_STRETCH = 50
"""Sentences. Few documents are cut in two by stretches of this length, so few names and terms lie on both sides."""


def read_sentences(files: Iterable[Path]) -> list[str]:
    """Each as its lines of CoNLL-U."""
    return [block for file in files for block in read_blocks(file) if _WORD.search(block)]


def text_of(sentence: str) -> str:
    written = _TEXT.search(sentence)
    return written[1] if written else " ".join(_WORD.findall(sentence))


def split_off(sentences: Sequence[str], one_in: int, fold: int = 0) -> tuple[list[str], list[str]]:
    """The rest, and one of every so many stretches of sentences. With `one_in` 0, nothing is split off."""
    sides: tuple[list[str], list[str]] = [], []
    for number, sentence in enumerate(sentences):
        sides[bool(one_in) and number // _STRETCH % one_in == fold].append(sentence)
    return sides
