"""What long trainings in torch share: their threads, and their state, saved so that a later run goes on from it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import torch

from eigenword.folders import MANIFEST
from eigenword.pack import Pack, Part
from eigenword.training.job import Job

SECONDS_BETWEEN_SAVES = 60


def use_one_thread() -> None:
    """The matrices are too small to share among threads, so each thread takes a batch of its own."""
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)


def save(file: Path, stage: int, step: int, net: torch.nn.Module, optimizers: Sequence[torch.optim.Optimizer]) -> None:
    arrays = {"stage": np.array(stage), "step": np.array(step)}
    for name, weight in net.named_parameters():
        arrays[name] = weight.detach().numpy()
        for optimizer in optimizers:
            arrays |= {f"{name}/{key}": value.numpy() for key, value in optimizer.state.get(weight, {}).items()}
    unfinished = file.with_suffix(".unfinished.npz")
    np.savez(unfinished, allow_pickle=False, **arrays)
    unfinished.replace(file)


def restore(file: Path, net: torch.nn.Module, optimizers: Sequence[torch.optim.Optimizer]) -> tuple[int, int]:
    """The stage, and the steps of it that are done."""
    with np.load(file) as saved:
        net.load_state_dict({name: torch.from_numpy(saved[name]) for name, _ in net.named_parameters()})
        names = {weight: name for name, weight in net.named_parameters()}
        for optimizer in optimizers:
            for weight in (weight for group in optimizer.param_groups for weight in group["params"]):
                keys = [key for key in saved if key.startswith(names[weight] + "/")]
                optimizer.state[weight] = {key.split("/")[1]: torch.from_numpy(saved[key]) for key in keys}
        return int(saved["stage"]), int(saved["step"])


def earlier_part(job: Job, name: str, version: int, lineage: str, stages: list[Any]) -> Part | None:
    """That of the pack beside the recipe, if the first of these stages made it and at least one is left to run."""
    if job.is_from_scratch or not (job.home / MANIFEST).exists() or name not in (pack := Pack(job.home)).parts:
        return None
    part = pack.part(name, version)
    done = part.settings.get("stages", [])
    return part if part.settings.get("lineage") == lineage and done == stages[:-1][: len(done)] else None
