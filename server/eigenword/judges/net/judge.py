"""The context net: reads a sentence from both ends and says what fits each gap. It never sees the word it judges."""

import math
from functools import partial

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.vocabulary import UNKNOWN
from eigenword.judges.loaded_pack import LoadedPack, current_part
from eigenword.judges.net.float32 import FloatHead, FloatLstm
from eigenword.judges.net.inputs import FIRST_SHAPE_ROW, token_inputs
from eigenword.judges.net.int8 import Int8Head, Int8Lstm
from eigenword.judges.net.reading import LEFT, RIGHT, Direction, NetReading, read, read_on
from eigenword.judges.net.weights import Head, head_weights, lstm_layers
from eigenword.judges.protocol import Evidence, by_bayes
from eigenword.judges.uncalibrated import UncalibratedJudge
from eigenword.runtime import session
from eigenword.text.stream import Stream
from eigenword.text.type_cache import TypeCache

VERSION = 2
_SAMPLED_WORDS = 1500
"""At most so many words stand for the whole vocabulary when scores are made into probabilities."""
_LEAST_HIDDEN_FOR_INT8 = 64
"""A smaller net gains no time from eight bits, and has too few terms in its sums for their errors to cancel."""


class NetJudge(UncalibratedJudge):
    name = "net"

    def __init__(self, loaded: LoadedPack) -> None:
        super().__init__(loaded)
        part = current_part(loaded.pack, "net", VERSION)
        arrays = part.arrays
        self.empty_gap_odds = -math.log(part.settings["empty_gaps"])
        """What `fit` lacks for no word at all, since training asks about only some of the places that have none."""
        self._words, self._word_traits = arrays["words"], arrays["word_traits"]
        self._word_scale, self._traits, self._bias = (
            arrays[name].astype(np.float32) for name in ("word_scale", "traits", "bias")
        )
        layers = sum(name.startswith("recurrent") for name in arrays)
        is_int8 = arrays["recurrent0"].shape[1] >= _LEAST_HIDDEN_FOR_INT8 and session.is_usable()
        lstm = Int8Lstm if is_int8 else FloatLstm
        self._directions = [Direction(lstm(lstm_layers(arrays, layers, each)), layers) for each in (LEFT, RIGHT)]
        head = head_weights(arrays)
        self._head: Head = Int8Head(head, layers) if is_int8 else FloatHead(head)
        self._inputs = TypeCache(partial(token_inputs, vocabulary=loaded.cohorts.vocabulary, language=loaded.language))
        sample, times = _sample_of_words(loaded.cohorts.vocabulary.counts)
        self._sample_vectors = self._vectors(sample).T.copy()
        self._sample_bias = self._bias[sample] + np.log(times, dtype=np.float32)

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        vectors, gap = self.contexts(self.read(stream), candidates.start, candidates.end)
        typed, meant = (self.fit(vectors[gap], words) for words in (candidates.typed, candidates.meant))
        return Evidence(meant - typed, by_bayes(meant - typed, candidates))

    def read(self, stream: Stream) -> NetReading:
        inputs = self._inputs(stream)
        embedded = self._own_vectors(inputs[:, 0]) + self._traits[inputs[:, 1:]].sum(axis=1)
        return read(self._directions, stream, embedded)

    def read_on(self, reading: NetReading, direction: int, after: Ints, embedded: Floats, skipped: Ints) -> Floats:
        """Goes on from the tokens `after` with other ones, given as [step, reader, embedding].

        Each reader sits out its first `skipped` steps. Returns [step, reader, hidden]: the states after each step.
        """
        state = [each[reading.rows[direction, after]] for each in reading.memory[direction]]
        return read_on(self._directions[direction].lstm, state, embedded, skipped)

    def embed(self, words: Ints, shapes: Ints) -> Floats:
        """[word, embedding]: words of the vocabulary as the net reads them."""
        embedded: Floats = self._vectors(words) + self._traits[FIRST_SHAPE_ROW + shapes.astype(np.intp)]
        return embedded

    def contexts(self, reading: NetReading, starts: Ints, ends: Ints) -> tuple[Floats, Ints]:
        """A vector for each distinct gap among the spans, and the gap of each span."""
        spans, gap = np.unique(starts * 4 + ends - starts, return_inverse=True)
        return self.between(reading.left(spans // 4 - 1), reading.right(spans // 4 + spans % 4)), gap

    def between(self, left: Floats, right: Floats) -> Floats:
        """[gap, embedding], from the states at each side of each gap."""
        return self._head(np.concatenate((left, right), axis=1))

    def fit(self, contexts: Floats, words: Ints) -> Floats:
        """The log probability of each word in its gap, but for a constant of the gap."""
        distinct, which = np.unique(words, return_inverse=True)
        fit: Floats = np.einsum("ij,ij->i", contexts, self._vectors(distinct)[which]) + self._bias[words]
        return fit

    def fit_each(self, contexts: Floats, words: Ints) -> Floats:
        """As `fit`, but of every word in every gap."""
        fit: Floats = contexts @ self._vectors(words).T + self._bias[words]
        return fit

    def normalisers(self, contexts: Floats) -> Floats:
        """An estimate of the constant that `fit` leaves out."""
        scores = contexts @ self._sample_vectors + self._sample_bias
        best = scores.max(axis=1)
        normalisers: Floats = best + np.log(np.exp(scores - best[:, None]).sum(axis=1))
        return normalisers

    def _own_vectors(self, words: Ints) -> Floats:
        vectors: Floats = self._words[words] * self._word_scale[words, None]
        return vectors

    def _vectors(self, words: Ints) -> Floats:
        vectors: Floats = self._own_vectors(words) + self._traits[self._word_traits[words]].sum(axis=1)
        return vectors


def _sample_of_words(counts: Ints) -> tuple[Ints, Floats]:
    """All the common words and some rare ones, with the number of words like it that each stands for."""
    shares = counts / counts.sum()
    running = np.cumsum(shares)
    lots = (np.arange(_SAMPLED_WORDS) + 0.5) / _SAMPLED_WORDS
    words = np.union1d(np.searchsorted(running, lots), [UNKNOWN])
    return words, np.where(words == UNKNOWN, 1, np.maximum(1, 1 / (shares[words] * _SAMPLED_WORDS)))
