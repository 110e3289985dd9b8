"""Fitting the small networks that `judges.combined.calibrator` runs."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import torch

from eigenword.arrays import Bools, Floats
from eigenword.judges.combined.calibrator import CONTEXT, MOST_DEVIATIONS, Features, as_matrix, weighted_sum

_NETWORKS, _HIDDEN = 4, 16
_STEPS, _BATCH = 3000, 512
_RATE, _DECAY = 0.01, 0.4
_CONTEXT_RATE, _CONTEXT_DECAY = 0.003, 1.5
"""The context has more dimensions than all else together, so it is held back harder, and has no linear term."""
_LEAST_SPREAD = 0.5
_PLAIN_SCORE = 1.5
"""A candidate with such log odds is a slip, even in text that was thought clean."""


def fit_calibrator(
    named: Features, base_weights: Mapping[str, float], is_slip: Bools, weights: Floats, is_unmarked: Bools
) -> dict[str, Floats]:
    """Unmarked text holds slips too. Were they taken for false alarms, no likelihood could come near 1."""
    torch.manual_seed(0)
    torch.set_num_threads(1)
    features, score = as_matrix(named, named), named["score"].astype(np.float32)  # [examples, features], [examples]
    plain = score > _PLAIN_SCORE
    unmarked_slips = weights[plain & is_unmarked].sum() / max(weights[plain & is_slip].sum(), 1)
    is_context = np.concatenate([np.full(column[0].size, name == CONTEXT) for name, column in named.items()])
    mean, spread = features.mean(axis=0), np.maximum(features.std(axis=0), np.where(is_context, 1e-3, _LEAST_SPREAD))
    spread = spread.astype(np.float32)
    features = ((features - mean) / spread).clip(-MOST_DEVIATIONS, MOST_DEVIATIONS)
    scaled, contexts = (torch.from_numpy(features[:, part].copy()) for part in (~is_context, is_context))
    base, labels = torch.from_numpy(weighted_sum(named, base_weights)), torch.from_numpy(is_slip)
    width = scaled.shape[1]
    of_context = torch.zeros(_NETWORKS, contexts.shape[1], _HIDDEN, requires_grad=True)
    hidden = (0.1 * torch.randn(_NETWORKS, width, _HIDDEN)).requires_grad_()
    out = (0.1 * torch.randn(_NETWORKS, _HIDDEN, 1)).requires_grad_()
    hidden_bias, direct, out_bias = (
        torch.zeros(_NETWORKS, *shape, requires_grad=True) for shape in ((1, _HIDDEN), (width, 1), (1, 1))
    )
    groups: list[dict[str, Any]] = [
        {"params": [hidden, out, direct]},
        {"params": [hidden_bias, out_bias], "weight_decay": 0},
        {"params": [of_context], "lr": _CONTEXT_RATE, "weight_decay": _CONTEXT_DECAY},
    ]
    optimizer = torch.optim.AdamW(groups, _RATE, weight_decay=_DECAY, fused=True)
    schedule = torch.optim.lr_scheduler.LinearLR(optimizer, 1, 0.01, _STEPS)

    # Examples that could go either way are drawn more often than their weight, and count for less.
    chances = np.sqrt(weights) * np.where(is_slip, 1.5, np.exp(0.25 * score.clip(-6, 0)))
    importance = torch.from_numpy((weights / chances * chances.sum() / weights.sum()).astype(np.float32))
    draws = np.random.default_rng(0).choice(len(chances), (_STEPS, _NETWORKS, _BATCH), p=chances / chances.sum())
    for rows in torch.from_numpy(draws):
        inputs = scaled[rows]
        units = torch.tanh(inputs @ hidden + contexts[rows] @ of_context + hidden_bias)
        correction = units @ out + inputs @ direct + out_bias
        log_odds = base[rows] + correction[..., 0]
        marked_odds = -torch.logaddexp(-log_odds, torch.tensor(float(np.log(unmarked_slips + 1e-3))))
        losses = torch.nn.functional.softplus(torch.where(labels[rows], -marked_odds, marked_odds))
        optimizer.zero_grad()
        torch.autograd.backward((losses * importance[rows]).mean())
        optimizer.step()
        schedule.step()
    all_hidden, all_direct = torch.zeros(_NETWORKS, len(mean), _HIDDEN), torch.zeros(len(mean))
    all_hidden[:, ~is_context], all_hidden[:, is_context] = hidden, of_context
    all_direct[~is_context] = direct.mean(0).flatten()
    arrays = {
        "hidden": all_hidden.permute(1, 0, 2).flatten(1),
        "hidden_bias": hidden_bias.flatten(),
        "out": out.flatten() / _NETWORKS,
        "direct": all_direct,
        "out_bias": out_bias.mean(0).flatten(),
    }
    return {"mean": mean, "spread": spread} | {name: array.detach().numpy() for name, array in arrays.items()}
