"""A low-rank adapter (LoRA; Hu et al. 2021), which turns the first layers of a masked model into a tagger of tokens."""

import zlib
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
from safetensors import safe_open

from eigenword.arrays import Array, Floats
from eigenword.masked.weights import Affine, Layer, Weights

ADAPTED = ("query", "key", "value", "attended", "widen", "narrow")
VIEWS = 3
"""A token's tags are the sum of what is read from the piece before it, from its first piece and from its last."""


class Adapter(NamedTuple):
    layers: int
    """How many of the model's layers the tagger keeps. The arrays adapt the last of them."""
    arrays: Mapping[str, Array]
    """`NAME_down` [layer, rank, inputs] and `NAME_up` [layer, outputs, rank]; `head` [view, tag, hidden]; `bias`."""

    def applied_to(self, weights: Weights) -> "Tagging":
        first = self.layers - len(self.arrays["query_up"])
        layers = weights.layers[:first]
        for number, layer in enumerate(weights.layers[first : self.layers]):
            layers.append(layer._replace(**{name: self._merged(layer, name, number) for name in ADAPTED}))
        head = self.arrays["head"].astype(np.float32)
        return Tagging(layers, Affine(np.concatenate(head), np.tile(self.arrays["bias"] / np.float32(VIEWS), VIEWS)))

    def _merged(self, layer: Layer, name: str, number: int) -> Affine:
        up, down = (self.arrays[f"{name}_{side}"][number].astype(np.float32) for side in ("up", "down"))
        weight, bias = getattr(layer, name)
        return Affine(weight + up @ down, bias)


class Tagging(NamedTuple):
    layers: list[Layer]
    head: Affine


def by_token(of_pieces: Floats, edges: Sequence[int]) -> Floats:
    """[token, tag], from [piece, view × tag] and the edges that `Pieces.of_tokens` gives."""
    views, first, after = of_pieces.reshape(len(of_pieces), VIEWS, -1), np.array(edges[:-1]), np.array(edges[1:])
    tags: Floats = views[first - 1, 0] + views[first, 1] + views[after - 1, 2]
    return tags


def fingerprint(folder: Path) -> str:
    """Tells the model that an adapter was trained on from any other, wherever it lies, by its small tensors."""
    checksum = 0
    with safe_open(folder / "model.safetensors", "numpy") as opened:
        for name in sorted(opened.keys()):
            if len(opened.get_slice(name).get_shape()) == 1:
                checksum = zlib.crc32(opened.get_tensor(name).tobytes(), checksum)
    return f"{checksum:08x}"
