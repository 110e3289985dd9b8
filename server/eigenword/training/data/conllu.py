"""Reading CoNLL-U, the format of Universal Dependencies: https://universaldependencies.org/format.html"""

import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from eigenword.errors import EigenwordError
from eigenword.training.data.lines import Line, LineError, blocks, read_lines

_ID = re.compile(r"(\d{1,9})(?:-(\d{1,9})|(\.\d+))?")
_TEXT = "# text = "


class ConlluRow(NamedTuple):
    """The ten columns, as written. An empty one is `_`."""

    id: str
    form: str
    lemma: str
    upos: str
    xpos: str
    feats: str
    head: str
    deprel: str
    deps: str
    misc: str

    @property
    def notes(self) -> dict[str, str]:
        """`misc`, by name."""
        return {name: value for name, _, value in (each.partition("=") for each in self.misc.split("|"))}


class ConlluToken(NamedTuple):
    """What the writer typed: one word, or a multiword token such as a contraction."""

    row: ConlluRow
    words: list[ConlluRow]

    @property
    def form(self) -> str:
        """Never blank."""
        return self.row.form.strip() or "_"


class ConlluSentence(NamedTuple):
    tokens: list[ConlluToken]
    text: str
    """From the comment `text`, or else the words with spaces between."""

    @property
    def words(self) -> list[ConlluRow]:
        return [word for token in self.tokens for word in token.words]


def read_conllu(file: Path) -> list[ConlluSentence]:
    """The file may be compressed."""
    try:
        return list(parse_conllu(read_lines(file)))
    except LineError as error:
        raise EigenwordError(f"{file}:{error.line.number}: {error}") from error


def parse_conllu(lines: Iterable[Line]) -> Iterator[ConlluSentence]:
    """Empty nodes are left out, since nobody typed them."""
    for block in blocks(lines):
        if tokens := _tokens(line for line in block if not line.text.startswith("#")):
            written = (line.text.removeprefix(_TEXT) for line in block if line.text.startswith(_TEXT))
            yield ConlluSentence(tokens, next(written, " ".join(word.form for each in tokens for word in each.words)))


def _tokens(lines: Iterable[Line]) -> list[ConlluToken]:
    tokens: list[ConlluToken] = []
    first_lines, last_word, columns = [], 0, len(ConlluRow._fields)
    for line in lines:
        cells = line.text.split("\t")
        if len(cells) != columns or not (numbered := _ID.fullmatch(cells[0])):
            raise LineError(line, f"not CoNLL-U: a word has a number and {columns} columns, separated by tabs")
        row, (number, end_of_range, is_empty_node) = ConlluRow(*cells), numbered.groups()
        if is_empty_node:
            continue
        if int(number) > last_word or not tokens:
            tokens.append(ConlluToken(row, []))
            first_lines.append(line)
            last_word = int(end_of_range or number)
        if not end_of_range:
            tokens[-1].words.append(row)
    for token, line in zip(tokens, first_lines, strict=True):
        if not token.words:
            raise LineError(line, "not CoNLL-U: the words of this multiword token are missing")
    return tokens
