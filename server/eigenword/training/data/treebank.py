"""Tagged sentences from CoNLL-U files, with each contraction kept as the one token that a writer types."""

import lzma
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from eigenword.errors import EigenwordError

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
        try:
            found = [tokens for block in read_blocks(file) if (tokens := list(_tokens(block)))]
        except (ValueError, LookupError) as error:
            raise EigenwordError(f"{file}: not a treebank in CoNLL-U") from error
        if not found:
            raise EigenwordError(f"{file}: the treebank has no sentence")
        sentences += found
    return sentences


def read_blocks(file: Path) -> list[str]:
    """The lines of each sentence."""
    try:
        data = lzma.decompress(file.read_bytes()) if file.suffix == ".xz" else file.read_bytes()
        return data.decode("utf-8-sig").replace("\r\n", "\n").split("\n\n")
    except OSError as error:
        raise EigenwordError(f"{file}: {error.strerror}") from error
    except (lzma.LZMAError, ValueError) as error:
        raise EigenwordError(f"{file}: not a treebank in CoNLL-U") from error


def written_tokens(block: str) -> Iterator[tuple[str, list[list[str]]]]:
    """Each token, and the rows of the words that it is made of."""
    rows = [line.split("\t") for line in block.split("\n") if line and not line.startswith("#")]
    words = {int(row[0]): row for row in rows if row[0].isdecimal()}
    done = 0
    for number, token, *_ in rows:
        first, _, last = number.partition("-")
        if "." not in number and int(first) > done:
            done = int(last or first)
            yield token.strip() or "_", [words[each] for each in range(int(first), done + 1)]


def _tokens(block: str) -> Iterator[TaggedToken]:
    for token, parts in written_tokens(block):
        tag = JOINER.join(part[3] if part[4] == "_" else part[4] for part in parts)
        yield TaggedToken(token, tag, parts[0][3] in _GRAMMATICAL)
