"""The forward pass of a BERT-like encoder in numpy: the reference, and what runs where there is no runtime."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, Protocol

import numpy as np

from eigenword.arrays import Floats
from eigenword.masked.adapter import Tagging
from eigenword.masked.weights import Affine, Layer, Weights


class MaskedInput(NamedTuple):
    """Word pieces, and which of them is the mask to be filled."""

    pieces: tuple[int, ...]
    place: int


class Encoder(Protocol):
    size: int
    """The number of word pieces."""

    def answer(self, questions: Sequence[MaskedInput]) -> Floats:
        """A row for each question: the vector that scores the pieces, the normaliser, and the best log probability."""
        ...

    def score(self, vector: Floats, piece: int) -> float: ...

    def scores(self, vectors: Floats) -> Floats:
        """[vector, piece]"""
        ...

    def tag(self, sentences: Sequence[Sequence[int]]) -> list[Floats]:
        """What the adapter's head reads from each piece of each sentence."""
        ...


class FloatEncoder:
    def __init__(self, weights: Weights, tagging: Tagging | None = None) -> None:
        self._weights, self._tagging, self.size = weights, tagging, len(weights.pieces)

    def answer(self, questions: Sequence[MaskedInput]) -> Floats:
        weights = self._weights
        states, spans = self._states([question.pieces for question in questions], weights.layers[:-1])
        masks = states[[span.start + question.place for span, question in zip(spans, questions, strict=True)]]
        singly = [slice(number, number + 1) for number in range(len(questions))]
        masks = _through(weights, weights.layers[-1], states, spans, masks, singly)
        vectors = _normalise(_gelu(weights.head(masks)), weights.head_norm, weights.epsilon)
        return with_normalisers(vectors, self.scores(vectors))

    def score(self, vector: Floats, piece: int) -> float:
        return float(vector @ self._weights.pieces[piece] + self._weights.piece_bias[piece])

    def scores(self, vectors: Floats) -> Floats:
        return Affine(self._weights.pieces, self._weights.piece_bias)(vectors)

    def tag(self, sentences: Sequence[Sequence[int]]) -> list[Floats]:
        assert self._tagging
        states, spans = self._states(sentences, self._tagging.layers)
        return [self._tagging.head(states[span]) for span in spans]

    def _states(self, texts: Sequence[Sequence[int]], layers: Sequence[Layer]) -> tuple[Floats, list[slice]]:
        """The texts are laid end to end, so that nothing is spent on padding."""
        weights = self._weights
        spans = [slice(start, end) for start, end in pairwise(np.cumsum([0, *map(len, texts)]).tolist())]
        embedded = [weights.pieces[list(pieces)] + weights.positions[: len(pieces)] for pieces in texts]
        states = _normalise(np.concatenate(embedded), weights.input_norm, weights.epsilon)
        for layer in layers:
            states = _through(weights, layer, states, spans, states, spans)
        return states, spans


def with_normalisers(vectors: Floats, scores: Floats) -> Floats:
    """Answers, from [question, hidden] and [question, piece]."""
    best = scores.max(axis=1, keepdims=True)
    spread = np.log(np.exp(scores - best).sum(axis=1, keepdims=True))
    return np.hstack((vectors, best + spread, -spread))


def _through(
    weights: Weights, layer: Layer, states: Floats, spans: Sequence[slice], wanted: Floats, its_spans: Sequence[slice]
) -> Floats:
    """What one layer makes of the `wanted` rows of `states`."""
    queries, keys, values = (
        affine(rows).reshape(len(rows), weights.heads, -1).transpose(1, 0, 2)
        for rows, affine in ((wanted, layer.query), (states, layer.key), (states, layer.value))
    )
    queries *= queries.shape[2] ** -0.5
    attended = np.empty((len(wanted), weights.heads, values.shape[2]), np.float32)
    for span, rows in zip(spans, its_spans, strict=True):
        attention = queries[:, rows] @ keys[:, span].transpose(0, 2, 1)
        attention = np.exp(attention - attention.max(axis=2, keepdims=True))
        attended[rows] = (attention @ values[:, span] / attention.sum(axis=2, keepdims=True)).transpose(1, 0, 2)
    wanted = wanted + layer.attended(attended.reshape(len(wanted), -1))
    wanted = _normalise(wanted, layer.attended_norm, weights.epsilon)
    wanted += layer.narrow(_gelu(layer.widen(wanted)))
    return _normalise(wanted, layer.narrow_norm, weights.epsilon)


def _normalise(rows: Floats, norm: Affine, epsilon: float) -> Floats:
    """In place."""
    rows -= rows.mean(axis=1, keepdims=True)
    rows /= np.sqrt(np.einsum("ij,ij->i", rows, rows) / rows.shape[1] + epsilon)[:, None]
    rows *= norm.weight
    rows += norm.bias
    return rows


def _gelu(rows: Floats) -> Floats:
    """In place, and a few rows at a time to stay in the cache. numpy has no erf, so this is the usual tanh form."""
    for start in range(0, len(rows), 32):
        some = rows[start : start + 32]
        gate = some * some
        gate *= -0.0713548163
        gate -= 1.5957691216
        gate *= some
        np.exp(np.minimum(gate, 80, out=gate), out=gate)
        gate += 1
        some /= gate
    return rows
