"""Classes of words that keep the same company, induced from the words next to them."""

import numpy as np

from eigenword.arrays import Floats, Ints

_NEIGHBOURS = 400
_DIMENSIONS = 64
_OWN_CLASS = 64
_ROUNDS = 15


def induce_classes(words: Ints, size: int, classes: int) -> Ints:
    """A class for each of `size` words, from a text given as their numbers. The commonest are classes of their own."""
    sides = [_company(words[1:], words[:-1], size), _company(words[:-1], words[1:], size)]
    company = np.concatenate(sides, axis=1)
    axes = np.linalg.eigh(company.T @ company)[1][:, -_DIMENSIONS:]
    points = _unit_rows(company @ axes)[_OWN_CLASS:]
    weights = np.bincount(words, minlength=size)[_OWN_CLASS:, None] ** 0.4
    seeds = np.geomspace(1, len(points) / 3, classes - _OWN_CLASS).astype(np.intp) + np.arange(classes - _OWN_CLASS)
    centres = points.take(seeds, axis=0, mode="wrap")
    for _ in range(_ROUNDS):
        nearest = (points @ centres.T).argmax(axis=1)
        sums = np.zeros_like(centres)
        np.add.at(sums, nearest, (points * weights).astype(np.float32))
        centres = _unit_rows(sums)
    return np.concatenate((np.arange(_OWN_CLASS), nearest + _OWN_CLASS)).astype(np.uint16)


def _company(words: Ints, neighbours: Ints, size: int) -> Floats:
    pairs = words.astype(np.int64) * _NEIGHBOURS + np.minimum(neighbours, _NEIGHBOURS - 1)
    counts = np.bincount(pairs, minlength=size * _NEIGHBOURS).reshape(size, _NEIGHBOURS).astype(np.float32)
    return _unit_rows(np.sqrt(counts) / (counts.sum(axis=0) + 1) ** 0.2)


def _unit_rows(matrix: Floats) -> Floats:
    rows: Floats = matrix / np.maximum(np.linalg.norm(matrix, axis=1, keepdims=True), 1e-9)
    return rows
