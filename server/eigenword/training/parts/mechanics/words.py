"""What the corpus shows of ordinary words: how they open sentences, and what follows their stops."""

import math
from collections.abc import Iterator

import numpy as np

from eigenword.arrays import Bools, Floats
from eigenword.detectors.mechanics.spacing import RUN_ON
from eigenword.detectors.mechanics.usage import Fact, key_of
from eigenword.text.shapes import Shape
from eigenword.text.stream import BOUNDARY
from eigenword.training.parts.mechanics.counting import Ballot, Poll, Reading

_LEAST_COUNT = 80
_LEAST_LOWER_SHARE = 0.25
_LEAST_STOPS, _PRIOR_STOPS = 3, 3
_LEAST_WITH_PRONOUN = 3
_LEAST_DOTTED_NAMES = 3
"""A rarer token of that shape may be one of the corpus's own slips."""


def word_facts(reading: Reading, least_sources: int) -> Iterator[tuple[int, float]]:
    size, word_of = len(reading.words), reading.word_of
    is_lower, is_stop = reading.shapes == Shape.LOWER, reading.is_among(".")
    of_type, sources = np.zeros(len(word_of)), np.zeros(size)
    after_pronoun, before_pronoun, stops, going_on = np.zeros((4, size))
    openings = []
    for tokens in reading.sources():
        of_type += (counts := np.bincount(tokens, minlength=len(word_of)))
        sources[word_of[(counts > 0) & is_lower]] += 1
        first = tokens[np.flatnonzero(tokens[:-1] == BOUNDARY) + 1]
        openings.append(Ballot.of(word_of[first], is_lower[first], 2))
        at = np.flatnonzero(reading.is_pronoun.take(tokens))
        np.add.at(after_pronoun, word_of[tokens[at + 1]], 1)
        np.add.at(before_pronoun, word_of[tokens[at - 1]], 1)
        at = np.flatnonzero(is_stop.take(tokens[:-2]))
        following = tokens[at + 1 + (tokens[at + 1] == BOUNDARY)]
        np.add.at(stops, word_of[tokens[at - 1]], reading.is_word[following])
        np.add.at(going_on, word_of[tokens[at - 1]], is_lower[following])
    totals, lower = np.bincount(word_of, of_type, size), np.bincount(word_of, of_type * is_lower, size)
    is_ordinary = (lower >= np.maximum(_LEAST_COUNT, _LEAST_LOWER_SHARE * totals)) & (sources >= least_sources)
    poll = Poll(openings)
    votes, opened = np.zeros((size, 2)), np.zeros(size)
    votes[poll.keys], opened[poll.keys] = poll.votes, poll.counts[:, 0]

    def logarithms(fact: Fact, is_wanted: Bools, above: Floats, below: Floats | float) -> Iterator[tuple[int, float]]:
        values = np.log(above[is_wanted] / np.broadcast_to(below, size)[is_wanted])
        for word, value in zip(np.flatnonzero(is_wanted).tolist(), values.tolist(), strict=True):
            yield key_of(fact, reading.words[word]), value

    yield from logarithms(Fact.SHARE, is_ordinary, totals, totals.sum())
    yield from logarithms(Fact.OPENING_ODDS, is_ordinary, votes[:, 0] + 0.5, votes[:, 1] + 0.5)
    yield from logarithms(Fact.OPENING_SHARE, is_ordinary, opened + 0.5, opened.sum() + 1)
    is_common = (totals >= _LEAST_COUNT) & (stops >= _LEAST_STOPS)
    yield from logarithms(Fact.GOES_ON, is_common, going_on + 0.01 * _PRIOR_STOPS, stops + _PRIOR_STOPS)
    yield from logarithms(Fact.AFTER_PRONOUN, after_pronoun >= _LEAST_WITH_PRONOUN, after_pronoun, totals)
    yield from logarithms(Fact.BEFORE_PRONOUN, before_pronoun >= _LEAST_WITH_PRONOUN, before_pronoun, totals)
    for number in np.flatnonzero((of_type >= _LEAST_DOTTED_NAMES) & (reading.shapes == Shape.IDENTIFIER)).tolist():
        if RUN_ON.fullmatch(token := reading.types[number]):
            yield key_of(Fact.DOTTED_NAME, token), math.log(of_type[number])
