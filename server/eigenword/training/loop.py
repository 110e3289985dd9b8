"""The training loop of the models that take hours: in stages, with checkpoints, and resumable at any step.

Each stage draws its own text, warms up and cools down, so each ends in a model that can be shipped.
"""

import os
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor, ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import torch
from tqdm import tqdm

from eigenword.arrays import Array
from eigenword.cores import cores
from eigenword.folders import MANIFEST
from eigenword.pack import Pack, Part
from eigenword.training.job import Job
from eigenword.training.work import stamp_of

_SECONDS_BETWEEN_SAVES = 60
_GREATEST_GRADIENT_NORM = 1.0
_STEPS_IN_SHOWN_LOSS = 100


class Schedule(NamedTuple):
    """Warm-up, stable, decay: the learning rates rise in a line, stay, and fall in a line to nothing."""

    warm_up_steps: int
    cool_down: float
    """The share of a stage over which they fall."""

    def factor(self, step: int, steps: int) -> float:
        return min(1, (step + 1) / self.warm_up_steps, (1 - step / steps) / self.cool_down)


class StagePlan(NamedTuple):
    steps: int
    backward: Callable[[int, Executor], Mapping[str, float]]
    """Gives the model the gradients of a step, and returns the losses. It may depend on no earlier call."""


class StagedTraining(ABC):
    """What the loop needs to know of a model."""

    name: str
    version: int
    """These two are the part's."""
    title: str
    schedule: Schedule
    batches_a_step: int
    """They are shared among the cores."""
    model: torch.nn.Module
    optimizers: Sequence[torch.optim.Optimizer]
    """Each group of parameters has a `full_rate`, which the schedule scales."""
    stages: list[Any]
    """The settings of each, as JSON."""
    lineage: str
    """Stored in the part. A part of the same lineage can be trained further."""
    data_stamp: str
    """Of whatever else the plans depend on. A checkpoint is used only with the same data."""

    @abstractmethod
    def plan(self, stage: int) -> StagePlan:
        """The same at each call."""

    @abstractmethod
    def initialise(self, arrays: Mapping[str, Array] | None) -> None:
        """From the arrays of an earlier part, or else from scratch."""


def use_one_thread() -> None:
    """The matrices are too small to share among threads, so each thread takes a batch of its own."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)


def run_stages(job: Job, training: StagedTraining) -> dict[str, Any]:
    """Trains the model. Returns the settings that its part must store for a later run to go on from it."""
    # Each stage has a checkpoint, so an edit to one stage's settings costs only that stage and those after it.
    files = [
        job.work / f"{stamp_of([training.lineage, training.data_stamp, training.stages[:count]])[:16]}.npz"
        for count in range(1, len(training.stages) + 1)
    ]
    first, done = _resume(job, training, files)
    for stage in range(first, len(files)):
        _run_stage(training, stage, done if stage == first else 0, files[stage])
    return {"lineage": training.lineage, "stages": training.stages}


def _resume(job: Job, training: StagedTraining, files: Sequence[Path]) -> tuple[int, int]:
    """The stage and the step to go on from."""
    for stage, file in reversed(list(enumerate(files))):
        if file.exists():
            done, steps = _restore(file, training)
            return (stage + 1, 0) if done == steps else (stage, done)
    earlier = _earlier_part(job, training)
    training.initialise(earlier.arrays if earlier else None)
    return len(earlier.settings["stages"]) if earlier else 0, 0


def _earlier_part(job: Job, training: StagedTraining) -> Part | None:
    """That of the pack beside the recipe, if the first of these stages made it and at least one is left to run."""
    if job.is_from_scratch or not (job.home / MANIFEST).exists() or training.name not in (pack := Pack(job.home)).parts:
        return None
    part = pack.part(training.name, training.version)
    done = part.settings.get("stages", [])
    is_ancestor = part.settings.get("lineage") == training.lineage and done == training.stages[:-1][: len(done)]
    return part if is_ancestor else None


def _run_stage(training: StagedTraining, stage: int, done: int, file: Path) -> None:
    steps, backward = training.plan(stage)
    progress = tqdm(range(done, steps), f"{training.title}, stage {stage + 1}", steps, initial=done, mininterval=10)
    recent, saved = dict[str, float](), time.monotonic()
    with ThreadPoolExecutor(min(cores(), training.batches_a_step), initializer=use_one_thread) as threads:
        for step in progress:
            losses = backward(step, threads)
            _update(training, training.schedule.factor(step, steps))
            for name, loss in losses.items():
                mean = recent.get(name, 0)
                recent[name] = mean + (loss - mean) / min(step - done + 1, _STEPS_IN_SHOWN_LOSS)
            progress.set_postfix(recent, refresh=False)
            if time.monotonic() - saved >= _SECONDS_BETWEEN_SAVES:
                _save(file, training, step + 1, steps)
                saved = time.monotonic()
    _save(file, training, steps, steps)


def _update(training: StagedTraining, factor: float) -> None:
    torch.nn.utils.clip_grad_norm_(training.model.parameters(), _GREATEST_GRADIENT_NORM)
    for optimizer in training.optimizers:
        for group in optimizer.param_groups:
            group["lr"] = group["full_rate"] * factor
        optimizer.step()
        optimizer.zero_grad()


def _save(file: Path, training: StagedTraining, done: int, steps: int) -> None:
    arrays = {"progress": np.array([done, steps])}
    for name, weight in training.model.named_parameters():
        arrays[name] = weight.detach().numpy()
        for optimizer in training.optimizers:
            arrays |= {f"{name}/{key}": value.numpy() for key, value in optimizer.state.get(weight, {}).items()}
    with (unfinished := file.with_suffix(".unfinished")).open("wb") as opened:
        np.savez(opened, allow_pickle=False, **arrays)
        opened.flush()
        os.fsync(opened.fileno())  # or a power cut could leave half a file in the place of days of work
    unfinished.replace(file)


def _restore(file: Path, training: StagedTraining) -> tuple[int, int]:
    """The steps of its stage that are done, and all that the stage has."""
    names = {weight: name for name, weight in training.model.named_parameters()}
    with np.load(file) as saved:
        training.model.load_state_dict({name: torch.from_numpy(saved[name]) for name in names.values()})
        for optimizer in training.optimizers:
            for weight in (weight for group in optimizer.param_groups for weight in group["params"]):
                keys = [key for key in saved if key.startswith(names[weight] + "/")]
                optimizer.state[weight] = {key.split("/")[1]: torch.from_numpy(saved[key]) for key in keys}
        done, steps = saved["progress"].tolist()
    return done, steps
