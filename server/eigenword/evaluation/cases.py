"""Texts whose errors are known: marked by someone, or shown by a proofread copy."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import chain
from pathlib import Path
from typing import Literal, NamedTuple

from eigenword.markup import parse, syntax_for
from eigenword.text.tokens import TOKEN, fold, sentence_spans
from eigenword.training.data.marked import Mark, MarkedText, read_marked
from eigenword.training.data.sources import find_sources, pieces
from eigenword.workspace.files import read_document

_CHARACTERS_OF_A_CASE = 1 << 21
_LONGEST_EXACT_DIFF = 2000

Origin = Literal["marked", "commit", "clean", "spoilt"]
"""Someone marked the errors; a commit mended this one sentence; there are none; or they were put in."""


@dataclass(frozen=True)
class Case:
    """One document for the checker."""

    text: str
    syntax: str
    marks: Sequence[Mark] = ()
    origin: Origin = "marked"

    @property
    def tells_false_alarms(self) -> bool:
        """Those of a text with errors put in are counted on the text as it was."""
        return self.origin != "spoilt"


class Token(NamedTuple):
    written: str
    start: int
    end: int


def sentences_of(text: str, syntax: str, token: re.Pattern[str] = TOKEN) -> list[list[Token]]:
    """The prose of a document, each token with its place in the source."""
    sentences = (
        [Token(match[0], *passage.source_span(*match.span())) for match in token.finditer(passage.text, *span)]
        for passage in parse(text, syntax)
        for span in sentence_spans(passage.text)
    )
    return [sentence for sentence in sentences if sentence]


def marked_cases(file: Path) -> Iterator[Case]:
    """Sentences from typo-fix commits are checked alone, so that no checker profits from their all being wrong."""
    rows = read_marked(file)
    if all(row.commit for row in rows):
        return (Case(row.text, "text", row.marks, "commit") for row in rows)
    return _as_paragraphs(rows, "marked")


def clean_cases(paths: Sequence[Path]) -> Iterator[Case]:
    """Reads whatever a corpus may be made of."""
    for source in find_sources(paths):
        lines: list[str] = []
        for piece in pieces(source):
            if piece.syntax:
                yield Case(piece.text, piece.syntax, origin="clean")
            else:
                lines += filter(str.strip, piece.text.split("\n"))
        yield from _as_paragraphs((MarkedText(line, ()) for line in lines), "clean")


def _as_paragraphs(rows: Iterable[MarkedText], origin: Origin) -> Iterator[Case]:
    texts: list[str] = []
    marks: list[Mark] = []
    offset = 0
    for row in rows:
        marks += (Mark(offset + start, offset + end, fixes) for start, end, fixes in row.marks)
        texts.append(f"{row.text}\n\n")
        offset += len(texts[-1])
        if offset > _CHARACTERS_OF_A_CASE:
            yield Case("".join(texts), "text", marks, origin)
            texts, marks, offset = [], [], 0
    if texts:
        yield Case("".join(texts), "text", marks, origin)


def proofread_case(raw: Path, proofread: Path) -> Case:
    """The errors are the differences in the prose, leaving aside layout, capitals and the style of quotes."""
    syntax = syntax_for(raw.name) or syntax_for(proofread.name) or "text"
    text = read_document(raw).text
    before, after = sentences_of(text, syntax), sentences_of(read_document(proofread).text, syntax)
    marks: list[Mark] = []
    # Whole sentences are matched first, since matching tokens takes time by the square of their number.
    for change, i, i_end, j, j_end in SequenceMatcher(None, _keys(before), _keys(after)).get_opcodes():
        edge = before[i - 1][-1].end if i else 0
        if change != "equal":
            marks += _differences([*chain(*before[i:i_end])], [*chain(*after[j:j_end])], edge)
    return Case(text, syntax, marks)


def _keys(sentences: Sequence[Sequence[Token]]) -> list[tuple[str, ...]]:
    return [tuple(fold(token.written) for token in sentence) for sentence in sentences]


def _differences(old: Sequence[Token], new: Sequence[Token], edge: int) -> Iterator[Mark]:
    before, after = _keys((old, new))
    matcher = SequenceMatcher(None, before, after, autojunk=len(new) > _LONGEST_EXACT_DIFF)
    for change, i, i_end, j, j_end in matcher.get_opcodes():
        if i_end - i == j_end - j:
            for one, other in zip(old[i:i_end], new[j:j_end], strict=True):
                if change != "equal" and fold(one.written) != fold(other.written):
                    yield Mark(one.start, one.end, (other.written,))
            continue
        fix = " ".join(["", *(token.written for token in new[j:j_end]), ""])
        gap = old[i - 1].end if i else edge
        yield Mark(old[i].start, old[i_end - 1].end, (fix,)) if i < i_end else Mark(gap, gap, (fix,))
