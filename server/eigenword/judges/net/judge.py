"""The context net: reads a sentence from both ends and says what fits each gap. It never sees the word it judges."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.vocabulary import UNKNOWN
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net import lstm
from eigenword.judges.net.inputs import FIRST_SHAPE_ROW, token_inputs
from eigenword.judges.protocol import Evidence, by_bayes, describe_odds
from eigenword.text.stream import Stream

VERSION = 1
LEFT, RIGHT = 0, 1
"""The directions, by the side of a gap that each reads."""
_EMPTY_GAPS_UNSTATED = 0.03
_SAMPLED_WORDS = 1500
"""At most so many words stand for the whole vocabulary when scores are made into probabilities."""


@dataclass(frozen=True)
class NetReading:
    """A stream as the net read it, from which any gap can be scored."""

    states: Floats
    """[direction, row, hidden]: the sum of the layers' outputs."""
    rows: Ints
    """[direction, position in the stream]"""
    memory: Sequence[tuple[Floats, Floats]]
    """Each layer's outputs and cells, shaped as `states`, from which the net can read on."""
    embedded: Floats
    """[type, embedding]"""

    def left(self, positions: Ints) -> Floats:
        """The states after reading from the start of the sentence up to these tokens, themselves included."""
        return self.at(LEFT, positions)

    def right(self, positions: Ints) -> Floats:
        return self.at(RIGHT, positions)

    def at(self, direction: int, positions: Ints) -> Floats:
        states: Floats = self.states[direction, self.rows[direction, positions]]
        return states


class NetJudge:
    def __init__(self, loaded: LoadedPack) -> None:
        self._loaded = loaded
        part = loaded.pack.part("net", VERSION)
        arrays = part.arrays
        self.empty_gap_odds = -math.log(part.settings.get("empty_gaps", _EMPTY_GAPS_UNSTATED))
        """What `fit` lacks for no word at all, since training asks about only some of the places that have none."""
        self._words, self._word_traits = arrays["words"], arrays["word_traits"]
        weights = {name: array.astype(np.float32) for name, array in arrays.items() if array.dtype.kind == "f"}
        self._weights = weights
        self._layers = [
            tuple(lstm.gates_for_tanh(weights[f"{name}{layer}"]) for name in ("input", "recurrent", "bias"))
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
        positions, steps = lstm.reading_order(stream)
        memory: list[tuple[Floats, Floats]] = []
        states = embedded
        for input_weights, recurrent, bias in self._layers:
            gates = states @ input_weights  # [direction, type or row, 4 × hidden]
            gates += bias[:, None]
            if not memory:  # the first layer's input depends on the type alone
                gates = gates[[[LEFT], [RIGHT]], stream.tokens[positions]]
            memory.append(lstm.run(gates, recurrent, steps))
            states = states + memory[-1][0] if len(memory) > 1 else memory[0][0]
        rows = np.zeros((2, len(stream.tokens)), np.intp)
        rows[[[LEFT], [RIGHT]], positions] = np.arange(positions.shape[1])
        return NetReading(states, rows, memory, embedded)

    def read_on(self, reading: NetReading, direction: int, after: Ints, embedded: Floats, skipped: Ints) -> Floats:
        """Goes on from the tokens `after` with other ones, given as [step, reader, embedding].

        Each reader sits out its first `skipped` steps. Returns [step, reader, hidden]: the states after each step.
        """
        rows = reading.rows[direction, after]
        memory = [(outputs[direction, rows], cells[direction, rows]) for outputs, cells in reading.memory]
        states = []
        for step, inputs in enumerate(embedded):
            going = np.flatnonzero(skipped <= step)
            inputs = inputs[going]
            for layer, ((outputs, cells), weights) in enumerate(zip(memory, self._layers, strict=True)):
                input_weights, recurrent, bias = (each[direction] for each in weights)
                cell = cells[going]
                output = lstm.advance(inputs @ input_weights + outputs[going] @ recurrent + bias, cell)
                outputs[going], cells[going] = output, cell
                inputs = inputs + output if layer else output
            states.append(np.sum([outputs for outputs, _ in memory], axis=0))
        return np.stack(states)

    def embed(self, words: Ints, shapes: Ints) -> Floats:
        """[word, embedding]: words of the vocabulary as the net reads them."""
        embedded: Floats = self._vectors(words) + self._weights["traits"][FIRST_SHAPE_ROW + shapes.astype(np.intp)]
        return embedded

    def contexts(self, reading: NetReading, starts: Ints, ends: Ints) -> tuple[Floats, Ints]:
        """A vector for each distinct gap among the spans, and the gap of each span."""
        spans, gap = np.unique(starts * 4 + ends - starts, return_inverse=True)
        return self.between(reading.left(spans // 4 - 1), reading.right(spans // 4 + spans % 4)), gap

    def between(self, left: Floats, right: Floats) -> Floats:
        """[gap, embedding]: the head, a SwiGLU layer with a skip connection, on the states at each side of a gap."""
        weights = self._weights
        sides = np.concatenate((left, right), axis=1)  # [gap, 2 × hidden]
        value, gate = np.split(sides @ weights["gate"] + weights["gate_bias"], 2, axis=1)  # [gap, head] each
        gate = 0.5 * gate
        hidden = value * gate * (1 + np.tanh(gate))
        contexts: Floats = hidden @ weights["out"] + weights["out_bias"] + sides @ weights["direct"]
        return contexts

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
