"""The numbers of a BERT-like model, read from its `config.json` and `model.safetensors`."""

import json
from pathlib import Path
from typing import NamedTuple

import numpy as np
from safetensors import safe_open

from eigenword.arrays import Floats


class Affine(NamedTuple):
    weight: Floats
    bias: Floats

    def __call__(self, rows: Floats) -> Floats:
        result: Floats = rows @ self.weight.T
        result += self.bias
        return result


class Layer(NamedTuple):
    query: Affine
    key: Affine
    value: Affine
    attended: Affine
    attended_norm: Affine
    widen: Affine
    narrow: Affine
    narrow_norm: Affine


class Weights(NamedTuple):
    pieces: Floats
    positions: Floats
    input_norm: Affine
    layers: list[Layer]
    head: Affine
    head_norm: Affine
    piece_bias: Floats
    heads: int
    epsilon: float


class _Family(NamedTuple):
    """What one family of models calls each tensor."""

    embeddings: str
    layer: str
    in_layer: str
    head: str
    first_position: int = 0


_IN_BERT_LAYER = (
    "attention.self.query attention.self.key attention.self.value attention.output.dense "
    "attention.output.LayerNorm intermediate.dense output.dense output.LayerNorm"
)
_ROBERTA = _Family(
    "roberta.embeddings", "roberta.encoder.layer", _IN_BERT_LAYER, "lm_head.dense lm_head.layer_norm lm_head", 2
)
_FAMILIES = {
    "roberta": _ROBERTA,
    "xlm-roberta": _ROBERTA,
    "bert": _Family(
        "bert.embeddings",
        "bert.encoder.layer",
        _IN_BERT_LAYER,
        "cls.predictions.transform.dense cls.predictions.transform.LayerNorm cls.predictions",
    ),
    "distilbert": _Family(
        "distilbert.embeddings",
        "distilbert.transformer.layer",
        "attention.q_lin attention.k_lin attention.v_lin attention.out_lin sa_layer_norm ffn.lin1 ffn.lin2 "
        "output_layer_norm",
        "vocab_transform vocab_layer_norm vocab_projector",
    ),
}
_OLDER_NAMES = {"gamma": "weight", "beta": "bias"}


def read_weights(folder: Path) -> Weights:
    config = json.loads((folder / "config.json").read_bytes())
    family = _FAMILIES.get(config.get("model_type"))
    if family is None:
        raise ValueError(f"its type is {config.get('model_type')!r}, not one of {', '.join(_FAMILIES)}")
    is_plain = config.get("position_embedding_type", "absolute") == "absolute" and config.get("tie_word_embeddings", 1)
    if not is_plain or config.get("hidden_act", config.get("activation")) != "gelu":
        raise ValueError("it needs GELU, absolute positions and tied embeddings")
    tensors = _read_tensors(folder / "model.safetensors")

    def tensor(name: str) -> Floats:
        if name not in tensors:
            raise ValueError(f"it has no tensor {name}, so it is not a masked language model")
        return tensors[name]

    def affine(name: str) -> Affine:
        return Affine(tensor(f"{name}.weight"), tensor(f"{name}.bias"))

    positions = tensor(f"{family.embeddings}.position_embeddings.weight")[family.first_position :]
    if (segments := tensors.get(f"{family.embeddings}.token_type_embeddings.weight")) is not None:
        positions = positions + segments[0]
    head, head_norm, decoder = family.head.split()
    return Weights(
        pieces=tensor(f"{family.embeddings}.word_embeddings.weight"),
        positions=positions,
        input_norm=affine(f"{family.embeddings}.LayerNorm"),
        layers=[
            Layer(*(affine(f"{family.layer}.{number}.{name}") for name in family.in_layer.split()))
            for number in range(config.get("num_hidden_layers") or config["n_layers"])
        ],
        head=affine(head),
        head_norm=affine(head_norm),
        piece_bias=tensor(f"{decoder}.bias"),
        heads=config.get("num_attention_heads") or config["n_heads"],
        epsilon=config.get("layer_norm_eps", 1e-12),
    )


def _read_tensors(file: Path) -> dict[str, Floats]:
    tensors = {}
    with safe_open(file, "numpy") as opened:
        for name in opened.keys():  # noqa: SIM118 (it is no mapping)
            stem, _, last = name.rpartition(".")
            tensors[f"{stem}.{_OLDER_NAMES.get(last, last)}"] = opened.get_tensor(name).astype(np.float32, copy=False)
    return tensors
