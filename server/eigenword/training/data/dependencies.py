"""The subject of each finite verb, from the Universal Dependencies of a treebank."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from eigenword.errors import EigenwordError
from eigenword.training.data.treebank import read_blocks, written_tokens

_FEATURES, _HEAD, _RELATION = 5, 6, 7
_Words = Mapping[str, Sequence[str]]


class ParsedSentence(NamedTuple):
    tokens: list[str]
    subjects: dict[int, int]
    """From the index of a verb to that of its subject."""


def read_dependencies(file: Path) -> list[ParsedSentence]:
    try:
        return [sentence for block in read_blocks(file) if (sentence := _parsed(block)).tokens]
    except (ValueError, LookupError) as error:
        raise EigenwordError(f"{file}: not a treebank in CoNLL-U") from error


def _parsed(block: str) -> ParsedSentence:
    tokens = list(written_tokens(block))
    words = {row[0]: row for _, rows in tokens for row in rows}
    index = {row[0]: number for number, (_, rows) in enumerate(tokens) for row in rows}
    subjects = {
        index[number]: index[subject]
        for number, row in words.items()
        if "VerbForm=Fin" in row[_FEATURES] and "Mood=Ind" in row[_FEATURES] and (subject := _subject(row, words))
    }
    return ParsedSentence([token for token, _ in tokens], subjects)


def _subject(verb: Sequence[str], words: _Words) -> str | None:
    """An auxiliary has its head's subject, a conjunct the first one's, and "which" stands for its antecedent."""
    clause = words.get(verb[_HEAD], verb) if verb[_RELATION].startswith(("aux", "cop")) else verb
    for _ in words:  # a bound, in case the heads run in a circle
        for number, row in words.items():
            if row[_HEAD] == clause[0] and row[_RELATION].startswith(("nsubj", "csubj")):
                is_relative = "PronType=Rel" in row[_FEATURES] and clause[_RELATION] == "acl:relcl"
                return clause[_HEAD] if is_relative else number
        if clause[_RELATION] != "conj":
            break
        clause = words[clause[_HEAD]]
    return None
