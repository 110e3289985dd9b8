"""The context net in torch. `judges.net` runs the same arithmetic in numpy."""

from collections.abc import Mapping

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from eigenword.arrays import Array, Floats, Ints
from eigenword.judges.net.inputs import TRAIT_ROWS
from eigenword.training.parts.net.settings import NetSize

_VECTOR_SCALE = 0.25
_NOISE_LEFT = 0.3


class ContextNet(nn.Module):
    """One LSTM reads up to a gap and another back to it; a SwiGLU head then says what fits there.

    A word has one vector for reading and for predicting: its own plus those of its traits.
    """

    def __init__(self, size: NetSize, log_frequencies: Floats) -> None:
        super().__init__()
        self.words = nn.Parameter(0.1 * torch.randn(len(log_frequencies), size.embedding))
        self.traits = nn.Parameter(0.1 * torch.randn(TRAIT_ROWS, size.embedding))
        self.bias = nn.Parameter(torch.tensor(log_frequencies, dtype=torch.float32))
        widths = [size.embedding] + [size.hidden] * (size.layers - 1)
        self.left = nn.ModuleList(nn.LSTM(width, size.hidden) for width in widths)
        self.right = nn.ModuleList(nn.LSTM(width, size.hidden) for width in widths)
        self.gate = nn.Linear(2 * size.hidden, 2 * size.head)
        self.out = nn.Linear(size.head, size.embedding)
        self.direct = nn.Linear(2 * size.hidden, size.embedding, bias=False)
        with torch.no_grad():
            for layer in (*self.left, *self.right):
                layer.get_parameter("bias_hh_l0")[size.hidden : 2 * size.hidden] += 1  # the forget gates start open

    def start_from(self, vectors: Floats) -> None:
        """Gives the words these vectors, of unit variance, and quietens the noise that would drown them."""
        with torch.no_grad():
            self.words.mul_(_NOISE_LEFT).add_(torch.from_numpy(vectors), alpha=_VECTOR_SCALE)
            self.traits.mul_(_NOISE_LEFT)

    def load_arrays(self, arrays: Mapping[str, Array]) -> None:
        """The inverse of `arrays`, but for rounding."""
        stored = {name: array.astype(np.float32) for name, array in arrays.items()}
        named = {name: stored[name] for name in ("traits", "bias")}
        named["words"] = stored["words"] * stored["word_scale"][:, None]
        named |= {f"{name}.weight": stored[name].T for name in ("gate", "out", "direct")}
        named |= {f"{name}.bias": stored[f"{name}_bias"] for name in ("gate", "out")}
        for layer in range(len(self.left)):
            for direction, side in enumerate((f"left.{layer}.", f"right.{layer}.")):
                named[side + "weight_ih_l0"] = stored[f"input{layer}"][direction].T
                named[side + "weight_hh_l0"] = stored[f"recurrent{layer}"][direction].T
                named[side + "bias_ih_l0"] = named[side + "bias_hh_l0"] = stored[f"bias{layer}"][direction] / 2
        self.load_state_dict({name: torch.from_numpy(array) for name, array in named.items()})

    def contexts(self, embedded: Tensor, before: Tensor, after: Tensor) -> Tensor:
        """What fits between the tokens `before` and `after`, which index the flattened first two axes."""
        left, right = _read(self.left, embedded), _read(self.right, embedded.flip(0)).flip(0)
        sides = torch.cat((left.flatten(0, 1).index_select(0, before), right.flatten(0, 1).index_select(0, after)), 1)
        value, gate = self.gate(sides).chunk(2, dim=1)
        contexts: Tensor = self.out(value * functional.silu(gate)) + self.direct(sides)
        return contexts

    def arrays(self, word_inputs: Ints) -> dict[str, Array]:
        """The weights as the judge reads them: matrices transposed, and the large one in eight bits."""
        named = {name: weight.detach().numpy() for name, weight in self.named_parameters()}
        scale = np.abs(named["words"]).max(axis=1) / 127
        arrays = {
            "words": np.rint(named["words"] / scale[:, None]).astype(np.int8),
            "word_scale": scale,
            "word_traits": word_inputs[:, 1:-1].astype(np.uint16),
            "traits": named["traits"],
            "bias": named["bias"],
            "gate": named["gate.weight"].T,
            "gate_bias": named["gate.bias"],
            "out": named["out.weight"].T,
            "out_bias": named["out.bias"],
            "direct": named["direct.weight"].T,
        }
        for layer in range(len(self.left)):
            sides = [f"{side}.{layer}." for side in ("left", "right")]
            arrays[f"input{layer}"] = np.stack([named[side + "weight_ih_l0"].T for side in sides])
            arrays[f"recurrent{layer}"] = np.stack([named[side + "weight_hh_l0"].T for side in sides])
            arrays[f"bias{layer}"] = np.stack([named[s + "bias_ih_l0"] + named[s + "bias_hh_l0"] for s in sides])
        return {name: a.astype(np.float16, "C") if a.dtype.kind == "f" else a for name, a in arrays.items()}


def _read(layers: nn.ModuleList, embedded: Tensor) -> Tensor:
    states: Tensor = layers[0](embedded)[0]
    for layer in layers[1:]:
        states = states + layer(states)[0]
    return states
