"""Guessing the tags of words that a treebank has seldom or never, from their endings and the company they keep."""

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.judges.tags.tagger import ENDING_ENTRIES, entries_and_shapes
from eigenword.text.shapes import Shape, ending_bucket
from eigenword.text.stream import Stream

# These were set by hand.
_TELLING_WORDS = 200
_ENDING_BUCKETS = {1: 32, 2: 96, 3: 128}
"""By the number of letters."""
_SCALE_OF_COMPANY = 3
"""How much the neighbours count beside the endings."""
_MOST_COPIES = 4
"""A common word is an example more than once, but the rare ones are those that unknown words resemble."""
_HIDDEN = 192
_EPOCHS = 24
_BATCH = 128
_RATE = 0.002
_DROPOUT = 0.25
_STEPS_AVERAGED = 200


def guess_tags(seen: Floats, text: Stream, vocabulary: Vocabulary, random: np.random.Generator) -> Floats:
    """From each entry's count with each tag in the treebank, the chance of each tag for any entry that is like it.

    The learner is a perceptron with one ReLU layer, too small to learn the treebank by heart, trained by RMSProp.
    """
    features = _features(seen, text, vocabulary)  # [entries, features]
    totals = seen.sum(axis=1)
    examples = np.repeat(np.arange(len(seen)), np.minimum(np.ceil(np.log1p(totals)), _MOST_COPIES).astype(np.int64))
    targets = (seen / np.maximum(totals, 1)[:, None]).astype(np.float32)
    shapes = (features.shape[1], _HIDDEN), (_HIDDEN, seen.shape[1])
    layers = [random.standard_normal(shape, np.float32) * shape[0] ** -0.5 for shape in shapes]
    sizes = [np.zeros(shape, np.float32) for shape in shapes]
    order = np.concatenate([random.permutation(examples) for _ in range(_EPOCHS)])
    for step, start in enumerate(range(0, len(order), _BATCH), 1):
        batch = order[start : start + _BATCH]
        inputs = features[batch] * (random.random((len(batch), features.shape[1]), np.float32) > _DROPOUT)
        hidden = np.maximum(inputs @ layers[0], 0)  # [batch, hidden]
        miss = _softmax(hidden @ layers[1]) - targets[batch]  # [batch, tags]
        gradients = inputs.T @ ((miss @ layers[1].T) * (hidden > 0)), hidden.T @ miss
        for layer, size, gradient in zip(layers, sizes, gradients, strict=True):
            size += (gradient**2 - size) / min(step, _STEPS_AVERAGED)
            layer -= _RATE * (1 - start / len(order)) * gradient / (np.sqrt(size) + 1e-3)
    return _softmax(np.maximum(features @ layers[0] * (1 - _DROPOUT), 0) @ layers[1])


def _features(seen: Floats, text: Stream, vocabulary: Vocabulary) -> Floats:
    """A neighbour counts as itself if it is one of the commonest words, and else as its usual tag."""
    entries, shapes = entries_and_shapes(text, vocabulary)
    classes = np.where(seen.any(axis=1), seen.argmax(axis=1), seen.shape[1])
    commonest = np.argsort(-np.bincount(entries), kind="stable")[:_TELLING_WORDS]
    classes[commonest] = seen.shape[1] + 1 + np.arange(len(commonest))
    neighbours, width = classes[entries], int(classes.max()) + 1
    company = [(np.roll(neighbours, 1), width), (np.roll(neighbours, -1), width), (shapes, 2 * len(Shape))]
    columns = []
    for values, size in company:
        counts = tally(entries, values, (len(seen), size)).astype(np.float32)
        columns.append(_SCALE_OF_COMPANY * np.sqrt(counts / (counts.sum(axis=1, keepdims=True) + 1)))
    for letters, buckets in _ENDING_BUCKETS.items():
        endings = np.eye(buckets, dtype=np.float32)[[ending_bucket(w, letters, buckets) for w in vocabulary.words]]
        columns.append(np.pad(endings, ((0, ENDING_ENTRIES), (0, 0))))
    return np.hstack(columns)


def tally(rows: Ints, columns: Ints, shape: tuple[int, ...], weights: Floats | None = None) -> Floats:
    """A table of how often each row number goes with each column number."""
    cells = (rows.astype(np.int64) * shape[1] + columns).ravel()
    counts = np.bincount(cells, None if weights is None else weights.ravel(), shape[0] * shape[1])
    return counts.reshape(shape).astype(np.float64)


def _softmax(scores: Floats) -> Floats:
    powers = np.exp(scores - scores.max(axis=1, keepdims=True))
    shares: Floats = powers / powers.sum(axis=1, keepdims=True)
    return shares
