"""Rules about a token that keep it from being edited, whatever the judges would say."""

import numpy as np

from eigenword.arrays import Bools, Ints, rolled
from eigenword.confusions.vocabulary import UNKNOWN
from eigenword.languages.base import Language, Onset
from eigenword.text.shapes import Shape
from eigenword.text.stream import MARKS, Stream
from eigenword.text.tokens import OPAQUE

_QUOTES = frozenset("\"'`*_")
_GLUE = frozenset("-/\\=")
_FUNCTION_WORDS = 600
_SHOUTED_WORDS = 5
_OPENERS = frozenset((*MARKS, *"\"'(:.?!—*•>"))


def plain_tokens(stream: Stream, words: Ints, language: Language) -> Bools:
    """Leaves out names, words that are quoted as words, and parts of compounds. `words` numbers each token."""
    shapes, opens = stream.shapes[stream.tokens], rolled(stream.is_among(_OPENERS), 1)
    is_name = rolled(shapes, -1) == Shape.CAPITALISED
    is_name &= (words >= _FUNCTION_WORDS) | (words == UNKNOWN)
    is_plain: Bools = (shapes == Shape.LOWER) | ((shapes == Shape.CAPITALISED) & opens & ~is_name)
    is_plain |= (shapes == Shape.CAPITALS) & _is_shouted(stream, shapes)
    glue, quote = stream.is_among(_GLUE), stream.is_among(_QUOTES)
    closes = rolled(quote, -1) | (rolled(stream.is_among(frozenset(",.")), -1) & rolled(quote, -2))
    is_plain &= ~(rolled(quote, 1) & closes) & ~rolled(stream.is_among(language.mentions), 1)
    is_plain &= ~rolled(glue, 1) & ~rolled(glue, -1)
    return is_plain


def open_gaps(stream: Stream, is_plain: Bools) -> Bools:
    """The tokens before which a word may be missing: inside a sentence, and beside a plain word or between code."""
    shapes = stream.shapes[stream.tokens]
    is_inner, is_code = (stream.tokens >= len(MARKS)) & ~stream.is_among(_GLUE), shapes == Shape.OPAQUE
    is_lower = is_plain & (shapes == Shape.LOWER)
    beside = is_lower | rolled(is_lower, 1) | (is_code & rolled(is_code, 1))
    is_open: Bools = is_inner & rolled(is_inner, 1) & beside
    return is_open


def can_anchor(form: str) -> bool:
    """Whether the underline of an insertion or a deletion may take in this neighbour."""
    return form not in MARKS and (form[-1].isalnum() or form[0] == OPAQUE)


def onset_after(stream: Stream, position: int, language: Language) -> Onset:
    """The first sound after a token, past any quotes and brackets."""
    following = position + 1
    while (form := stream.forms[stream.tokens[following]]) in _QUOTES or form in ("(", "["):
        following += 1
    return language.onset(stream.types[stream.tokens[following]])


def _is_shouted(stream: Stream, shapes: Ints) -> Bools:
    """In a sentence that is all in capitals, capitals mark no name."""
    capitals, lower = (np.diff(np.cumsum(shapes == s)[stream.boundaries]) for s in (Shape.CAPITALS, Shape.LOWER))
    return np.append(False, np.repeat((capitals >= _SHOUTED_WORDS) & (lower == 0), np.diff(stream.boundaries)))
