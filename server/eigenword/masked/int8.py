"""The forward pass of `encoder`, with the products in eight bits."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from eigenword.arrays import Floats
from eigenword.masked.adapter import Tagging
from eigenword.masked.encoder import FloatEncoder, MaskedInput, with_normalisers
from eigenword.masked.weights import Affine, Layer, Weights
from eigenword.pack import Part
from eigenword.runtime.graph import Graph, Value
from eigenword.runtime.quantised import affine, by_row
from eigenword.runtime.session import Session

VERSION = 1
PARTS = ("graphs", "embeddings")
_PADDED_TO = 4
"""A text is padded to a multiple of this, whatever shares its batch, so its result always has the same bits."""
_UNSEEN = np.float32(-1e4)
_MIGRATION = 0.5
"""SmoothQuant's α: the share of each channel's range that is moved from the activations into the weights."""
_LEAST_PEAK = 1e-2


class Int8Encoder:
    def __init__(self, parts: dict[str, Part]) -> None:
        """Takes the graphs out of `parts`, so that each is freed before the runtime makes its two copies."""
        graphs = dict(parts.pop("graphs").arrays)
        self._graphs = {name: Session(graphs.pop(name).tobytes()) for name in list(graphs)}
        arrays = parts["embeddings"].arrays
        self._pieces, self._positions, self._bias = arrays["pieces"], arrays["positions"], arrays["piece_bias"]
        self.size = len(self._pieces)

    def answer(self, questions: Sequence[MaskedInput]) -> Floats:
        vectors = np.empty((len(questions), self._pieces.shape[1]), np.float32)
        for rows, *inputs in self._padded([question.pieces for question in questions]):
            places = np.array([[[questions[row].place]] for row in rows], np.int64)
            vectors[rows] = self._graphs["body"](*inputs, places)[0][:, 0]
        return with_normalisers(vectors, self.scores(vectors))

    def score(self, vector: Floats, piece: int) -> float:
        return float(vector @ self._pieces[piece].astype(np.float32) + self._bias[piece])

    def scores(self, vectors: Floats) -> Floats:
        return self._graphs["decoder"](vectors)[0]

    def tag(self, sentences: Sequence[Sequence[int]]) -> list[Floats]:
        tags: dict[int, Floats] = {}
        for rows, *inputs in self._padded(sentences):
            tags.update(zip(rows, self._graphs["tagger"](*inputs)[0], strict=True))
        return [tags[row][: len(pieces)] for row, pieces in enumerate(sentences)]

    def _padded(self, texts: Sequence[Sequence[int]]) -> Iterator[tuple[list[int], Floats, Floats]]:
        """The texts of each length: their rows, their embeddings, and what hides the padding from attention."""
        by_length = defaultdict(list)
        for row, text in enumerate(texts):
            by_length[-(-len(text) // _PADDED_TO) * _PADDED_TO].append(row)
        for length, rows in by_length.items():
            pieces = np.array([(*texts[row], *[-1] * (length - len(texts[row]))) for row in rows])
            embedded = self._pieces[pieces].astype(np.float32) + self._positions[:length]  # [text, piece, hidden]
            yield rows, embedded, (pieces < 0)[:, None, None] * _UNSEEN  # [text, head, query, key]


def convert(
    weights: Weights, tagging: Tagging | None, sample: Sequence[MaskedInput], advance: Callable[[], object]
) -> dict[str, Part]:
    """The `sample` shows which channels run to outliers. `advance` is called after each layer."""
    watched = weights._replace(layers=_watched(weights.layers), head=_Watched(*weights.head))
    vectors = FloatEncoder(watched).answer(sample)[:, :-2]
    decoder = _Watched(weights.pieces, weights.piece_bias)
    decoder.watch(vectors)
    graph = Graph()
    graphs = {"body": _body(watched, advance), "decoder": graph.model(_product(graph, graph.input(), decoder))}
    if tagging:
        tagging = tagging._replace(layers=_watched(tagging.layers))
        FloatEncoder(weights, tagging).tag([question.pieces for question in sample])
        graphs["tagger"] = _tagger(weights, tagging, advance)
    embeddings = {"pieces": weights.pieces.astype(np.float16), "positions": weights.positions}
    return {
        "graphs": Part(VERSION, {name: np.frombuffer(model, np.uint8) for name, model in graphs.items()}),
        "embeddings": Part(VERSION, embeddings | {"piece_bias": weights.piece_bias}),
    }


class _Watched(Affine):
    centre: Floats
    """The median of each channel of its input."""
    peaks: Floats
    """How far each channel strays from that."""

    def watch(self, rows: Floats) -> None:
        self.centre = np.median(rows, axis=0)
        self.peaks = np.maximum(np.abs(rows - self.centre).max(axis=0), _LEAST_PEAK)

    def __call__(self, rows: Floats) -> Floats:
        self.watch(rows)
        return super().__call__(rows)


def _watched(layers: Sequence[Layer]) -> list[Layer]:
    return [Layer(*(_Watched(*each) for each in layer)) for layer in layers]


def _body(weights: Weights, advance: Callable[[], object]) -> bytes:
    graph = Graph()
    states, unseen, places = graph.input(), graph.input(), graph.input("int64")
    states = _normalised(graph, states, weights.input_norm, weights.epsilon)
    for layer in weights.layers:
        is_last = layer is weights.layers[-1]
        wanted = graph.op("GatherND", states, places, batch_dims=1) if is_last else states
        states = _through(graph, weights, layer, wanted, states, unseen)
        advance()
    vectors = _gelu(graph, _product(graph, states, weights.head))
    return graph.model(_normalised(graph, vectors, weights.head_norm, weights.epsilon))


def _tagger(weights: Weights, tagging: Tagging, advance: Callable[[], object]) -> bytes:
    graph = Graph()
    states, unseen = graph.input(), graph.input()
    states = _normalised(graph, states, weights.input_norm, weights.epsilon)
    for layer in tagging.layers:
        states = _through(graph, weights, layer, states, states, unseen)
        advance()
    return graph.model(graph.op("Add", graph.op("MatMul", states, tagging.head.weight.T), tagging.head.bias))


def _through(graph: Graph, weights: Weights, layer: Layer, wanted: Value, states: Value, unseen: Value) -> Value:
    attended = _product(graph, _attention(graph, weights.heads, layer, wanted, states, unseen), layer.attended)
    states = _normalised(graph, graph.op("Add", wanted, attended), layer.attended_norm, weights.epsilon)
    narrowed = _product(graph, _gelu(graph, _product(graph, states, layer.widen)), layer.narrow)
    return _normalised(graph, graph.op("Add", states, narrowed), layer.narrow_norm, weights.epsilon)


def _attention(graph: Graph, heads: int, layer: Layer, wanted: Value, states: Value, unseen: Value) -> Value:
    def by_head(rows: Value, projection: Affine, order: Sequence[int]) -> Value:
        split = graph.op("Reshape", _product(graph, rows, projection), np.array([0, 0, heads, -1], np.int64))
        return graph.op("Transpose", split, perm=order)

    queries, keys = by_head(wanted, layer.query, (0, 2, 1, 3)), by_head(states, layer.key, (0, 2, 3, 1))
    scale = np.array((len(layer.query.bias) / heads) ** -0.5, np.float32)
    scores = graph.op("Add", graph.op("Mul", graph.op("MatMul", queries, keys), scale), unseen)
    attended = graph.op("MatMul", graph.op("Softmax", scores), by_head(states, layer.value, (0, 2, 1, 3)))
    return graph.op("Reshape", graph.op("Transpose", attended, perm=(0, 2, 1, 3)), np.array([0, 0, -1], np.int64))


def _product(graph: Graph, rows: Value, projection: Affine) -> Value:
    """By SmoothQuant: a few channels are many times the size of the rest, and would leave those no bits."""
    assert isinstance(projection, _Watched)
    of_weights = np.maximum(np.abs(projection.weight).max(axis=0), _LEAST_PEAK)
    smoothing = (projection.peaks**_MIGRATION / of_weights ** (1 - _MIGRATION)).astype(np.float32)
    smoothed = by_row(graph, graph.op("Mul", graph.op("Sub", rows, projection.centre), 1 / smoothing))
    return affine(
        graph, smoothed, (projection.weight * smoothing).T, projection.bias + projection.weight @ projection.centre
    )


def _normalised(graph: Graph, rows: Value, norm: Affine, epsilon: float) -> Value:
    return graph.op("LayerNormalization", rows, norm.weight, norm.bias, epsilon=float(epsilon))


def _gelu(graph: Graph, rows: Value) -> Value:
    return graph.op("Gelu", rows)
