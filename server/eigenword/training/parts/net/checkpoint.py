"""The state of the net's training, saved so that a later run goes on from it."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import torch

from eigenword.training.parts.net.model import ContextNet


def save(file: Path, stage: int, step: int, net: ContextNet, optimizers: Sequence[torch.optim.Optimizer]) -> None:
    arrays = {"stage": np.array(stage), "step": np.array(step)}
    for name, weight in net.named_parameters():
        arrays[name] = weight.detach().numpy()
        for optimizer in optimizers:
            arrays |= {f"{name}/{key}": value.numpy() for key, value in optimizer.state.get(weight, {}).items()}
    unfinished = file.with_suffix(".unfinished.npz")
    np.savez(unfinished, allow_pickle=False, **arrays)
    unfinished.replace(file)


def restore(file: Path, net: ContextNet, optimizers: Sequence[torch.optim.Optimizer]) -> tuple[int, int]:
    """The stage, and the steps of it that are done."""
    with np.load(file) as saved:
        net.load_state_dict({name: torch.from_numpy(saved[name]) for name, _ in net.named_parameters()})
        names = {weight: name for name, weight in net.named_parameters()}
        for optimizer in optimizers:
            for weight in (weight for group in optimizer.param_groups for weight in group["params"]):
                keys = [key for key in saved if key.startswith(names[weight] + "/")]
                optimizer.state[weight] = {key.split("/")[1]: torch.from_numpy(saved[key]) for key in keys}
        return int(saved["stage"]), int(saved["step"])
