"""What the context net minimises."""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import NamedTuple

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from eigenword.arrays import Floats, Ints
from eigenword.confusions.vocabulary import NOTHING
from eigenword.training.parts.net.batches import Batch
from eigenword.training.parts.net.model import ContextNet

_ALWAYS_RANKED = 128
_SAMPLED = 384
_SAMPLING_POWER = 0.7
"""Flattens the frequencies by which words are sampled, much as word2vec does."""
_WEIGHTS = torch.tensor([1.0, 3.0, 1.0])
"""Of the three parts of `Losses`. Contests are what checking asks; ranking keeps the odds of all words comparable."""


class Losses(NamedTuple):
    """In nats for one gap."""

    ranking: float
    """A sampled softmax over the vocabulary."""
    rivals: float
    """Logistic contests between each word and members of its cohort."""
    small_words: float
    """A softmax over the small words and no word at all, where one of them is right."""


class Loss:
    def __init__(self, net: ContextNet, word_inputs: Ints, counts: Floats, small_words: Ints) -> None:
        self._net, self._word_inputs = net, word_inputs
        self._small = np.union1d(small_words, [NOTHING]).astype(np.int64)
        commonest = np.argsort(-counts, kind="stable")[:_ALWAYS_RANKED]
        self._ranked = np.concatenate((self._small, np.setdiff1d(commonest, self._small)))
        self._chances = counts**_SAMPLING_POWER
        self._chances[self._ranked] = 1e-9
        self._chances /= self._chances.sum()
        self._has_bfloat16 = bool(torch.cpu.get_capabilities().get("avx512_bf16"))

    def backward(self, batches: Sequence[Batch], random: np.random.Generator, threads: Executor) -> Losses:
        """Gives the net the batches' gradients. They are summed in order, so the number of threads changes nothing."""
        net = self._net
        samples = [random.choice(len(self._chances), _SAMPLED, p=self._chances) for _ in batches]
        # A gradient the size of the word table is dear, so all batches share one look-up.
        needed = [part for b in batches for part in (b.inputs[..., 0].ravel(), b.target, b.rivals.ravel())]
        words = np.unique(np.concatenate([*needed, *samples, self._ranked]))
        row_of = np.zeros(len(self._chances), np.int64)
        row_of[words] = np.arange(len(words))
        own = net.words.index_select(0, _longs(words))  # [words, embedding]
        whole = own + functional.embedding_bag(_longs(self._word_inputs[words, 1:-1]), net.traits, mode="sum")
        tables = [own, whole, net.bias[_longs(words)]]
        leaves = [table.detach().requires_grad_() for table in tables]
        dense = [weight for weight in net.parameters() if weight is not net.words and weight is not net.bias]
        gaps = sum(len(batch.target) for batch in batches)

        def differentiate(batch: Batch, sample: Ints) -> tuple[Tensor, ...]:
            losses = self._of_batch(batch, sample, row_of, *leaves) / gaps
            return losses.detach(), *torch.autograd.grad(losses @ _WEIGHTS, [*leaves, *dense])

        totals, *others = threads.map(differentiate, batches, samples)
        for other in others:
            totals = tuple(total + more for total, more in zip(totals, other, strict=True))
        for weight, gradient in zip(dense, totals[1 + len(leaves) :], strict=True):
            weight.grad = gradient
        torch.autograd.backward(tables, totals[1 : 1 + len(leaves)])
        return Losses(*totals[0].tolist())

    def _of_batch(self, batch: Batch, sample: Ints, row_of: Ints, own: Tensor, whole: Tensor, bias: Tensor) -> Tensor:
        traits = _longs(batch.inputs[..., 1:]).flatten(0, 1)
        embedded = functional.embedding(_longs(row_of[batch.inputs[..., 0]]), own)  # [position, sentence, embedding]
        embedded = embedded + functional.embedding_bag(traits, self._net.traits, mode="sum").view_as(embedded)
        others = np.concatenate((self._ranked, sample))
        other_rows = _longs(row_of[others])
        with torch.autocast("cpu", torch.bfloat16, self._has_bfloat16):
            contexts = self._net.contexts(embedded, _longs(batch.before), _longs(batch.after))  # [gaps, embedding]
            scores = contexts @ functional.embedding(other_rows, whole).T  # [gaps, others]
        contested = _longs(row_of[np.column_stack((batch.target, batch.rivals))])  # [gaps, 1 + rivals]
        contest = (functional.embedding(contested, whole) * contexts.float()[:, None]).sum(2) + bias[contested]

        expected = np.concatenate((np.ones(len(self._ranked)), self._chances[sample] * _SAMPLED))
        scores = scores.float() + (bias[other_rows] - torch.tensor(np.log(expected), dtype=torch.float32))
        scores.masked_fill_(torch.from_numpy(batch.target[:, None] == others), -1e4)
        ranking = functional.softplus(scores.logsumexp(1) - contest[:, 0])
        rivals = functional.softplus(contest[:, 1:] - contest[:, :1]) * torch.from_numpy(batch.rivalry)
        small = functional.softplus(scores[:, : len(self._small)].logsumexp(1) - contest[:, 0])
        is_small = torch.from_numpy(np.isin(batch.target, self._small))
        return torch.stack((ranking.sum(), rivals.sum(), (small * is_small).sum()))


def _longs(numbers: Ints) -> Tensor:
    return torch.from_numpy(numbers.astype(np.int64))
