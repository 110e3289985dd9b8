"""Candidates that are never reported, whatever the judges would say."""

import numpy as np

from eigenword.arrays import Bools, Ints
from eigenword.confusions.cohorts import Candidates, Cohorts
from eigenword.confusions.slips import Slip
from eigenword.languages.base import Language, Onset
from eigenword.text.shapes import Shape
from eigenword.text.stream import MARKS, Stream

_QUOTES = frozenset("\"'`*_")
_GLUE = frozenset("-/\\=")
_FUNCTION_WORDS = 600
_SHOUTED_WORDS = 5
_OPENERS = frozenset((*MARKS, *"\"'(:.?!—*•>"))


def eligible_candidates(stream: Stream, cohorts: Cohorts, language: Language) -> Candidates:
    """Leaves out names, words that are quoted as words, parts of compounds, and articles that fit their sound."""

    def is_among(forms: frozenset[str]) -> Bools:
        return np.array([form in forms for form in stream.forms])[stream.tokens]

    shapes = stream.shapes[stream.tokens]
    opens = np.roll(is_among(_OPENERS), 1)
    is_name = np.roll(shapes, -1) == Shape.CAPITALISED
    is_name &= ~is_among(frozenset(cohorts.vocabulary.words[:_FUNCTION_WORDS]))
    is_plain = (shapes == Shape.LOWER) | ((shapes == Shape.CAPITALISED) & opens & ~is_name)
    is_plain |= (shapes == Shape.CAPITALS) & _is_shouted(stream, shapes)
    glue, quote = is_among(_GLUE), is_among(_QUOTES)
    closes = np.roll(quote, -1) | (np.roll(is_among(frozenset(",.")), -1) & np.roll(quote, -2))
    is_plain &= ~(np.roll(quote, 1) & closes) & ~np.roll(is_among(language.mentions), 1)
    is_plain &= ~np.roll(glue, 1) & ~np.roll(glue, -1)

    words = cohorts.vocabulary.encode(stream.forms)[stream.tokens]
    candidates = cohorts.candidates(words, is_plain)
    keep = (candidates.slip != Slip.DOUBLED) | (is_plain[candidates.start - 1] & ~_is_one_of_three(candidates, words))
    for row in np.flatnonzero(candidates.slip == Slip.ARTICLE).tolist():
        wanted = language.articles.get(cohorts.vocabulary.words[candidates.meant[row]])
        keep[row] = _onset_after(stream, int(candidates.start[row]), quote, language) == wanted
    return candidates[keep]


def _is_shouted(stream: Stream, shapes: Ints) -> Bools:
    """In a sentence that is all in capitals, capitals mark no name."""
    capitals, lower = (np.diff(np.cumsum(shapes == s)[stream.boundaries]) for s in (Shape.CAPITALS, Shape.LOWER))
    return np.append(False, np.repeat((capitals >= _SHOUTED_WORDS) & (lower == 0), np.diff(stream.boundaries)))


def _is_one_of_three(candidates: Candidates, words: Ints) -> Bools:
    """A word that is said three times is said on purpose."""
    is_third: Bools = (words[candidates.end] == candidates.typed) | (words[candidates.start - 2] == candidates.typed)
    return is_third


def _onset_after(stream: Stream, position: int, quote: Bools, language: Language) -> Onset:
    tokens: Ints = stream.tokens
    following = position + 1
    while quote[following] or stream.types[tokens[following]] in ("(", "["):
        following += 1
    return language.onset(stream.types[tokens[following]])
