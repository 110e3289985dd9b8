"""Estimating the two models of `channel.letters`."""

from collections.abc import Iterable, Sequence

import numpy as np

from eigenword.arrays import Array, Floats
from eigenword.detectors.spelling.channel.letters import COST_STEPS, ORDER, Alphabet, ErrorModel, LetterEdit

_PRIOR_EDITS = 1.0
"""The weight of a rate's estimate with less context, as a number of edits (the shape of its gamma prior)."""
_DISCOUNT = 0.8
"""Of absolute discounting; the usual value for counts of types."""


def edits_between(pairs: Iterable[tuple[str, str]], alphabet: Alphabet) -> list[tuple[LetterEdit, ...]]:
    """For each word as typed and as meant, a shortest way from one to the other, if there is one of three edits."""
    flat = np.zeros((2, *[alphabet.size] * 3), np.float32)
    model = ErrorModel({"left": flat, "right": flat}, alphabet)
    found = (
        " " not in meant and model.align(alphabet.encode(typed), alphabet.encode(meant), 3) for typed, meant in pairs
    )
    return [alignment.edits if alignment else () for alignment in found]


def letter_triples(words: Sequence[str], uses: Array, alphabet: Alphabet) -> Floats:
    """[size, size, size]: how often each three letters, edges included, stand together in running text."""
    codes = np.frombuffer(b"".join(map(alphabet.encode, words)), np.uint8)
    weights = np.repeat(uses, [len(word) + 2 for word in words])[1:-1] * (codes[1:-1] > 0)
    triples = np.zeros((alphabet.size,) * 3)
    np.add.at(triples, (codes[:-2], codes[1:-1], codes[2:]), weights)
    return triples


def error_arrays(edits: Iterable[LetterEdit], triples: Floats) -> dict[str, Array]:
    """The arrays of an `ErrorModel`, from the edits that were made in a text with these `triples`."""
    size = len(triples)
    seen_left, seen_right = np.zeros((2, 2, size, size, size))  # [is_swap, meant, typed, neighbour]
    for is_swap, meant, typed, left, right in edits:
        seen_left[int(is_swap), meant, typed, left] += 1
        seen_right[int(is_swap), meant, typed, right] += 1
    pairs = triples.sum(axis=0)  # [first, second]
    pairs[0] = triples[0].sum(axis=1)
    # The places where each edit could have been made.
    chances_left, chances_right = np.zeros((2, 2, size, size, size))
    chances_left[0], chances_right[0] = pairs.T[:, None, :], pairs[:, None, :]
    chances_left[0, 0], chances_right[0, 0] = pairs.sum(axis=1), pairs.sum(axis=0)
    chances_left[1] = triples.transpose(1, 2, 0)
    chances_right[1] = pairs[:, :, None] * (pairs / np.maximum(pairs.sum(axis=1, keepdims=True), 1))[None]
    seen, chances = seen_left.sum(axis=3), chances_left.sum(axis=3)  # [is_swap, meant, typed]
    is_dropped, is_added = np.arange(size)[None, None, :] == 0, np.arange(size)[None, :, None] == 0
    operation = np.where(np.arange(2)[:, None, None] == 1, 3, is_dropped + 2 * is_added)
    of_operation = (np.bincount(operation.ravel(), seen.ravel()) + 1) / np.bincount(operation.ravel(), chances.ravel())
    alone = _shrunk(seen, chances, of_operation[operation])[..., None]
    return {
        "left": np.log(_shrunk(seen_left, chances_left, alone)).astype(np.float16),
        "right": np.log(_shrunk(seen_right, chances_right, alone) / alone).astype(np.float16),
    }


def _shrunk(seen: Floats, chances: Floats, prior: Floats) -> Floats:
    rates: Floats = (seen + _PRIOR_EDITS) / (chances + _PRIOR_EDITS / prior)
    return rates


def letter_costs(words: Iterable[str], alphabet: Alphabet) -> Array:
    """The array of a `LetterModel`, by interpolated absolute discounting."""
    codes = np.frombuffer(b"".join(bytes(ORDER - 2) + alphabet.encode(word) for word in words), np.uint8)
    grams = np.lib.stride_tricks.sliding_window_view(codes, ORDER)
    grams = grams[(grams[:, -1] > 0) | (grams[:, -2] > 0)]  # those that end on a letter, or on a word's end
    counts = np.zeros((alphabet.size,) * ORDER)
    np.add.at(counts, tuple(grams.T), 1)
    shares = np.full(alphabet.size, 1 / alphabet.size)
    for order in range(1, ORDER + 1):
        seen = counts.sum(axis=tuple(range(ORDER - order)))
        spared = _DISCOUNT * (seen > 0).sum(axis=-1, keepdims=True) + 1e-9
        shares = (np.maximum(seen - _DISCOUNT, 0) + spared * shares) / (seen.sum(axis=-1, keepdims=True) + 1e-9)
    costs: Array = np.rint(-COST_STEPS * np.log(shares)).clip(0, 255).astype(np.uint8)
    return costs
