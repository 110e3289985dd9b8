"""The part `net`. Training saves its state as it goes, and picks up where it stopped."""

import json
import time
import zlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional
from tqdm import tqdm

from eigenword.arrays import Array, Floats, Ints
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.vocabulary import NOTHING, UNKNOWN
from eigenword.judges.net.judge import VERSION
from eigenword.pack import Part
from eigenword.training.data.rivals import rival_cohorts
from eigenword.training.data.selection import training_sentences
from eigenword.training.job import Job
from eigenword.training.parts.net.batches import Batch, BatchSampler
from eigenword.training.parts.net.model import ContextNet
from eigenword.training.parts.net.settings import NetSettings

_ALWAYS_RANKED, _SAMPLED = 128, 384
_RIVALRY_WEIGHT = 3.0
_BATCHES_A_STEP = 4
_WARM_UP_STEPS = 30
_COOL_DOWN = 0.7
# Many wrong words teach the net to read past them. Few, at the end, let it trust a subject's number as writers deserve.
_EARLY, _EARLY_WRONG_WORDS, _LATE_WRONG_WORDS = 0.72, 0.012, 0.002
_SECONDS_BETWEEN_SAVES = 120


def train(job: Job, settings: NetSettings) -> Part:
    cohorts = rival_cohorts(job)
    sampler = BatchSampler(job.corpus.stream, cohorts, job.language)
    sentences = training_sentences(job, settings.tokens, settings.genres, np.random.default_rng(0))
    table = {key: value for key, value in job.recipe["net"].items() if key != "needs"}
    ingredients = json.dumps([table, job.sets, cohorts.vocabulary.words]).encode() + sentences.tobytes()
    state_file = job.work / f"net-{zlib.crc32(ingredients):08x}.npz"
    return Part(VERSION, _fit(sampler, cohorts, sentences, settings, state_file))


