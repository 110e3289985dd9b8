"""Texts whose errors are known: marked by someone, or shown by a proofread copy."""

import json
import lzma
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from eigenword.errors import EigenwordError
from eigenword.markup import parse, syntax_for
from eigenword.text.tokens import TOKEN, fold, sentence_spans
from eigenword.workspace.files import read_document

_CHARACTERS_OF_A_CASE = 1 << 21
_LONGEST_EXACT_DIFF = 2000


class Mark(NamedTuple):
    """A span that is wrong, and each text that would mend it. The span is empty where something is missing."""

    start: int
    end: int
    fixes: tuple[str, ...]


@dataclass(frozen=True)
class Case:
    text: str
    syntax: str
    marks: Sequence[Mark] = ()
    tells_false_alarms: bool = True
    """Not so of a text with errors put in: its false alarms are counted on the text as it was."""


class Token(NamedTuple):
    written: str
    start: int
    end: int


def sentences_of(text: str, syntax: str) -> list[list[Token]]:
    """The prose of a document, each token with its place in the source."""
    sentences = (
        [Token(match[0], *passage.source_span(*match.span())) for match in TOKEN.finditer(passage.text, *span)]
        for passage in parse(text, syntax)
        for span in sentence_spans(passage.text)
    )
    return [sentence for sentence in sentences if sentence]


def is_marked(file: Path) -> bool:
    return file.name.lower().endswith((".jsonl", ".jsonl.xz"))


def marked_cases(file: Path) -> Iterator[Case]:
    """Each row of the file becomes a paragraph."""
    texts: list[str] = []
    marks: list[Mark] = []
    offset = 0
    for text, row_marks in _rows(file):
        marks += (Mark(offset + start, offset + end, fixes) for start, end, fixes in row_marks)
        texts.append(text)
        offset += len(text) + 2
        if offset > _CHARACTERS_OF_A_CASE:
            yield Case("\n\n".join(texts), "text", marks)
            texts, marks, offset = [], [], 0
    yield Case("\n\n".join(texts), "text", marks)


def _rows(file: Path) -> Iterator[tuple[str, list[Mark]]]:
    try:
        data = lzma.decompress(file.read_bytes()) if file.suffix.lower() == ".xz" else file.read_bytes()
    except OSError as error:
        raise EigenwordError(f"{file}: {error.strerror}") from error
    except lzma.LZMAError as error:
        raise EigenwordError(f"{file}: not an xz file, or a truncated one") from error
    for number, line in enumerate(data.splitlines(), 1):
        try:
            if line.strip():
                yield _row(json.loads(line))
        except (json.JSONDecodeError, UnicodeError, RecursionError) as error:
            raise EigenwordError(f"{file}:{number}: not JSON") from error
        except ValueError as error:
            raise EigenwordError(f"{file}:{number}: {error}") from error


def _row(row: Any) -> tuple[str, list[Mark]]:
    if not (isinstance(row, dict) and isinstance(row.get("text"), str) and isinstance(row.get("edits"), list)):
        raise ValueError('a row needs a "text" and a list of "edits"')
    fixes: dict[tuple[int, int], tuple[str, ...]] = {}
    for edit in row["edits"]:
        start, end, fix = (edit.get(key) if isinstance(edit, dict) else None for key in ("start", "end", "fix"))
        if not (isinstance(start, int) and isinstance(end, int) and 0 <= start <= end <= len(row["text"])):
            raise ValueError('an edit needs a "start" and an "end" within its text')
        fix = [fix] if isinstance(fix, str) else fix
        if not (isinstance(fix, list) and fix and all(isinstance(each, str) for each in fix)):
            raise ValueError('an edit needs a "fix": a list of the texts that would mend it')
        # Two people who mark one span have found one error.
        fixes[start, end] = (*fixes.get((start, end), ()), *fix)
    return row["text"], [Mark(*span, each) for span, each in sorted(fixes.items())]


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
