"""The part `edits`: an adapter with which the masked model tags every token with the edit that it needs.

As the net's, its training runs in stages that each end in a usable part, and picks up where it stopped.
"""

import json
import time
import zlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict

import numpy as np
import torch
from tqdm import tqdm

from eigenword.confusions.titles import in_sentence_case
from eigenword.cores import cores
from eigenword.engine.sentences import chunks
from eigenword.errors import EigenwordError
from eigenword.judges.deep.tagger import VERSION
from eigenword.judges.loaded_pack import read_cohorts
from eigenword.masked.adapter import fingerprint
from eigenword.masked.hub import download
from eigenword.masked.pieces import Pieces
from eigenword.masked.weights import read_weights
from eigenword.pack import Part
from eigenword.training import checkpoint
from eigenword.training.data.selection import gather, training_sentences
from eigenword.training.job import Job
from eigenword.training.parts.edits.batches import PackedBatch, packed
from eigenword.training.parts.edits.examples import KEEP, Labeller, TaggedSentence
from eigenword.training.parts.edits.model import AdaptedEncoder
from eigenword.training.parts.edits.settings import EditsSettings, EditsStage

_BATCHES_A_STEP = 2
_SENTENCES_AT_ONCE = 5000
_MENDED_SHARE = 0.4
"""Of the real slips' sentences, in each pass. Without them, that genre itself would be a sign of a slip."""
_CUT_SENTENCES = 0.07
_WARM_UP_STEPS = 30
_COOL_DOWN = 0.5
_WEIGHT_DECAY = 0.05


def train(job: Job, settings: EditsSettings) -> Part:
    checkpoint.use_one_thread()
    training = _TaggerTraining(job, settings)
    first, done = training.resume()
    for stage in range(first, len(settings.stages)):
        training.run(stage, done if stage == first else 0)
    return training.part()


class _TaggerTraining:
    def __init__(self, job: Job, settings: EditsSettings) -> None:
        self._job, self._settings = job, settings
        self._cohorts, folder = read_cohorts(job.pack), download(settings.model)
        self._labeller, self._pieces = Labeller(self._cohorts, job.language), Pieces(folder)
        weights = read_weights(folder)
        if settings.layers > len(weights.layers):
            raise EigenwordError(f"[edits] layers must be {len(weights.layers)} at most, as {settings.model} has")
        torch.manual_seed(0)
        self._model = AdaptedEncoder(weights, settings, len(self._labeller.insertable))
        self._optimizer = torch.optim.AdamW(
            self._model.parameters(), betas=(0.9, 0.98), weight_decay=_WEIGHT_DECAY, fused=True
        )
        self._about = {"fingerprint": fingerprint(folder), "insertions": self._labeller.insertable}
        recipe = asdict(settings) | {"stages": None, "errors": len(job.split_errors()[0])}
        self._lineage = f"{zlib.crc32(json.dumps([recipe, self._about]).encode()):08x}"
        self._stages = list(map(asdict, settings.stages))
        self._file = job.work / f"edits-{self._lineage}.npz"

    def resume(self) -> tuple[int, int]:
        """The stage and step to go on from: the saved state's, or those after the pack that lies beside the recipe."""
        if self._file.exists():
            return checkpoint.restore(self._file, self._model, [self._optimizer])
        if earlier := checkpoint.earlier_part(self._job, "edits", VERSION, self._lineage, self._stages):
            self._model.load_arrays(earlier.arrays)
            return len(earlier.settings["stages"]), 0
        return 0, 0

    def run(self, stage: int, done: int) -> None:
        random = np.random.default_rng(stage)
        sentences = (self._as_read(each, random) for each in self._sentences(self._settings.stages[stage], random))
        plan = list(chunks(packed(sentences, self._pieces, self._job.language), _BATCHES_A_STEP))
        steps, weights = len(plan), list(self._model.parameters())
        progress = tqdm(range(done, steps), f"edit tagger, stage {stage + 1}", steps, initial=done, mininterval=10)
        recent, saved = np.zeros(2), time.monotonic()

        def differentiate(batch: PackedBatch) -> tuple[torch.Tensor, ...]:
            losses = self._model.losses(batch) / _BATCHES_A_STEP
            return losses.detach(), *torch.autograd.grad(losses.sum(), weights)

        with ThreadPoolExecutor(min(cores(), _BATCHES_A_STEP), initializer=checkpoint.use_one_thread) as threads:
            for step in progress:
                of_batches = zip(*threads.map(differentiate, plan[step]), strict=True)
                losses, *gradients = (sum(others, first) for first, *others in of_batches)
                for weight, gradient in zip(weights, gradients, strict=True):
                    weight.grad = gradient
                torch.nn.utils.clip_grad_norm_(weights, 1.0)
                pace = min(1, (step + 1) / _WARM_UP_STEPS, (1 - step / steps) / _COOL_DOWN)
                self._optimizer.param_groups[0]["lr"] = self._settings.rate * pace
                self._optimizer.step()
                recent += (losses.numpy() - recent) / min(step - done + 1, 50)
                progress.set_postfix(tags=recent[0], insertions=recent[1], refresh=False)
                if time.monotonic() - saved > checkpoint.SECONDS_BETWEEN_SAVES or step + 1 == steps:
                    # A finished stage is not planned again, since another plan may have more steps.
                    reached = (stage + 1, 0) if step + 1 == steps else (stage, step + 1)
                    checkpoint.save(self._file, *reached, self._model, [self._optimizer])
                    saved = time.monotonic()

    def part(self) -> Part:
        about = {"layers": self._settings.layers, "lineage": self._lineage, "stages": self._stages}
        return Part(VERSION, self._model.arrays(), self._about | about)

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