def _fit(
    sampler: BatchSampler, cohorts: Cohorts, sentences: Ints, settings: NetSettings, state_file: Path
) -> dict[str, Array]:
    torch.manual_seed(0)
    torch.set_num_threads(1)  # the matrices are too small for threads to pay
    counts = cohorts.vocabulary.counts.astype(np.float64)
    counts[: NOTHING + 1] = 1
    counts[[UNKNOWN, NOTHING]] = counts.sum() / 40
    net = ContextNet(settings.size, np.log(counts / counts.sum()))
    loss = _Loss(net, sampler.of_word, counts)
    optimizers = _optimizers(net, settings)
    plan = sampler.plan(sentences, np.random.default_rng(0))
    steps = min(len(plan) // _BATCHES_A_STEP, len(plan) if settings.most_steps is None else settings.most_steps)
    saved = time.monotonic()
    done = _restore(state_file, net, optimizers)
    progress = tqdm(range(done, steps), "context net", steps, initial=done, mininterval=10)
    recent = np.zeros(2)
    for step in progress:
        random = np.random.default_rng(step)
        pieces = plan[step * _BATCHES_A_STEP : (step + 1) * _BATCHES_A_STEP]
        wrong_words = _EARLY_WRONG_WORDS if step < _EARLY * steps else _LATE_WRONG_WORDS
        losses = loss.backward([sampler.batch(*piece, wrong_words, random) for piece in pieces], random)
        torch.nn.utils.clip_grad_norm_(net.parameters(), 1.0)
        pace = min(1, (step + 1) / _WARM_UP_STEPS, (1 - step / steps) / _COOL_DOWN)
        for optimizer in optimizers:
            for group in optimizer.param_groups:
                group["lr"] = group["full_rate"] * pace
            optimizer.step()
            optimizer.zero_grad()
        recent += (losses - recent) / min(step - done + 1, 30)
        progress.set_postfix_str(f"gaps {recent[0]:.3f}, rivals {recent[1]:.4f}", refresh=False)
        if time.monotonic() - saved > _SECONDS_BETWEEN_SAVES or step + 1 == steps:
            _save(state_file, step + 1, net, optimizers)
            saved = time.monotonic()
    return net.arrays(sampler.of_word)


class _Loss:
    """A sampled softmax over the vocabulary, and a contest between each word and members of its cohort."""

    def __init__(self, net: ContextNet, word_inputs: Ints, counts: Floats) -> None:
        self._net, self._word_inputs = net, word_inputs
        self._ranked = np.argsort(-counts, kind="stable")[:_ALWAYS_RANKED]
        self._chances = counts**0.7
        self._chances[self._ranked] = 0
        self._chances /= self._chances.sum()
        self._has_bfloat16 = bool(torch.cpu.get_capabilities().get("avx512_bf16"))

    def backward(self, batches: Sequence[Batch], random: np.random.Generator) -> Floats:
        """Adds the batches' gradients to the net, and returns the two parts of the loss for one gap."""
        samples = [random.choice(len(self._chances), _SAMPLED, p=self._chances) for _ in batches]
        others = [np.concatenate((self._ranked, sample)) for sample in samples]
        # A gradient the size of the word table is dear, so all batches share one look-up.
        needed = [part for b in batches for part in (b.inputs[..., 0].ravel(), b.target, b.rivals.ravel())]
        words = np.unique(np.concatenate(needed + others))
        row_of = np.zeros(len(self._chances), np.int64)
        row_of[words] = np.arange(len(words))
        own = self._net.words.index_select(0, _longs(words))
        whole = own + functional.embedding_bag(_longs(self._word_inputs[words, 1:-1]), self._net.traits, mode="sum")
        tables = [own, whole, self._net.bias[_longs(words)]]
        leaves = [table.detach().requires_grad_() for table in tables]
        gaps, totals = sum(len(batch.target) for batch in batches), np.zeros(2)
        for batch, other in zip(batches, others, strict=True):
            ranking, contest = self._of_batch(batch, other, row_of, *leaves)
            torch.autograd.backward((ranking + _RIVALRY_WEIGHT * contest) / gaps)
            totals += ranking.item(), contest.item()
        torch.autograd.backward(tables, [leaf.grad for leaf in leaves if leaf.grad is not None])
        return totals / gaps

    def _of_batch(
        self, batch: Batch, others: Ints, row_of: Ints, own: Tensor, whole: Tensor, bias: Tensor
    ) -> tuple[Tensor, Tensor]:
        traits = _longs(batch.inputs[..., 1:]).flatten(0, 1)
        embedded = functional.embedding(_longs(row_of[batch.inputs[..., 0]]), own)
        embedded = embedded + functional.embedding_bag(traits, self._net.traits, mode="sum").view_as(embedded)
        contested = _longs(row_of[np.column_stack((batch.target, batch.rivals))])
        other_rows = _longs(row_of[others])
        with torch.autocast("cpu", torch.bfloat16, self._has_bfloat16):
            contexts = self._net.contexts(embedded, _longs(batch.before), _longs(batch.after))
            scores = contexts @ whole[other_rows].T
        contest = (functional.embedding(contested, whole) * contexts.float()[:, None]).sum(2) + bias[contested]

        expected = np.where(self._chances[others] > 0, self._chances[others] * _SAMPLED, 1)
        scores = scores.float() + (bias[other_rows] - torch.tensor(np.log(expected), dtype=torch.float32))
        scores.masked_fill_(torch.from_numpy(batch.target[:, None] == others), -1e4)
        ranking = functional.softplus(scores.logsumexp(1) - contest[:, 0]).sum()
        lost = functional.softplus(contest[:, 1:] - contest[:, :1])
        return ranking, (lost * torch.from_numpy(batch.rivalry)).sum()


def _longs(numbers: Ints) -> Tensor:
    return torch.from_numpy(numbers.astype(np.int64))


def _optimizers(net: ContextNet, settings: NetSettings) -> list[torch.optim.Optimizer]:
    tables = [net.words, net.traits]
    matrices = [p for p in net.parameters() if p.ndim == 2 and all(p is not table for table in tables)]
    biases = [p for p in net.parameters() if p.ndim == 1]
    groups = [
        {"params": tables, "full_rate": settings.embedding_rate, "weight_decay": 0.05},
        {"params": biases, "full_rate": settings.embedding_rate / 3, "weight_decay": 0},
    ]
    return [
        torch.optim.AdamW(groups, betas=(0.9, 0.995), eps=1e-7, fused=True),
        torch.optim.Muon([{"params": matrices, "full_rate": settings.matrix_rate}], weight_decay=0.05, momentum=0.9),
    ]


def _save(file: Path, step: int, net: ContextNet, optimizers: Sequence[torch.optim.Optimizer]) -> None:
    arrays = {"step": np.array(step)}
    for name, weight in net.named_parameters():
        arrays[name] = weight.detach().numpy()
        for optimizer in optimizers:
            arrays |= {f"{name}/{key}": value.numpy() for key, value in optimizer.state.get(weight, {}).items()}
    unfinished = file.with_suffix(".unfinished.npz")
    np.savez(unfinished, allow_pickle=False, **arrays)
    unfinished.replace(file)


def _restore(file: Path, net: ContextNet, optimizers: Sequence[torch.optim.Optimizer]) -> int:
    if not file.exists():
        return 0
    with np.load(file) as saved:
        net.load_state_dict({name: torch.from_numpy(saved[name]) for name, _ in net.named_parameters()})
        names = {weight: name for name, weight in net.named_parameters()}
        for optimizer in optimizers:
            for weight in (weight for group in optimizer.param_groups for weight in group["params"]):
                keys = [key for key in saved if key.startswith(names[weight] + "/")]
                optimizer.state[weight] = {key.split("/")[1]: torch.from_numpy(saved[key]) for key in keys}
        return int(saved["step"])
