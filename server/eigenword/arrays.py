"""Array types, and the few array idioms that several layers share."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# The names say what an array holds; its width varies between the stored and the working form.
Ints = Array
Floats = Array
Bools = NDArray[np.bool_]


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """The ranges that begin at `starts`, laid end to end."""
    lengths = lengths.astype(np.int64)
    positions: Ints = np.repeat(starts - (np.cumsum(lengths) - lengths), lengths) + np.arange(lengths.sum())
    return positions


def rolled(values: Array, steps: int) -> Array:
    """`np.roll` on one axis, at a tenth of its cost on one sentence."""
    return np.concatenate((values[-steps:], values[:-steps]))


def sigmoid(log_odds: Floats) -> Floats:
    return 0.5 + 0.5 * np.tanh(0.5 * log_odds)


def mix(hashes: Ints, values: Ints) -> Ints:
    """Extends 64-bit hashes by one value each. Stored tables depend on these exact bits."""
    mixed: Ints = (hashes ^ values.astype(np.uint64)) * np.uint64(0x9E3779B97F4A7C15)
    mixed ^= mixed >> np.uint64(29)
    return mixed
