"""Real writers' errors, as the tokens that each edit changes."""

import re
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from eigenword.text.tokens import TOKEN, fold
from eigenword.training.data.marked import MarkedText, read_marked, splice


class Mistake(NamedTuple):
    """Folded tokens from `start` on, and what they were mended to. Several tokens are joined by spaces."""

    start: int
    typed: str
    meant: str


@dataclass(frozen=True)
class MarkedSentence:
    text: str
    mended: str
    tokens: list[str]
    mistakes: list[Mistake]
    origin: str
    """Sentences of one origin, such as a commit, are no independent evidence of how common a slip is."""
    repository: str

    def is_held_out(self, share: float) -> bool:
        """A repository is held out whole, since its writers, its subject and its habits are in every sentence."""
        return zlib.crc32((self.repository or self.text).encode("utf-8", "replace")) < share * 2**32


def read_error_corpus(file: Path, token: re.Pattern[str] = TOKEN) -> list[MarkedSentence]:
    sentences = []
    for number, marked in enumerate(read_marked(file)):
        tokens = token.findall(marked.text)
        mistakes = list(_mistakes(marked, tokens, token))
        origin = marked.commit or f"{file.name}:{number}"
        sentences.append(MarkedSentence(marked.text, marked.mended, tokens, mistakes, origin, marked.repo))
    return sentences


def _mistakes(marked: MarkedText, tokens: list[str], token: re.Pattern[str]) -> Iterator[Mistake]:
    forms = [fold(each) for each in tokens]
    for mark in marked.marks:
        changed = splice(marked.text, mark.start, mark.end, mark.fixes[0])
        typed, meant, start = forms, [fold(each) for each in token.findall(changed)], 0
        while start < min(len(typed), len(meant)) and typed[start] == meant[start]:
            start += 1
        typed, meant = typed[start:], meant[start:]
        while typed and meant and typed[-1] == meant[-1]:
            typed.pop()
            meant.pop()
        if typed or meant:
            yield Mistake(start, " ".join(typed), " ".join(meant))
