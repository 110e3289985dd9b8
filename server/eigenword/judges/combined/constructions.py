"""Constructions in which grammar leaves one choice, but which text holds too seldom for any judge to be sure of that.

Each only lowers the gates and adds the recipe's leaning. The judges must still prefer the replacement.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import groupby
from operator import itemgetter

import numpy as np

from eigenword.arrays import Bools
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.slips import Slip
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.languages.base import Language
from eigenword.text.shapes import Shape
from eigenword.text.stream import BOUNDARY, Stream
from eigenword.text.tokens import is_word

NAMES = (
    "is_past_for_participle",
    "is_one_of_two_determiners",
    "is_one_of_two_modals",
    "is_verb_for_gerund",
    "is_after_partitive",
    "is_preposition_after_transitive",
    "is_article_before_definite",
    "is_after_label",
)
LEEWAY = 3.0
_PARTITIVE_REACH = 5
"""In "one of the two front wheels are", the last word is so many tokens from "of"."""


def constructions(loaded: LoadedPack, stream: Stream, candidates: Candidates) -> dict[str, Bools]:
    language, words, start = loaded.language, loaded.cohorts.vocabulary.words, candidates.start
    found = dict(zip(NAMES, np.zeros((len(NAMES), len(candidates)), np.bool_), strict=True))
    extra = np.flatnonzero(candidates.slip == Slip.EXTRA)
    for name, kind in (("is_one_of_two_determiners", language.determiners), ("is_one_of_two_modals", language.modals)):
        is_of_kind, at = stream.is_among(kind), start[extra]
        found[name][extra] = is_of_kind[at] & (is_of_kind[at - 1] | is_of_kind[at + 1])

    def starting_at(positions: Iterable[int]) -> Iterator[tuple[int, str, str]]:
        """The row, the word typed and the word meant of each candidate there."""
        for position in positions:
            for row in range(*np.searchsorted(start, (position, position + 1))):
                yield row, words[candidates.typed[row]], words[candidates.meant[row]]

    verb_forms = np.flatnonzero(candidates.slip == Slip.VERB_FORM)
    for row in verb_forms[stream.is_among(language.before_participles)[start[verb_forms] - 1]]:
        typed, meant = words[candidates.typed[row]], words[candidates.meant[row]]
        found["is_past_for_participle"][row] = language.participles.get(typed) == meant
    for row, typed, meant in starting_at(_after(stream, language.before_gerunds)):
        found["is_verb_for_gerund"][row] = language.is_gerund_of(meant, typed)
    for row, typed, _ in starting_at(_after(stream, language.transitive_prepositions)):
        is_preposition = typed in language.prepositions
        found["is_preposition_after_transitive"][row] = is_preposition and candidates.slip[row] == Slip.EXTRA
    for after in _after(stream, language.definite_words):
        if stream.forms[stream.tokens[after - 2]] in language.prepositions:
            for row, _, meant in starting_at([after - 1]):
                is_missing = candidates.slip[row] == Slip.MISSING
                found["is_article_before_definite"][row] = is_missing and meant == language.definite_article
    for first in _after(stream, language.partitives):
        for row, typed, meant in starting_at(_rest_of_phrase(stream, first, language)):
            is_number = candidates.slip[row] == Slip.NUMBER
            found["is_after_partitive"][row] = is_number and language.is_verb_for_one(meant, typed)
    for row, typed, meant in starting_at(_after_labels(stream, language)):
        found["is_after_label"][row] = candidates.slip[row] == Slip.NUMBER and language.is_verb_for_one(meant, typed)
    return found


def _after_labels(stream: Stream, language: Language) -> Iterator[int]:
    """The position after "Section 3" at the start of a sentence."""
    for at in _after(stream, language.labels):
        if stream.tokens[at - 2] == BOUNDARY and stream.shapes[stream.tokens[at]] in (Shape.NUMBER, Shape.OPAQUE):
            yield at + 1


def _after(stream: Stream, phrases: frozenset[str]) -> Iterator[int]:
    """The position after each use of one of the phrases."""
    by_first = _by_first_word(phrases)
    for at in np.flatnonzero(stream.is_among(by_first)).tolist():
        for phrase in by_first[stream.forms[stream.tokens[at]]]:
            if [stream.forms[token] for token in stream.tokens[at : at + len(phrase)].tolist()] == phrase:
                yield at + len(phrase)


@cache
def _by_first_word(phrases: frozenset[str]) -> dict[str, list[list[str]]]:
    split = [phrase.split(" ") for phrase in sorted(phrases)]
    return {first: list(group) for first, group in groupby(split, itemgetter(0))}


def _rest_of_phrase(stream: Stream, first: int, language: Language) -> range:
    """The places after a determiner at `first`, up to the first word that is no noun or adjective."""
    last = first
    while last < min(first + _PARTITIVE_REACH, len(stream.tokens) - 1):
        form = stream.forms[stream.tokens[last]]
        if not is_word(form) or (last > first and form in language.function_words):
            break
        last += 1
    return range(first + 1, last + 1)
