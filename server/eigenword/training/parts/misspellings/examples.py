"""Suspects to calibrate on: real misspellings, and the corpus's own unknown words, of which most are meant."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.detectors.protocol import Sentence
from eigenword.text.tokens import in_style_of
from eigenword.training.data.corpus import Corpus
from eigenword.training.parts.misspellings.misspeller import Misspeller
from eigenword.training.parts.misspellings.sightings import Sighting
from eigenword.training.parts.misspellings.words import FEW_SOURCES, WordCounts

_MOST_OF_A_WORD = 2
"""From one source. What a document makes of its own repeated words is fitted apart."""
_MOVED_SHARE = 0.2
"""Of the real misspellings, put into the corpus's sentences too, so that no genre is taken for a sign of one."""
_RESPACED_SHARE = 0.015
"""Made up for each real misspelling, of each of two kinds that an error corpus has too few of."""
_MADE_UP_SHARE = 0.7
"""Made up from real edits for each real misspelling, since the real ones are of the words that programmers use."""
_FAMILIAR = 2e-5
"""From this share of the corpus up, a word is misspelt less often."""
_PLACES_DRAWN = 2_000_000


class SuspectExample(NamedTuple):
    sentence: Sentence
    places: tuple[int, ...]
    """The suspect is the first of these tokens that is one."""
    meant: str | None
    """None for a word of the corpus, which may be a misspelling that nobody has marked."""
    source: int | None
    """The corpus's file that the sentence is from."""
    fold: int | None
    """That of the project which corrected it."""


class Sampler:
    def __init__(self, corpus: Corpus, counts: WordCounts, weights: Floats) -> None:
        """`weights` is [sources]."""
        self._corpus, self._counts, self._weights = corpus, counts, weights / weights.max()
        self._random = np.random.default_rng(0)

    def unknown_words(self, most: int, is_doubted: Bools) -> list[SuspectExample]:
        counts, stream = self._counts, self._corpus.stream
        is_wanted = np.append(~counts.is_in_dictionary | (counts.sources <= FEW_SOURCES) | is_doubted, False)
        is_plain = np.array([token[1:].islower() or token.isupper() for token in stream.types])
        positions, sources = self._by_genre(np.flatnonzero((is_wanted[counts.of_type] & is_plain)[stream.tokens]))
        keys = counts.of_type[stream.tokens[positions]].astype(np.int64) * len(self._weights) + sources
        order = np.argsort(keys, kind="stable")
        is_early = np.ones(len(keys), bool)
        is_early[order[_MOST_OF_A_WORD:]] = keys[order[_MOST_OF_A_WORD:]] != keys[order[:-_MOST_OF_A_WORD]]
        chosen = np.flatnonzero(is_early)[:most]
        examples = []
        for position, source in zip(positions[chosen].tolist(), sources[chosen].tolist(), strict=True):
            sentence, place = self._sentence(position)
            examples.append(SuspectExample(tuple(sentence), (place,), None, source, None))
        return examples

    def misspellings(self, sightings: Sequence[Sighting], misspeller: Misspeller) -> list[SuspectExample]:
        stream, examples = self._corpus.stream, []
        size = min(_PLACES_DRAWN, len(stream.tokens))
        positions, sources = self._by_genre(self._random.integers(len(stream.tokens), size=size))
        words = self._counts.of_type[stream.tokens[positions]]
        places: defaultdict[int, list[int]] = defaultdict(list)
        for index, word in enumerate(words.tolist()):
            places[word].append(index)
        for each, is_moved in zip(sightings, self._random.random(len(sightings)) < _MOVED_SHARE, strict=True):
            examples.append(SuspectExample(each.sentence, (each.place,), each.meant, None, each.fold))
            if is_moved and (free := places[self._counts.numbers.get(each.meant, -1)]):
                sentence, place = self._sentence(int(positions[index := free.pop()]))
                sentence[place] = in_style_of(sentence[place], each.typed)
                examples.append(SuspectExample(tuple(sentence), (place,), each.meant, int(sources[index]), each.fold))
        drawn = dict(zip(positions[: len(sightings)].tolist(), sources.tolist(), strict=False))
        examples += self._respaced(drawn, int(_RESPACED_SHARE * len(sightings)))
        uses = np.append(np.where(self._counts.sources > FEW_SOURCES, self._counts.uses, np.inf), np.inf)[words]
        chances = np.sqrt(_FAMILIAR * self._counts.uses.sum() / uses)
        for index in np.flatnonzero(self._random.random(len(words)) < chances)[: int(_MADE_UP_SHARE * len(sightings))]:
            sentence, place = self._sentence(int(positions[index]))
            meant = self._counts.words[words[index]]
            if self._counts.is_known(meant) and (typed := misspeller.misspelt(meant)):
                sentence[place] = in_style_of(sentence[place], typed)
                examples.append(SuspectExample(tuple(sentence), (place,), meant, int(sources[index]), None))
        return examples

    def _respaced(self, sources: Mapping[int, int], most: int) -> Iterator[SuspectExample]:
        """So many words that a space has cut in two, and as many pairs whose space came a letter early or late."""
        cut_words = moved_spaces = 0
        for position, source in sources.items():
            sentence, place = self._sentence(position)
            if len(pair := sentence[place : place + 2]) < 2 or not all(w.isalpha() and w.islower() for w in pair):
                continue
            if len(pair[0]) > 4 and cut_words < most:
                cut_words, meant, cut = cut_words + 1, pair[:1], int(self._random.integers(1, len(pair[0])))
            elif min(map(len, pair)) > 1 and moved_spaces < most:
                moved_spaces, meant, cut = moved_spaces + 1, pair, len(pair[0]) + int(self._random.choice((-1, 1)))
            else:
                continue
            sentence[place : place + len(meant)] = "".join(meant)[:cut], "".join(meant)[cut:]
            yield SuspectExample(tuple(sentence), (place, place + 1), " ".join(meant), source, None)

    def _by_genre(self, positions: Ints) -> tuple[Ints, Ints]:
        """Some of the positions, shuffled, and the source of each."""
        sentences = (np.searchsorted(self._corpus.stream.boundaries, positions) - 1).clip(0)
        sources = self._corpus.source[sentences]
        kept = self._random.permutation(np.flatnonzero(self._random.random(len(sources)) < self._weights[sources]))
        return positions[kept], sources[kept]

    def _sentence(self, position: int) -> tuple[list[str], int]:
        start, end = self._corpus.stream.sentence_around(max(position, 1))
        return self._corpus.stream.written(start, end), position - start
