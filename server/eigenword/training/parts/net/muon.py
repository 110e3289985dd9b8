"""Muon: momentum whose singular values are made equal (Jordan et al. 2024).

torch's own works in bfloat16, which takes seconds a step on processors that lack it.
"""

from collections.abc import Iterable

import torch
from torch import Tensor

_MOMENTUM = 0.9
_FLOOR = 1e-5
"""Squared singular values under this share of their sum are noise, and are not raised in full."""


class Muon(torch.optim.Optimizer):
    def __init__(self, matrices: Iterable[Tensor], full_rate: float, weight_decay: float) -> None:
        super().__init__(matrices, {"lr": full_rate, "full_rate": full_rate, "weight_decay": weight_decay})

    @torch.no_grad()
    def step(self, closure: None = None) -> None:  # type: ignore[override]
        for group in self.param_groups:
            for matrix in group["params"]:
                momentum = self.state[matrix].setdefault("momentum", torch.zeros_like(matrix))
                momentum.lerp_(matrix.grad, 1 - _MOMENTUM)
                update = _orthogonal(matrix.grad.lerp(momentum, _MOMENTUM))  # Nesterov's look ahead
                tallness = max(1, matrix.shape[0] / matrix.shape[1])
                matrix.mul_(1 - group["lr"] * group["weight_decay"]).add_(update, alpha=-group["lr"] * tallness**0.5)


def _orthogonal(matrix: Tensor) -> Tensor:
    """The polar factor, from the eigenvectors of the smaller Gram matrix."""
    if matrix.shape[0] < matrix.shape[1]:
        return _orthogonal(matrix.T).T
    matrix = matrix / (matrix.norm() + 1e-12)
    values, vectors = torch.linalg.eigh(matrix.T @ matrix)
    polar: Tensor = matrix @ ((vectors * (values.clamp(min=0) + _FLOOR).rsqrt()) @ vectors.T)
    return polar
