"""A copy of clean text with errors put in."""

from collections.abc import Sequence
from itertools import permutations

import numpy as np

from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import NOTHING, Vocabulary
from eigenword.evaluation.cases import Case, Token, sentences_of
from eigenword.text.stream import Stream
from eigenword.training.data.injection import draw_slips, mistyped, possible_slips
from eigenword.training.data.marked import Mark

TOKENS_TO_AN_ERROR = 100


def cohorts_of_sets(sets: Sequence[Sequence[str]]) -> Cohorts:
    """Any word of a set is as likely to be typed for another."""
    vocabulary = Vocabulary.of((word, 1) for word in sorted({word for words in sets for word in words}))
    return Cohorts.of(vocabulary, {pair: (Slip.LISTED, 0.0) for words in sets for pair in permutations(words, 2)})


def spoilt(clean: Case, cohorts: Cohorts, random: np.random.Generator) -> Case:
    """Slips are drawn by their priors, and a sentence gets one at most."""
    sentences = sentences_of(clean.text, clean.syntax)
    stream = Stream.of([token.written for token in sentence] for sentence in sentences)
    boundary = Token("", 0, 0)
    tokens = [token for sentence in sentences for token in (boundary, *sentence)]
    slips = possible_slips(cohorts, stream)
    slips = slips[draw_slips(stream, slips, slips.prior, 1 + len(tokens) // TOKENS_TO_AN_ERROR, random)]
    written: list[str] = []
    marks, done, shift = [], 0, 0
    for row, typed in enumerate(mistyped(stream, slips, cohorts.vocabulary.words)):
        span = tokens[slips.start[row] : slips.end[row]]
        start, end, wrong = span[0].start, span[-1].end, " ".join(typed)
        right = clean.text[start:end]
        # Markup inside a word, or between two, would be lost.
        if start >= done and right.split() == [token.written for token in span]:
            written += clean.text[done:start], wrong
            first = len(typed[0]) if slips.meant[row] == NOTHING else 0
            marks.append(Mark(start + shift + first, start + shift + len(wrong), ("" if first else right,)))
            done, shift = end, shift + len(wrong) - len(right)
    return Case("".join([*written, clean.text[done:]]), clean.syntax, marks, "spoilt")
