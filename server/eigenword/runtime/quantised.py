"""Products of matrices in eight bits.

The runtime's own dynamic quantisation takes one scale from a whole batch. Here a scale is fixed or belongs to one
row, and sums of integers are exact, so a row's result has the same bits whatever shares its batch.
"""

from typing import NamedTuple

import numpy as np

from eigenword.arrays import Floats
from eigenword.runtime.graph import Graph, Value

_LARGEST_WEIGHT = 64
"""Without VNNI, x86 adds two products in 16 bits, which larger weights could overflow."""
_LARGEST_INPUT = 127
_ZERO = np.array(128, np.uint8)
_LEAST_BOUND = np.array(1e-20, np.float32)


class Quantised(NamedTuple):
    codes: Value
    step: float
    bounds: Value | None = None
    """[row, 1]: what each row was divided by."""


def within(graph: Graph, rows: Value, bound: float) -> Quantised:
    """For values that cannot pass ±`bound`."""
    step = bound / _LARGEST_INPUT
    return Quantised(graph.op("QuantizeLinear", rows, np.array(step, np.float32), _ZERO), step)


def by_row(graph: Graph, rows: Value) -> Quantised:
    bounds = graph.op("Max", graph.op("ReduceMax", graph.op("Abs", rows), np.array([-1], np.int64)), _LEAST_BOUND)
    return within(graph, graph.op("Div", rows, bounds), 1)._replace(bounds=bounds)


def affine(graph: Graph, rows: Quantised, weights: Floats, bias: Floats | None = None) -> Value:
    """`rows @ weights + bias`. Each column of the weights has a scale of its own."""
    steps = np.maximum(np.abs(weights).max(axis=0), _LEAST_BOUND) / np.float32(_LARGEST_WEIGHT)
    codes = np.rint(weights / steps).astype(np.int8)
    inputs = [rows.codes, codes, np.array(rows.step, np.float32), steps, _ZERO]
    if rows.bounds is None:
        return graph.op("com.microsoft.MatMulIntegerToFloat", *inputs, *(() if bias is None else ("", bias)))
    product = graph.op("Mul", graph.op("com.microsoft.MatMulIntegerToFloat", *inputs), rows.bounds)
    return product if bias is None else graph.op("Add", product, bias)
