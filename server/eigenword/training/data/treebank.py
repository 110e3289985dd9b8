"""Tagged sentences from CoNLL-U files, with each contraction kept as the one token that a writer types."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from eigenword.errors import EigenwordError
from eigenword.training.data.conllu import ConlluToken, read_conllu

JOINER = "+"
_GRAMMATICAL = frozenset("ADP ADV AUX CCONJ DET PART PRON PUNCT SCONJ".split())


class TaggedToken(NamedTuple):
    token: str
    tag: str
    """The treebank's own tag, or else the universal one. A contraction's are joined, as in PRP+VBZ."""
    is_grammatical: bool


def read_treebanks(files: Iterable[Path]) -> list[list[TaggedToken]]:
    sentences = []
    for file in files:
        if not (found := read_conllu(file)):
            raise EigenwordError(f"{file}: the treebank has no sentence")
        sentences += [list(map(_tagged, sentence.tokens)) for sentence in found]
    return sentences


def _tagged(token: ConlluToken) -> TaggedToken:
    tag = JOINER.join(word.upos if word.xpos == "_" else word.xpos for word in token.words)
    return TaggedToken(token.form, tag, token.words[0].upos in _GRAMMATICAL)
