"""The subject of each finite verb, from the Universal Dependencies of a treebank."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from eigenword.errors import EigenwordError
from eigenword.training.data.conllu import ConlluRow, ConlluSentence, read_conllu


class ParsedSentence(NamedTuple):
    tokens: list[str]
    subjects: dict[int, int]
    """From the index of a verb to that of its subject."""


def read_dependencies(file: Path) -> list[ParsedSentence]:
    try:
        return list(map(_parsed, read_conllu(file)))
    except KeyError as error:
        raise EigenwordError(f"{file}: a word has the head {error}, which is not in its sentence") from error


def _parsed(sentence: ConlluSentence) -> ParsedSentence:
    words = {word.id: word for word in sentence.words}
    index = {word.id: number for number, token in enumerate(sentence.tokens) for word in token.words}
    subjects = {
        index[word.id]: index[subject]
        for word in words.values()
        if "VerbForm=Fin" in word.feats and "Mood=Ind" in word.feats and (subject := _subject(word, words))
    }
    return ParsedSentence([token.form for token in sentence.tokens], subjects)


def _subject(verb: ConlluRow, words: Mapping[str, ConlluRow]) -> str | None:
    """An auxiliary has its head's subject, a conjunct the first one's, and "which" stands for its antecedent."""
    clause = words.get(verb.head, verb) if verb.deprel.startswith(("aux", "cop")) else verb
    for _ in words:  # a bound, in case the heads run in a circle
        for word in words.values():
            if word.head == clause.id and word.deprel.startswith(("nsubj", "csubj")):
                is_relative = "PronType=Rel" in word.feats and clause.deprel == "acl:relcl"
                return clause.head if is_relative else word.id
        if clause.deprel != "conj":
            break
        clause = words[clause.head]
    return None
