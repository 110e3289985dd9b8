"""The Newton solver, against answers that are known in closed form."""

import numpy as np
import pytest

from eigenword.training.newton import fit_glm


def test_one_step_solves_ridge_regression():
    random = np.random.default_rng(0)
    rows, targets, centre = random.normal(size=(40, 3)), random.normal(size=40), np.array([1.0, -2, 3])
    ridge = np.array([0.0, 4, 9])
    found = fit_glm(rows, lambda scores: (targets - scores, np.ones(40)), ridge, most_steps=1, centre=centre)
    stacked = np.vstack((rows, np.diag(ridge**0.5))), np.concatenate((targets, ridge**0.5 * centre))
    assert found == pytest.approx(np.linalg.lstsq(*stacked, rcond=None)[0])


def test_short_steps_reach_a_poisson_mean_that_a_whole_step_overshoots():
    counts = np.array([4000.0, 6000])

    def derivatives(scores):
        return counts - np.exp(scores), np.exp(scores)

    found = fit_glm(np.ones((2, 1)), derivatives, np.zeros(1), most_steps=30, tolerance=1e-9, longest_step=1)
    assert np.exp(found) == pytest.approx([5000])
