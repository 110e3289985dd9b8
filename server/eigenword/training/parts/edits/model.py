"""The edit tagger in torch. `masked.encoder` runs the same arithmetic in numpy, with the adapter merged in."""

from collections.abc import Mapping

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from eigenword.arrays import Array
from eigenword.confusions.slips import EditTag
from eigenword.masked.adapter import ADAPTED, VIEWS
from eigenword.masked.weights import Weights
from eigenword.training.parts.edits.batches import PackedBatch
from eigenword.training.parts.edits.examples import UNSURE
from eigenword.training.parts.edits.settings import EditsSettings

_FIRST_ODDS_OF_A_TAG, _FIRST_ODDS_OF_AN_INSERTION = -5.0, -8.0
_Frozen = Mapping[str, tuple[Tensor, Tensor]]


class AdaptedEncoder(nn.Module):
    """Its parameters are the arrays of an `Adapter`. The model's own weights stay as they are."""

    def __init__(self, weights: Weights, settings: EditsSettings, insertions: int) -> None:
        super().__init__()
        self._dtype = torch.bfloat16 if torch.cpu.get_capabilities().get("avx512_bf16") else torch.float32
        self._pieces, self._positions = self._frozen(weights.pieces), self._frozen(weights.positions)
        self._input_norm = self._frozen(weights.input_norm.weight), self._frozen(weights.input_norm.bias)
        self._layers = [
            {name: (self._frozen(weight), self._frozen(bias)) for name, (weight, bias) in layer._asdict().items()}
            for layer in weights.layers[: settings.layers]
        ]
        self._heads, self._epsilon = weights.heads, weights.epsilon
        self._first_adapted = settings.layers - settings.adapted_layers
        for name in ADAPTED:
            outputs, inputs = self._layers[0][name][0].shape
            down = torch.randn(settings.adapted_layers, settings.rank, inputs) * inputs**-0.5
            self.register_parameter(f"{name}_down", nn.Parameter(down))
            self.register_parameter(f"{name}_up", nn.Parameter(torch.zeros(len(down), outputs, settings.rank)))
        self.bias = nn.Parameter(
            torch.tensor([_FIRST_ODDS_OF_A_TAG] * len(EditTag) + [_FIRST_ODDS_OF_AN_INSERTION] * insertions)
        )
        self.head = nn.Parameter(torch.zeros(VIEWS, len(self.bias), weights.pieces.shape[1]))

    def arrays(self) -> dict[str, Array]:
        return {name: weight.detach().numpy().astype(np.float16) for name, weight in self.named_parameters()}

    def load_arrays(self, arrays: Mapping[str, Array]) -> None:
        self.load_state_dict({name: torch.from_numpy(array.astype(np.float32)) for name, array in arrays.items()})

    def losses(self, batch: PackedBatch) -> Tensor:
        """Of the tags and of the insertions, in nats for one token. To keep a token or a gap has the score 0."""
        pieces, positions, sentences, (first, last, *answers) = (torch.from_numpy(each).long() for each in batch)
        states = self._normalised((self._pieces[pieces] + self._positions[positions]).flatten(0, 1), self._input_norm)
        sees = (sentences[:, :, None] == sentences[:, None])[:, None].to(self._dtype).log()  # [row, head, query, key]
        changes = {name: weight.to(self._dtype).unbind() for name, weight in self.named_parameters() if "_" in name}
        for number, layer in enumerate(self._layers, -self._first_adapted):
            of_layer = {name: each[number] for name, each in changes.items() if number >= 0}
            states = self._through(layer, of_layer, states, sees)
        views = states.float() @ self.head.transpose(1, 2)  # [view, piece, tag]
        odds = views[0, first - 1] + views[1, first] + views[2, last] + self.bias
        losses = [
            functional.cross_entropy(functional.pad(some, (1, 0)), right + 1, ignore_index=UNSURE + 1)
            for some, right in zip(odds.tensor_split([len(EditTag)], 1), answers, strict=True)
        ]
        return torch.stack(losses)

    def _through(self, layer: _Frozen, changes: Mapping[str, Tensor], states: Tensor, sees: Tensor) -> Tensor:
        def projected(name: str, rows: Tensor) -> Tensor:
            result = functional.linear(rows, *layer[name])
            if changes:
                result.addmm_(functional.linear(rows, changes[f"{name}_down"]), changes[f"{name}_up"].T)
            return result

        shape = len(sees), sees.shape[2], self._heads, -1
        queries, keys, values = (projected(name, states).view(shape).transpose(1, 2) for name in ADAPTED[:3])
        # By hand, since torch's fused attention takes three times as long in bfloat16.
        scores = torch.add(sees, queries @ keys.transpose(2, 3), alpha=queries.shape[3] ** -0.5)
        attended = (scores.softmax(3) @ values).transpose(1, 2)
        states = states + projected("attended", attended.reshape(states.shape))
        states = self._normalised(states, layer["attended_norm"])
        states = states + projected("narrow", functional.gelu(projected("widen", states)))
        return self._normalised(states, layer["narrow_norm"])

    def _normalised(self, rows: Tensor, norm: tuple[Tensor, Tensor]) -> Tensor:
        return functional.layer_norm(rows, rows.shape[-1:], *norm, self._epsilon)

    def _frozen(self, array: Array) -> Tensor:
        return torch.tensor(array, dtype=self._dtype)
