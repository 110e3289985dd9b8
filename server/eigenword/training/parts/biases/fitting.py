"""From flags with verdicts to biases, by ridge logistic regression, and to the thresholds of safe fixes."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from eigenword.arrays import Floats, sigmoid
from eigenword.confusions.slips import Slip
from eigenword.engine import context
from eigenword.judges.biases import Biases
from eigenword.training.newton import fit_glm, logistic
from eigenword.training.parts.biases.examples import Flag, weights_of

_RIDGE, _RIDGE_OF_PATTERN = 2.0, 0.7
"""By cross-validation over sources. A pattern marks few flags, and is expected to matter much where it does."""
_RIDGE_OF_LINE = 0.01
_GREATEST_LOG_ODDS = 7
"""Beyond this the verdicts cannot tell one likelihood from another."""
_LEAST_SAFE_VERDICTS = 10
_LEAST_SAFE_LIKELIHOOD = 0.95
"""A few dozen verdicts cannot show that 99 in 100 are right, so the likelihood must be high as well."""


def when_pooling(prior: Biases) -> Biases:
    """Only its biases above 0, so that no flag is hidden from the fit. Any fix may be safe."""
    raising = {name: bias for name, bias in prior.of_candidate.items() if bias > 0}
    return replace(prior, of_candidate=raising, safe=dict.fromkeys((slip.key for slip in Slip), 0))


def fit_biases(flags: Sequence[Flag], names: Sequence[str], prior: Biases, safe_share: float) -> Biases:
    """The flags were found with `when_pooling(prior)`. The prior stays wherever the verdicts say nothing."""
    columns = [[flag.features.get(name, 0) for name in names] for flag in flags]
    marks = [[name in flag.context for name in context.NAMES] for flag in flags]
    features = np.column_stack((columns, marks))  # [flags, names + context]
    centre = np.array([*(prior.of_candidate.get(name, 0) for name in names), *map(prior.of_context.get, context.NAMES)])
    raw = np.array([flag.log_odds for flag in flags]) - features[:, : len(names)] @ centre[: len(names)].clip(0)
    rows = np.column_stack((np.ones(len(flags)), raw.clip(max=_GREATEST_LOG_ODDS), features))
    ridge = np.where(centre != 0, _RIDGE_OF_PATTERN, _RIDGE) * np.maximum(1, features.var(axis=0))
    is_right, weights = np.array([flag.is_right for flag in flags], float), np.array(weights_of(flags))
    derivatives = logistic(is_right, weights)
    ridge, centre = np.append([_RIDGE_OF_LINE] * 2, ridge), np.append([0, 1], centre)
    fitted = fit_glm(rows, derivatives, ridge, most_steps=50, tolerance=1e-6, centre=centre, longest_step=1)
    constant, slope, *biases = fitted.round(3).tolist()
    of_context = {name: min(0, bias) for name, bias in zip(context.NAMES, biases[len(names) :], strict=True)}
    rows[:, 1] = raw
    safe = _safe_from(flags, sigmoid(rows @ fitted), safe_share, prior.safe or {})
    return Biases(slope, constant, {n: b for n, b in zip(names, biases, strict=False) if b}, of_context, safe)


def _safe_from(
    flags: Sequence[Flag], likelihoods: Floats, share: float, prior: Mapping[str, float]
) -> Mapping[str, float]:
    """For each kind, the lowest likelihood above which that share of the fixes is right.

    A kind that has too few verdicts keeps its `prior` threshold, unless one of them speaks against it.
    """
    safe = {}
    for kind in sorted({slip.kind for slip in Slip}):
        rows = [row for row, flag in enumerate(flags) if flag.kind == kind and flag.may_be_safe]
        chances, is_right = likelihoods[rows], np.array([flags[row].is_right for row in rows], float)
        for least in np.arange(_LEAST_SAFE_LIKELIHOOD, 1, 0.005).round(3).tolist():
            above = chances >= least
            if above.sum() >= _LEAST_SAFE_VERDICTS and is_right[above].mean() >= share:
                safe[kind] = least
                break
        if kind not in safe and kind in prior and is_right[chances >= prior[kind]].all():
            safe[kind] = prior[kind]
    return safe
