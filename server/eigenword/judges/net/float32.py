"""The context net's arithmetic in numpy: the reference, and what runs where there is no runtime."""

from collections.abc import Sequence

import numpy as np

from eigenword.arrays import Floats, sigmoid
from eigenword.judges.net.weights import HeadWeights, LstmLayer, State


class FloatLstm:
    def __init__(self, layers: Sequence[LstmLayer]) -> None:
        self._layers = layers

    def input_gates(self, embedded: Floats) -> Floats:
        gates: Floats = embedded @ self._layers[0].input + self._layers[0].bias
        return gates

    def step(self, gates: Floats, state: State) -> State:
        after: list[Floats] = []
        for layer, outputs, cells in zip(self._layers, state[::2], state[1::2], strict=True):
            if after:
                gates = sum(after[2::2], after[0]) @ layer.input + layer.bias
            gates = gates + outputs @ layer.recurrent  # [row, 4 × hidden]
            enter, forget, new, leave = gates.reshape(len(gates), 4, -1).swapaxes(0, 1)
            cells = sigmoid(forget) * cells + sigmoid(enter) * np.tanh(new)
            after += sigmoid(leave) * np.tanh(cells), cells
        return after


class FloatHead:
    def __init__(self, weights: HeadWeights) -> None:
        self._weights = weights

    def __call__(self, sides: Floats) -> Floats:
        weights = self._weights
        value, gate = np.split(sides @ weights.gate + weights.gate_bias, 2, axis=1)  # [gap, head] each
        contexts: Floats = (value * gate * sigmoid(gate)) @ weights.out + weights.out_bias + sides @ weights.direct
        return contexts
