"""Putting slips into clean sentences, as often as the cohorts' priors say that writers make each."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.slips import Family, Slip, is_in_family
from eigenword.confusions.vocabulary import NOTHING
from eigenword.text.shapes import Shape
from eigenword.text.stream import BOUNDARY, Stream


def possible_slips(cohorts: Cohorts, stream: Stream) -> Candidates:
    """Each span that could be mistyped, names aside. The text has `meant` there, and would get `typed`.

    A word that could be doubled is `typed` once more after itself, and `meant` is nothing.
    """
    source = np.where(cohorts.meant == NOTHING, cohorts.typed, cohorts.meant)
    order = np.argsort(source, kind="stable")
    order = order[~is_in_family(cohorts.slip[order], Family.GAP)]  # made-up ones are far plainer than writers' own
    first = np.searchsorted(source[order], np.arange(len(cohorts.vocabulary) + 1))
    backwards = replace(
        cohorts, first=first, meant=cohorts.typed[order], slip=cohorts.slip[order], prior=cohorts.prior[order]
    )
    words = cohorts.vocabulary.encode(stream.forms)[stream.tokens]
    shapes, opens = stream.shapes[stream.tokens], np.roll(stream.tokens == BOUNDARY, 1)
    found = backwards.candidates(words, (shapes == Shape.LOWER) | ((shapes == Shape.CAPITALISED) & opens))
    return replace(found, typed=found.meant, meant=np.where(found.slip == Slip.DOUBLED, NOTHING, found.typed))


def draw_slips(stream: Stream, slips: Candidates, log_rates: Floats, most: int, random: np.random.Generator) -> Ints:
    """Indexes of up to `most` of the slips, drawn by their rates, and no two in one sentence."""
    waits = random.standard_exponential(len(slips), np.float32) * np.exp(-log_rates)
    drawn = np.argpartition(waits, most)[:most] if most < len(slips) else np.arange(len(slips))
    drawn = drawn[np.argsort(waits[drawn])]
    return drawn[np.unique(np.searchsorted(stream.boundaries, slips.start[drawn]), return_index=True)[1]]


def mistyped(stream: Stream, slips: Candidates, words: Sequence[str]) -> Iterator[list[str]]:
    """The tokens that take the place of each slip's span, with its capital."""
    for start, typed, meant in zip(slips.start.tolist(), slips.typed.tolist(), slips.meant.tolist(), strict=True):
        first, *rest = words[typed].split(" ") * (2 if meant == NOTHING else 1)
        yield [first.capitalize() if stream.types[stream.tokens[start]][0].isupper() else first, *rest]


def with_slips(stream: Stream, slips: Candidates, words: Sequence[str]) -> tuple[Stream, Candidates]:
    """A copy of its sentence for each slip, with the slip made, and the candidates that would mend them."""
    sentences, places = [], []
    for start, end, typed in zip(slips.start, slips.end, mistyped(stream, slips, words), strict=True):
        first, last = stream.sentence_around(start)
        sentences.append([*stream.written(first, start), *typed, *stream.written(end, last)])
        places.append((start - first, len(typed)))
    spoilt = Stream.of(sentences)
    offset, width = np.array(places, np.int64).reshape(-1, 2).T
    is_doubled = slips.meant == NOTHING
    return spoilt, replace(slips, start=spoilt.boundaries[:-1] + 1 + offset + is_doubled, width=width - is_doubled)
