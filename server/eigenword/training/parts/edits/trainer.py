"""The part `edits`: an adapter with which the masked model tags every token with the edit that it needs."""

import json
import zlib
from collections.abc import Iterator, Mapping
from concurrent.futures import Executor
from dataclasses import asdict

import numpy as np
import torch

from eigenword.arrays import Array
from eigenword.confusions.titles import in_sentence_case
from eigenword.engine.sentences import chunks
from eigenword.errors import EigenwordError
from eigenword.judges.deep.tagger import VERSION
from eigenword.judges.loaded_pack import read_cohorts
from eigenword.masked.adapter import fingerprint
from eigenword.masked.hub import download
from eigenword.masked.pieces import Pieces
from eigenword.masked.weights import read_weights
from eigenword.pack import Part
from eigenword.training.data.selection import gather, training_sentences
from eigenword.training.job import Job
from eigenword.training.loop import Schedule, StagedTraining, StagePlan, run_stages, use_one_thread
from eigenword.training.parts.edits.batches import PackedBatch, packed
from eigenword.training.parts.edits.examples import KEEP, Labeller, TaggedSentence
from eigenword.training.parts.edits.model import AdaptedEncoder
from eigenword.training.parts.edits.settings import EditsSettings, EditsStage

_SENTENCES_AT_ONCE = 5000
_MENDED_SHARE = 0.4
"""Of the real slips' sentences, in each pass. Without them, that genre itself would be a sign of a slip."""
_CUT_SENTENCES = 0.07
_WEIGHT_DECAY = 0.05


def train(job: Job, settings: EditsSettings) -> Part:
    use_one_thread()
    training = _TaggerTraining(job, settings)
    progress = run_stages(job, training)
    return Part(VERSION, training.arrays(), training.about | {"layers": settings.layers} | progress)


class _TaggerTraining(StagedTraining):
    name, version, title = "edits", VERSION, "edit tagger"
    schedule = Schedule(warm_up_steps=30, cool_down=0.5)
    batches_a_step = 2

    def __init__(self, job: Job, settings: EditsSettings) -> None:
        self._job, self._settings = job, settings
        self._cohorts, folder = read_cohorts(job.pack), download(settings.model)
        self._labeller, self._pieces = Labeller(self._cohorts, job.language), Pieces(folder)
        weights = read_weights(folder)
        if settings.layers > len(weights.layers):
            raise EigenwordError(f"[edits] layers must be {len(weights.layers)} at most, as {settings.model} has")
        torch.manual_seed(0)
        self.model = self._encoder = AdaptedEncoder(weights, settings, len(self._labeller.insertable))
        group = {"params": list(self.model.parameters()), "full_rate": settings.rate}
        self.optimizers = [torch.optim.AdamW([group], betas=(0.9, 0.98), weight_decay=_WEIGHT_DECAY, fused=True)]
        self.about = {"fingerprint": fingerprint(folder), "insertions": self._labeller.insertable}
        recipe = asdict(settings) | {"stages": None, "errors": len(job.split_errors()[0])}
        self.lineage = f"{zlib.crc32(json.dumps([recipe, self.about]).encode()):08x}"
        self.stages, self.data_stamp = list(map(asdict, settings.stages)), job.stamp

    def initialise(self, arrays: Mapping[str, Array] | None) -> None:
        if arrays:
            self._encoder.load_arrays(arrays)

    def plan(self, stage: int) -> StagePlan:
        random, weights = np.random.default_rng(stage), list(self.model.parameters())
        sentences = (self._as_read(each, random) for each in self._sentences(self._settings.stages[stage], random))
        of_steps = list(chunks(packed(sentences, self._pieces, self._job.language), self.batches_a_step))

        def differentiate(batch: PackedBatch) -> tuple[torch.Tensor, ...]:
            losses = self._encoder.losses(batch) / self.batches_a_step
            return losses.detach(), *torch.autograd.grad(losses.sum(), weights)

        def backward(step: int, threads: Executor) -> dict[str, float]:
            of_batches = zip(*threads.map(differentiate, of_steps[step]), strict=True)
            losses, *gradients = (sum(others, first) for first, *others in of_batches)
            for weight, gradient in zip(weights, gradients, strict=True):
                weight.grad = gradient
            return dict(zip(("tags", "insertions"), losses.tolist(), strict=True))

        return StagePlan(len(of_steps), backward)

    def arrays(self) -> dict[str, Array]:
        return self._encoder.arrays()

    def _sentences(self, stage: EditsStage, random: np.random.Generator) -> Iterator[TaggedSentence]:
        job, stream = self._job, self._job.corpus.stream
        drawn = training_sentences(job, stage.tokens + stage.clean_tokens, self._settings.genres, random)
        to_spoil, clean = np.split(drawn, [len(drawn) * stage.tokens // max(1, stage.tokens + stage.clean_tokens)])
        for start in range(0, len(to_spoil), _SENTENCES_AT_ONCE):
            yield from self._labeller.with_slips(gather(stream, to_spoil[start : start + _SENTENCES_AT_ONCE]), random)
        learnt = job.split_errors()[0]
        tagged = zip(self._labeller.real(learnt), learnt, strict=True)
        real = [(each, marked.mended) for each, marked in tagged if max((KEEP, *each.tags, *each.insertions)) > KEEP]
        edges = stream.boundaries.tolist()
        for number in range(stage.passes):
            right = [job.language.token.findall(mended) for _, mended in real if random.random() < _MENDED_SHARE]
            right += (stream.written(edges[each] + 1, edges[each + 1]) for each in clean[number :: stage.passes])
            mixed = [*(each for each, _ in real), *map(TaggedSentence.clean, right)]
            yield from (mixed[each] for each in random.permutation(len(mixed)))

    def _as_read(self, sentence: TaggedSentence, random: np.random.Generator) -> TaggedSentence:
        sentence = sentence._replace(tokens=list(in_sentence_case(tuple(sentence.tokens), self._cohorts)))
        return sentence.cut(random) if sentence.tokens and random.random() < _CUT_SENTENCES else sentence
