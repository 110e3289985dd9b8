"""The part `net`. Training saves its state as it goes, and picks up where it stopped.

It runs in stages. Each draws its own sentences, warms up and cools down, so each ends in a net that can be shipped.
"""

import json
import time
import zlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

import numpy as np
import torch
from tqdm import tqdm

from eigenword.confusions.vocabulary import NOTHING, UNKNOWN
from eigenword.cores import cores
from eigenword.judges.net.judge import VERSION
from eigenword.pack import Part
from eigenword.training import checkpoint
from eigenword.training.data.rivals import rival_cohorts
from eigenword.training.data.selection import training_sentences
from eigenword.training.job import Job
from eigenword.training.parts.net.batches import EMPTY_GAPS, BatchSampler
from eigenword.training.parts.net.embeddings import counted_vectors
from eigenword.training.parts.net.loss import Loss, Losses
from eigenword.training.parts.net.model import ContextNet
from eigenword.training.parts.net.muon import Muon
from eigenword.training.parts.net.settings import NetSettings

_BATCHES_A_STEP = 4
"""A batch has sentences of one length, so a step needs several. They are shared among the cores."""
_WARM_UP_STEPS = 40
_COOL_DOWN = 0.7
"""The share of a stage over which the rates fall to nothing."""
_WEIGHT_DECAY = 0.05
_EARLY = 0.6
_EARLY_WRONG_WORDS = 0.012
"""Many wrong words in the context teach the net to read past them."""
_LATE_WRONG_WORDS = 0.003
"""Few, at the end, let it trust a subject's number as writers deserve."""
_UNKNOWN_SHARE = 1 / 40


def train(job: Job, settings: NetSettings) -> Part:
    checkpoint.use_one_thread()
    training = _Training(job, settings)
    first, done = training.resume()
    for stage in range(first, len(settings.stages)):
        training.run(stage, done if stage == first else 0)
    return training.part()


class _Training:
    def __init__(self, job: Job, settings: NetSettings) -> None:
        self._job, self._settings = job, settings
        cohorts = rival_cohorts(job, with_gaps=False)  # `Loss` has a contest of its own for those
        self._vocabulary = vocabulary = cohorts.vocabulary
        self._sampler = BatchSampler(job.corpus.stream, cohorts, job.language)
        counts = vocabulary.counts.astype(np.float64)
        counts[: NOTHING + 1] = 1
        counts[UNKNOWN] = counts.sum() * _UNKNOWN_SHARE
        counts[NOTHING] = counts.sum() * EMPTY_GAPS
        torch.manual_seed(0)
        self._net = ContextNet(settings.size, np.log(counts / counts.sum()))
        small_words = vocabulary.encode(word for word in job.language.small_words if word in vocabulary.numbers)
        self._loss = Loss(self._net, self._sampler.of_word, counts, small_words)
        self._optimizers = _optimizers(self._net, settings)
        # Without the steps, so that a stage can be added. The errors decide which sentences are kept out.
        recipe = asdict(settings) | {"most_steps": None, "errors": len(job.real_errors)}
        ingredients = json.dumps([recipe, vocabulary.words]).encode() + vocabulary.counts.tobytes()
        self._lineage = f"{zlib.crc32(ingredients):08x}"
        self._file = job.work / f"net-{self._lineage}.npz"

    def resume(self) -> tuple[int, int]:
        """The stage and step to go on from: the saved state's, or those after the pack that lies beside the recipe."""
        if self._file.exists():
            return checkpoint.restore(self._file, self._net, self._optimizers)
        if earlier := checkpoint.earlier_part(self._job, "net", VERSION, self._lineage, self._settings.stages):
            self._net.load_arrays(earlier.arrays)
            return len(earlier.settings["stages"]), 0
        stream = self._job.corpus.stream
        words = self._vocabulary.encode(stream.forms)[stream.tokens]
        self._net.start_from(counted_vectors(words, len(self._vocabulary), self._settings.size.embedding))
        return 0, 0

    def run(self, stage: int, done: int) -> None:
        settings, random = self._settings, np.random.default_rng(stage)
        most, most_of_first = settings.stages[stage], settings.stages[0]
        tokens = settings.tokens * (most or 1) // (most_of_first or 1)
        sentences = training_sentences(self._job, tokens, settings.genres, random)
        plan = self._sampler.plan(sentences, settings.batch_tokens, random)
        steps = min(len(plan) // _BATCHES_A_STEP, len(plan) if most is None else most)
        progress = tqdm(range(done, steps), f"context net, stage {stage + 1}", steps, initial=done, mininterval=10)
        recent, saved = np.zeros(len(Losses._fields)), time.monotonic()
        with ThreadPoolExecutor(min(cores(), _BATCHES_A_STEP), initializer=checkpoint.use_one_thread) as threads:
            for step in progress:
                random = np.random.default_rng(step + (stage << 32))
                pieces = plan[step * _BATCHES_A_STEP : (step + 1) * _BATCHES_A_STEP]
                wrong_words = _EARLY_WRONG_WORDS if step < _EARLY * steps else _LATE_WRONG_WORDS
                batches = [self._sampler.batch(*piece, wrong_words, random) for piece in pieces]
                losses = self._loss.backward(batches, random, threads)
                self._update(min(1, (step + 1) / _WARM_UP_STEPS, (1 - step / steps) / _COOL_DOWN))
                recent += (np.array(losses) - recent) / min(step - done + 1, 200)
                progress.set_postfix(dict(zip(Losses._fields, recent.tolist(), strict=True)), refresh=False)
                if time.monotonic() - saved > checkpoint.SECONDS_BETWEEN_SAVES or step + 1 == steps:
                    checkpoint.save(self._file, stage, step + 1, self._net, self._optimizers)
                    saved = time.monotonic()

    def part(self) -> Part:
        about = {"empty_gaps": EMPTY_GAPS, "lineage": self._lineage, "stages": self._settings.stages}
        return Part(VERSION, self._net.arrays(self._sampler.of_word), about)

    def _update(self, pace: float) -> None:
        torch.nn.utils.clip_grad_norm_(self._net.parameters(), 1.0)
        for optimizer in self._optimizers:
            for group in optimizer.param_groups:
                group["lr"] = group["full_rate"] * pace
            optimizer.step()
            optimizer.zero_grad()


def _optimizers(net: ContextNet, settings: NetSettings) -> list[torch.optim.Optimizer]:
    tables = [net.words, net.traits]
    matrices = [p for p in net.parameters() if p.ndim == 2 and all(p is not table for table in tables)]
    biases = [p for p in net.parameters() if p.ndim == 1]
    groups = [
        {"params": tables, "full_rate": settings.embedding_rate, "weight_decay": _WEIGHT_DECAY},
        {"params": biases, "full_rate": settings.embedding_rate / 3, "weight_decay": 0},
    ]
    return [
        torch.optim.AdamW(groups, betas=(0.9, 0.995), eps=1e-7, fused=True),
        Muon(matrices, settings.matrix_rate, _WEIGHT_DECAY),
    ]
