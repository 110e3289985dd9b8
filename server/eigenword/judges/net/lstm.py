"""An LSTM over many sentences at once, in both directions."""

import numpy as np

from eigenword.arrays import Floats, Ints, ranges
from eigenword.text.stream import CUT, Stream


def gates_for_tanh(weights: Floats) -> Floats:
    """Moves the three sigmoid gates first and halves them, so that one tanh serves all four gates."""
    enter, forget, cell, leave = np.split(weights, 4, axis=-1)
    return np.concatenate((0.5 * enter, 0.5 * forget, 0.5 * leave, cell), axis=-1)


def reading_order(stream: Stream) -> tuple[Ints, list[int]]:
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


def run(gates: Floats, recurrent: Floats, steps: list[int]) -> tuple[Floats, Floats]:
    """One layer's outputs and cells, as [direction, row, hidden]. `gates`, the inputs' part, is used up."""
    outputs, cells = np.zeros((2, 2, gates.shape[1], recurrent.shape[1]), np.float32)
    previous = start = 0
    for going in steps:
        now, before = slice(start, start + going), slice(previous, previous + going)
        if start:
            gates[:, now] += outputs[:, before] @ recurrent
            cells[:, now] = cells[:, before]
        outputs[:, now] = advance(gates[:, now], cells[:, now])
        previous, start = start, start + going
    return outputs, cells


def advance(gates: Floats, cells: Floats) -> Floats:
    """One step, from the gates as `gates_for_tanh` orders them. Updates `cells`, and returns the outputs."""
    size = cells.shape[-1]
    np.tanh(gates, out=gates)
    sigmoids = gates[..., : 3 * size]
    sigmoids *= 0.5
    sigmoids += 0.5
    cells *= gates[..., size : 2 * size]
    cells += gates[..., :size] * gates[..., 3 * size :]
    outputs: Floats = np.tanh(cells) * gates[..., 2 * size : 3 * size]
    return outputs
