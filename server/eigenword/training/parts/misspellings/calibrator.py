"""Fitting the small networks that give each correction its log odds against the typed word."""

from collections.abc import Mapping

import numpy as np
import torch

from eigenword.arrays import Floats, Ints
from eigenword.judges.combined.calibrator import MOST_DEVIATIONS, as_matrix

UNMARKED = -1
_NETWORKS, _HIDDEN = 3, 24
_LEAST_STEPS, _MOST_STEPS, _BATCH, _PASSES = 200, 2500, 256, 20
_RATE, _DECAY = 0.01, 0.1
_LEAST_SPREAD = 0.5
_PLAIN_SCORE = 4.0
"""A correction with such log odds is right, even in text that nobody has corrected."""
_NO_CORRECTION = -1e4


def fit_calibrator(named: Mapping[str, Floats], sizes: Ints, answers: Ints) -> dict[str, Floats]:
    """`sizes` has each suspect's number of corrections, and `answers` which of them is right, or `UNMARKED`.

    The model is a softmax over the corrections and the typed word. It is learnt from positive and unlabelled examples
    (Elkan and Noto, 2008): a misspelling is among the marked ones with fixed odds, and otherwise among the rest.
    """
    torch.manual_seed(0)
    torch.set_num_threads(1)
    table, first = as_matrix(named, named), np.cumsum(sizes) - sizes  # [corrections, features], [suspects]
    is_plain = named["score"][first] > _PLAIN_SCORE
    marked_odds = ((is_plain & (answers != UNMARKED)).sum() + 1) / ((is_plain & (answers == UNMARKED)).sum() + 1)
    mean, spread = table.mean(axis=0), np.maximum(table.std(axis=0), _LEAST_SPREAD).astype(np.float32)
    scaled = torch.from_numpy(((table - mean) / spread).clip(-MOST_DEVIATIONS, MOST_DEVIATIONS))
    columns = np.arange(sizes.max())
    is_there = torch.from_numpy(columns < sizes[:, None])  # [suspects, most corrections]
    rows, right = torch.from_numpy((first[:, None] + columns).clip(max=len(table) - 1)), torch.from_numpy(answers)
    hidden = (0.1 * torch.randn(_NETWORKS, len(mean), _HIDDEN)).requires_grad_()
    out = (0.1 * torch.randn(_NETWORKS, _HIDDEN, 1)).requires_grad_()
    hidden_bias, direct, out_bias = (
        torch.zeros(_NETWORKS, *shape, requires_grad=True) for shape in ((1, _HIDDEN), (len(mean), 1), (1, 1))
    )
    optimizer = torch.optim.AdamW([hidden, out, direct, hidden_bias, out_bias], _RATE, weight_decay=_DECAY, fused=True)
    steps = int(np.clip(_PASSES * len(sizes) // _BATCH, _LEAST_STEPS, _MOST_STEPS))
    schedule = torch.optim.lr_scheduler.LinearLR(optimizer, 1, 0.01, steps)
    for drawn in torch.from_numpy(np.random.default_rng(0).integers(len(sizes), size=(steps, _BATCH))):
        inputs = scaled[rows[drawn][is_there[drawn]]]
        outputs = torch.tanh(inputs @ hidden + hidden_bias) @ out + inputs @ direct + out_bias
        log_odds = torch.full((_NETWORKS, _BATCH, len(columns)), _NO_CORRECTION)
        log_odds[:, is_there[drawn]] = outputs[..., 0]
        of_any = log_odds.logsumexp(dim=2)  # [networks, suspects]
        # The log odds that a suspect is marked, and marked with each correction.
        marked = float(np.log(marked_odds)) + torch.nn.functional.logsigmoid(of_any)
        of_answer = log_odds[:, torch.arange(_BATCH), right[drawn].clamp(min=0)] - of_any + marked
        losses = torch.nn.functional.softplus(marked) - of_answer * (right[drawn] != UNMARKED)
        optimizer.zero_grad()
        torch.autograd.backward(losses.mean())
        optimizer.step()
        schedule.step()
    arrays = {
        "hidden": hidden.permute(1, 0, 2).flatten(1),
        "hidden_bias": hidden_bias.flatten(),
        "out": out.flatten() / _NETWORKS,
        "direct": direct.mean(0).flatten(),
        "out_bias": out_bias.mean(0).flatten(),
    }
    return {"mean": mean, "spread": spread} | {name: array.detach().numpy() for name, array in arrays.items()}
