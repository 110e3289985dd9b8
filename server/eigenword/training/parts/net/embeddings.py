"""Where the net's word vectors start: a truncated SVD of each word's positive PMI with the words near it.

Counting the whole corpus takes a minute. The net would need many passes to learn as much of its rarer words.
"""

import numpy as np
import torch

from eigenword.arrays import Floats, Ints

_NEIGHBOURS = {-2: 700, -1: 1500, 1: 1500, 2: 700}
"""For each offset, how many of the commonest words count as contexts there."""
_TOKENS_AT_ONCE = 1 << 24
_CONTEXT_SMOOTHING = 0.75
"""From Levy, Goldberg and Dagan (2015), as is the square root of the singular values."""
_FREQUENCY_WEIGHT = 0.25
"""Common words have more say in the axes, since the counts of rare ones are mostly noise."""


def counted_vectors(words: Ints, size: int, width: int) -> Floats:
    """[size, width], of unit variance, from a text given as numbers below `size`, the commonest words lowest."""
    company = np.concatenate([_association(words, size, *each) for each in _NEIGHBOURS.items()], axis=1)
    company /= np.maximum(np.linalg.norm(company, axis=1, keepdims=True), 1e-9)
    weights = (np.bincount(words, minlength=size) ** _FREQUENCY_WEIGHT).astype(np.float32)[:, None]  # [size, 1]
    company -= (weights**2).T @ company / (weights**2).sum()
    rank = min(width, *company.shape)
    _, singular, axes = torch.svd_lowrank(torch.from_numpy(company * weights), min(rank + 32, *company.shape), niter=2)
    vectors = np.zeros((size, width), np.float32)
    vectors[:, :rank] = company @ (axes / (singular + 1e-6).sqrt())[:, :rank].numpy()
    vectors *= np.sqrt(width) / np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
    vectors[weights[:, 0] == 0] = 0
    return vectors


def _association(words: Ints, size: int, offset: int, contexts: int) -> Floats:
    """[size, contexts]: log(1 + seen / expected), a smooth form of positive pointwise mutual information."""
    own, near = (words[:-offset], words[offset:]) if offset > 0 else (words[-offset:], words[:offset])
    counts = np.zeros(size * contexts, np.float32)
    for start in range(0, len(own), _TOKENS_AT_ONCE):
        some = slice(start, start + _TOKENS_AT_ONCE)
        pairs = own[some].astype(np.int64) * contexts + np.minimum(near[some], contexts - 1)
        counts += np.bincount(pairs, minlength=len(counts))
    seen = counts.reshape(size, contexts)
    of_context = (seen.sum(axis=0) + 1) ** _CONTEXT_SMOOTHING
    expected = (seen.sum(axis=1, keepdims=True) + 1) * (of_context / of_context.sum())
    association: Floats = np.log1p(seen / (expected + 0.3))
    return association
