"""The arithmetic of `float32`, with the products in eight bits."""

from collections.abc import Sequence

import numpy as np

from eigenword.arrays import Floats
from eigenword.judges.net.weights import HeadWeights, LstmLayer, State
from eigenword.runtime.graph import Graph, Value
from eigenword.runtime.quantised import affine, by_row, within
from eigenword.runtime.session import Session


class Int8Lstm:
    """The graph is one step, since the runtime's own LSTM neither gives each step's cells nor takes fixed scales."""

    def __init__(self, layers: Sequence[LstmLayer]) -> None:
        graph = Graph()
        gates = affine(graph, by_row(graph, graph.input()), layers[0].input, layers[0].bias)
        self._input_gates = Session(graph.model(gates))

        graph = Graph()
        gates, below, after = graph.input(), "", list[Value]()
        for number, layer in enumerate(layers):
            outputs, cells = graph.input(), graph.input()
            if number:  # an output lies within ±1
                below = graph.op("Add", below, after[-2]) if below else after[0]
                inputs = within(graph, graph.op("Concat", below, outputs, axis=1), number)
                gates = affine(graph, inputs, np.concatenate((layer.input, layer.recurrent)), layer.bias)
            else:
                gates = graph.op("Add", gates, affine(graph, within(graph, outputs, 1), layer.recurrent))
            enter, forget, new, leave = graph.ops(4, "Split", gates, axis=1, num_outputs=4)
            kept = graph.op("Mul", graph.op("Sigmoid", forget), cells)
            cells = graph.op("Add", kept, graph.op("Mul", graph.op("Sigmoid", enter), graph.op("Tanh", new)))
            after += graph.op("Mul", graph.op("Sigmoid", leave), graph.op("Tanh", cells)), cells
        self._step = Session(graph.model(*after))

    def input_gates(self, embedded: Floats) -> Floats:
        return self._input_gates(embedded)[0]

    def step(self, gates: Floats, state: State) -> State:
        return self._step(gates, *state)


class Int8Head:
    def __init__(self, weights: HeadWeights, layers: int) -> None:
        graph = Graph()
        sides = within(graph, graph.input(), layers)
        halves = zip(np.split(weights.gate, 2, axis=1), np.split(weights.gate_bias, 2), strict=True)
        value, gate = (affine(graph, sides, *half) for half in halves)
        hidden = graph.op("Mul", graph.op("Mul", value, gate), graph.op("Sigmoid", gate))
        direct = affine(graph, sides, weights.direct, weights.out_bias)
        self._session = Session(graph.model(graph.op("Add", affine(graph, by_row(graph, hidden), weights.out), direct)))

    def __call__(self, sides: Floats) -> Floats:
        return self._session(sides)[0]
