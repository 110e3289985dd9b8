"""An LSTM's pass over many sentences at once, and what is kept of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import takewhile
from operator import eq

import numpy as np

from eigenword.arrays import Floats, Ints, ranges
from eigenword.judges.net.weights import Lstm, State
from eigenword.text.stream import CUT, Stream

LEFT, RIGHT = 0, 1
"""The directions, by the side of a gap that each reads."""
_RECENT_SENTENCES = 4
"""One as it was typed, and the same after each round of mending."""


@dataclass(frozen=True)
class NetReading:
    """A stream as the net read it, from which any gap can be scored. The first three are by direction."""

    states: Sequence[Floats]
    """[row, hidden]: the sum of the layers' outputs."""
    memory: Sequence[State]
    """From which the net can read on."""
    rows: Ints
    """[direction, position in the stream]"""
    embedded: Floats
    """[type, embedding]"""

    def left(self, positions: Ints) -> Floats:
        """The states after reading from the start of the sentence up to these tokens, themselves included."""
        return self.at(LEFT, positions)

    def right(self, positions: Ints) -> Floats:
        return self.at(RIGHT, positions)

    def at(self, direction: int, positions: Ints) -> Floats:
        states: Floats = self.states[direction].take(self.rows[direction, positions], axis=0)
        return states


class Direction:
    """One LSTM. It keeps its states in the last few lone sentences, since a keystroke leaves both ends as they were."""

    def __init__(self, lstm: Lstm, layers: int) -> None:
        self.lstm, self._layers = lstm, layers
        self._recent: tuple[tuple[list[str], list[State]], ...] = ()

    def run(self, stream: Stream, embedded: Floats, types: Ints, steps: list[int]) -> State:
        """The states after each of the `types`, which lie in reading order."""
        if steps[0] > 1:
            states = self._go_on([], self.lstm.input_gates(embedded), types, steps)
        else:
            tokens = [stream.types[each] for each in types.tolist()]
            known = max((states[: _in_common(tokens, old)] for old, states in self._recent), key=len, default=[])
            new = types[len(known) :]
            gates = self.lstm.input_gates(embedded[new if len(new) else types[:1]])
            states = self._go_on(known, gates, np.arange(len(new)), steps[len(known) :])
            self._recent = (*self._recent, (tokens, states))[-_RECENT_SENTENCES:]
        return [np.concatenate(each) for each in zip(*states, strict=True)]

    def _go_on(self, states: list[State], gates: Floats, rows: Ints, steps: list[int]) -> list[State]:
        """`rows` has each token's row of `gates`, which is [row, 4 × hidden]."""
        state = states[-1] if states else [np.zeros((steps[0], gates.shape[1] // 4), np.float32)] * (2 * self._layers)
        start = 0
        for going in steps:
            if going < len(state[0]):
                state = [each[:going] for each in state]
            states.append(state := self.lstm.step(gates.take(rows[start : start + going], axis=0), state))
            start += going
        return states


def read(directions: Sequence[Direction], stream: Stream, embedded: Floats) -> NetReading:
    positions, steps = _reading_order(stream)
    memory = [
        each.run(stream, embedded, stream.tokens[at], steps) for each, at in zip(directions, positions, strict=True)
    ]
    rows = np.zeros((2, len(stream.tokens)), np.intp)
    rows[[[LEFT], [RIGHT]], positions] = np.arange(positions.shape[1])
    return NetReading([_summed(state) for state in memory], memory, rows, embedded)


def read_on(lstm: Lstm, state: State, embedded: Floats, skipped: Ints) -> Floats:
    """From [step, reader, embedding] to [step, reader, hidden]. Each reader sits out its first `skipped` steps."""
    states = []
    for step, inputs in enumerate(embedded):
        if len(going := np.flatnonzero(skipped <= step)) == len(skipped):
            state = lstm.step(lstm.input_gates(inputs), state)
        elif len(going):
            after = lstm.step(lstm.input_gates(inputs[going]), [each[going] for each in state])
            for each, new in zip(state, after, strict=True):
                each[going] = new
        states.append(_summed(state))
    return np.stack(states)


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


def _in_common(one: Sequence[str], other: Sequence[str]) -> int:
    return sum(takewhile(bool, map(eq, one, other)))


def _summed(state: State) -> Floats:
    return sum(state[2::2], state[0])
