"""The part `net`: what the context net learns from at each step, and with which optimisers."""

import json
import zlib
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import asdict

import numpy as np
import torch

from eigenword.arrays import Array
from eigenword.confusions.vocabulary import NOTHING, UNKNOWN
from eigenword.judges.net.judge import VERSION
from eigenword.pack import Part
from eigenword.training.data.rivals import rival_cohorts
from eigenword.training.data.selection import training_sentences
from eigenword.training.job import Job
from eigenword.training.loop import Schedule, StagedTraining, StagePlan, run_stages, use_one_thread
from eigenword.training.parts.net.batches import EMPTY_GAPS, BatchSampler
from eigenword.training.parts.net.embeddings import counted_vectors
from eigenword.training.parts.net.loss import Loss
from eigenword.training.parts.net.model import ContextNet
from eigenword.training.parts.net.muon import Muon
from eigenword.training.parts.net.settings import NetSettings

_WEIGHT_DECAY = 0.05
_EARLY = 0.6
_EARLY_WRONG_WORDS = 0.012
"""Many wrong words in the context teach the net to read past them."""
_LATE_WRONG_WORDS = 0.003
"""Few, at the end, let it trust a subject's number as writers deserve."""
_UNKNOWN_SHARE = 1 / 40


def train(job: Job, settings: NetSettings) -> Part:
    use_one_thread()
    training = _NetTraining(job, settings)
    progress = run_stages(job, training)
    return Part(VERSION, training.arrays(), {"empty_gaps": EMPTY_GAPS} | progress)


class _NetTraining(StagedTraining):
    name, version, title = "net", VERSION, "context net"
    schedule = Schedule(warm_up_steps=40, cool_down=0.7)
    batches_a_step = 4
    """A batch has sentences of one length, so a step needs several."""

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
        self.model = self._net = ContextNet(settings.size, np.log(counts / counts.sum()))
        small_words = vocabulary.encode(word for word in job.language.small_words if word in vocabulary.numbers)
        self._loss = Loss(self._net, self._sampler.of_word, counts, small_words)
        self.optimizers = _optimizers(self._net, settings)
        # Without the steps, so that a stage can be added. The errors decide which sentences are kept out.
        recipe = asdict(settings) | {"most_steps": None, "errors": len(job.real_errors)}
        ingredients = json.dumps([recipe, vocabulary.words]).encode() + vocabulary.counts.tobytes()
        self.lineage = f"{zlib.crc32(ingredients):08x}"
        self.stages = settings.stages
        # Not the job's stamp: the net never reads the priors, so a change to them should not cost its checkpoints.
        self.data_stamp = str([zlib.crc32(each.tobytes()) for each in (cohorts.first, cohorts.meant, cohorts.slip)])

    def initialise(self, arrays: Mapping[str, Array] | None) -> None:
        if arrays:
            self._net.load_arrays(arrays)
        else:
            stream = self._job.corpus.stream
            words = self._vocabulary.encode(stream.forms)[stream.tokens]
            self._net.start_from(counted_vectors(words, len(self._vocabulary), self._settings.size.embedding))

    def plan(self, stage: int) -> StagePlan:
        settings, random = self._settings, np.random.default_rng(stage)
        most, most_of_first = settings.stages[stage], settings.stages[0]
        tokens = settings.tokens * (most or 1) // (most_of_first or 1)
        sentences = training_sentences(self._job, tokens, settings.genres, random)
        planned = self._sampler.plan(sentences, settings.batch_tokens, random)
        steps = min(len(planned) // self.batches_a_step, len(planned) if most is None else most)

        def backward(step: int, threads: Executor) -> dict[str, float]:
            random = np.random.default_rng(step + (stage << 32))
            pieces = planned[step * self.batches_a_step : (step + 1) * self.batches_a_step]
            wrong_words = _EARLY_WRONG_WORDS if step < _EARLY * steps else _LATE_WRONG_WORDS
            batches = [self._sampler.batch(*piece, wrong_words, random) for piece in pieces]
            return self._loss.backward(batches, random, threads)._asdict()

        return StagePlan(steps, backward)

    def arrays(self) -> dict[str, Array]:
        return self._net.arrays(self._sampler.of_word)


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
