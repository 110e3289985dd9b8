"""The context net: reads a sentence from both ends and says what fits each gap. It never sees the word it judges."""

from dataclasses import dataclass

import numpy as np

from eigenword.arrays import Floats, Ints, ranges
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.vocabulary import UNKNOWN
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.inputs import token_inputs
from eigenword.judges.protocol import Evidence, by_bayes, describe_odds
from eigenword.text.stream import CUT, Stream

VERSION = 1
_SAMPLED_WORDS = 1500
"""At most so many words stand for the whole vocabulary when scores are made into probabilities."""


@dataclass(frozen=True)
class NetReading:
    """A stream as the net read it, from which any gap can be scored."""

    states: Floats
    rows: Ints

    def left(self, positions: Ints) -> Floats:
        """The states after reading from the start of the sentence up to these tokens, themselves included."""
        return self._at(0, positions)

    def right(self, positions: Ints) -> Floats:
        return self._at(1, positions)

    def _at(self, direction: int, positions: Ints) -> Floats:
        states: Floats = self.states[direction, self.rows[direction, positions]]
        return states


class NetJudge:
    def __init__(self, loaded: LoadedPack) -> None:
        self._loaded = loaded
        arrays = loaded.pack.part("net", VERSION).arrays
        self._words, self._word_traits = arrays["words"], arrays["word_traits"]
        weights = {name: array.astype(np.float32) for name, array in arrays.items() if array.dtype.kind == "f"}
        self._weights = weights
        self._layers = [
            tuple(_gates_for_tanh(weights[f"{name}{layer}"]) for name in ("input", "recurrent", "bias"))
            for layer in range(sum(name.startswith("recurrent") for name in weights))
        ]
        for name in [name for name in weights if name[-1].isdigit()]:
            del weights[name]
        sample, times = _sample_of_words(loaded.cohorts.vocabulary.counts)
        self._sample_vectors = self._vectors(sample).T.copy()
        self._sample_bias = weights["bias"][sample] + np.log(times, dtype=np.float32)

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        vectors, gap = self.contexts(self.read(stream), candidates.start, candidates.end)
        typed, meant = (self.fit(vectors[gap], words) for words in (candidates.typed, candidates.meant))
        return Evidence(meant - typed, by_bayes(meant - typed, candidates))

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        return describe_odds(self.weigh(stream, candidates), candidates, self._loaded.cohorts.vocabulary)

    def read(self, stream: Stream) -> NetReading:
        loaded, weights = self._loaded, self._weights
        inputs = token_inputs(stream.types, stream.forms, loaded.cohorts.vocabulary, loaded.language)
        embedded = self._own_vectors(inputs[:, 0]) + weights["traits"][inputs[:, 1:]].sum(axis=1)
        positions, steps = _reading_order(stream)
        states = None
        for input_weights, recurrent, bias in self._layers:
            if states is None:
                of_type = embedded @ input_weights + bias[:, None]
                states = _run(of_type[[[0], [1]], stream.tokens[positions]], recurrent, steps)
            else:
                gates = states @ input_weights
                gates += bias[:, None]
                states += _run(gates, recurrent, steps)
        assert states is not None
        rows = np.zeros((2, len(stream.tokens)), np.intp)
        rows[[[0], [1]], positions] = np.arange(positions.shape[1])
        return NetReading(states, rows)

    def contexts(self, reading: NetReading, starts: Ints, ends: Ints) -> tuple[Floats, Ints]:
        """A vector for each distinct gap among the spans, and the gap of each span."""
        weights = self._weights
        spans, gap = np.unique(starts * 4 + ends - starts, return_inverse=True)
        sides = np.concatenate((reading.left(spans // 4 - 1), reading.right(spans // 4 + spans % 4)), axis=1)
        value, gate = np.split(sides @ weights["gate"] + weights["gate_bias"], 2, axis=1)
        gate = 0.5 * gate
        hidden = value * gate * (1 + np.tanh(gate))
        return hidden @ weights["out"] + weights["out_bias"] + sides @ weights["direct"], gap

    def fit(self, contexts: Floats, words: Ints) -> Floats:
        """The log probability of each word in its gap, but for a constant of the gap."""
        distinct, which = np.unique(words, return_inverse=True)
        fit: Floats = np.einsum("ij,ij->i", contexts, self._vectors(distinct)[which]) + self._weights["bias"][words]
        return fit

    def fit_each(self, contexts: Floats, words: Ints) -> Floats:
        """As `fit`, but of every word in every gap."""
        fit: Floats = contexts @ self._vectors(words).T + self._weights["bias"][words]
        return fit

    def normalisers(self, contexts: Floats) -> Floats:
        """An estimate of the constant that `fit` leaves out."""
        scores = contexts @ self._sample_vectors + self._sample_bias
        best = scores.max(axis=1)
        normalisers: Floats = best + np.log(np.exp(scores - best[:, None]).sum(axis=1))
        return normalisers

    def _own_vectors(self, words: Ints) -> Floats:
        vectors: Floats = self._words[words] * self._weights["word_scale"][words, None]
        return vectors

    def _vectors(self, words: Ints) -> Floats:
        vectors: Floats = self._own_vectors(words) + self._weights["traits"][self._word_traits[words]].sum(axis=1)
        return vectors


def _sample_of_words(counts: Ints) -> tuple[Ints, Floats]:
    """All the common words and some rare ones, with the number of words like it that each stands for."""
    shares = counts / counts.sum()
    running = np.cumsum(shares)
    lots = (np.arange(_SAMPLED_WORDS) + 0.5) / _SAMPLED_WORDS
    words = np.union1d(np.searchsorted(running, lots), [UNKNOWN])
    return words, np.where(words == UNKNOWN, 1, np.maximum(1, 1 / (shares[words] * _SAMPLED_WORDS)))


def _gates_for_tanh(weights: Floats) -> Floats:
    """Moves the three sigmoid gates first and halves them, so that one tanh serves all four gates."""
    enter, forget, cell, leave = np.split(weights, 4, axis=-1)
    return np.concatenate((0.5 * enter, 0.5 * forget, 0.5 * leave, cell), axis=-1)


def _reading_order(stream: Stream) -> tuple[Ints, list[int]]:
    """The positions that each direction reads, step by step, and how many sentences are still going at each step.

    Sentences go longest first, so those still going are always the first rows of the step before.
    """
    tokens, boundaries = stream.tokens, stream.boundaries
    first = boundaries[:-1] + (tokens[boundaries[:-1] + 1] == CUT)
    last = boundaries[1:] - (tokens[boundaries[1:] - 1] == CUT)
    order = np.argsort(first - last, kind="stable")
    lengths = (last - first)[order]
    going = np.searchsorted(-lengths, -np.arange(lengths.max(initial=0)))
    sentence, step = order[ranges(np.zeros_like(going), going)], np.repeat(np.arange(len(going)), going)
    return np.stack((first[sentence] + step, last[sentence] - step)), going.tolist()


def _run(gates: Floats, recurrent: Floats, steps: list[int]) -> Floats:
    """One LSTM layer in both directions. `gates` holds what the inputs contribute, and is used up."""
    size = recurrent.shape[1]
    states = np.empty((2, gates.shape[1], size), np.float32)
    cells = np.zeros((2, max(steps, default=0), size), np.float32)
    previous = start = 0
    for going in steps:
        step, cell = gates[:, start : start + going], cells[:, :going]
        if start:
            step += states[:, previous : previous + going] @ recurrent
        np.tanh(step, out=step)
        sigmoids = step[..., : 3 * size]
        sigmoids *= 0.5
        sigmoids += 0.5
        cell *= step[..., size : 2 * size]
        cell += step[..., :size] * step[..., 3 * size :]
        np.multiply(np.tanh(cell), step[..., 2 * size : 3 * size], out=states[:, start : start + going])
        previous, start = start, start + going
    return states
