"""The context net's matrices, and what is asked of the arithmetic that applies them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol

import numpy as np

from eigenword.arrays import Array, Floats

State = Sequence[Floats]
"""Each layer's outputs and then its cells, as [row, hidden]."""


class LstmLayer(NamedTuple):
    """The last axis has the gates in torch's order: input, forget, cell, output."""

    input: Floats
    recurrent: Floats
    bias: Floats


class HeadWeights(NamedTuple):
    gate: Floats
    gate_bias: Floats
    out: Floats
    out_bias: Floats
    direct: Floats


class Lstm(Protocol):
    """One direction. A layer above the first reads the sum of the outputs below it."""

    def input_gates(self, embedded: Floats) -> Floats:
        """[token, 4 × hidden]: the part of the first layer's gates that depends on the token alone."""
        ...

    def step(self, gates: Floats, state: State) -> State: ...


class Head(Protocol):
    def __call__(self, sides: Floats) -> Floats:
        """[gap, embedding] from [gap, 2 × hidden]: a SwiGLU layer with a skip connection."""
        ...


def lstm_layers(arrays: Mapping[str, Array], layers: int, direction: int) -> list[LstmLayer]:
    return [
        LstmLayer(*(arrays[f"{name}{layer}"][direction].astype(np.float32) for name in LstmLayer._fields))
        for layer in range(layers)
    ]


def head_weights(arrays: Mapping[str, Array]) -> HeadWeights:
    return HeadWeights(*(arrays[name].astype(np.float32) for name in HeadWeights._fields))
