"""Whether an environment's counts mean anything. Tables have a row an environment and a column a word."""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from eigenword.arrays import Bools, Floats, Ints


def laplace_bound(significance: float) -> int:
    """The examples that an environment needs: 18 at 95%."""
    return max(1, math.ceil(1 / (1 - significance) - 2 - 1e-9))


def g2(counts: Ints, smaller: Ints, significance: float) -> Bools:
    """The G² test of whether some word's share differs between an environment and the rest of the next smaller."""
    seen, draws, among, total = (each.astype(np.float64) for each in _margins(counts, smaller))

    def n_log_n(*values: Floats) -> Floats:
        return np.asarray(sum(value * np.log(np.maximum(value, 1)) for value in values))

    cells = n_log_n(seen, draws - seen, among - seen, total - draws - among + seen, total)
    statistic = 2 * (cells - n_log_n(draws, total - draws, among, total - among))
    differs: Bools = (statistic > NormalDist().inv_cdf((1 + significance) / 2) ** 2).any(1)
    return differs


def fisher(counts: Ints, smaller: Ints, significance: float) -> Bools:
    """The same question by Fisher's exact test, two-sided: a share is too low if the others' is too high."""
    seen, draws, among, total = _margins(counts, smaller)
    is_high = seen * total > draws * among
    seen, among = np.where(is_high, draws - seen, seen), np.where(is_high, total - among, among)
    tails = lower_tail(seen.ravel(), draws.ravel(), among.ravel(), total.ravel())
    differs: Bools = 2 * tails.reshape(seen.shape).min(1) < 1 - significance
    return differs


def lower_tail(seen: Ints, draws: Ints, among: Ints, total: Ints) -> Floats:
    """The hypergeometric chance of `seen` or fewer, for `seen` no greater than the mean."""
    log_factorial = np.vectorize(lambda n: math.lgamma(n + 1), [np.float64])

    def log_choose(n: Ints, k: Ints) -> Floats:
        return np.asarray(log_factorial(n) - log_factorial(k) - log_factorial(n - k))

    term = np.exp(log_choose(among, seen) + log_choose(total - among, draws - seen) - log_choose(total, draws))
    tail: Floats = term.copy()
    rows, k = np.arange(len(seen)), seen.astype(np.float64)
    while len(rows):
        n, m = draws[rows], among[rows]
        term = term * k * (total[rows] - m - n + k) / ((m - k + 1) * (n - k + 1))
        tail[rows] += term
        goes_on = term > 1e-9 * tail[rows]
        rows, term, k = rows[goes_on], term[goes_on], k[goes_on] - 1
    return tail


def steady_counts(counts: Ints, smaller: Ints, significance: float) -> Ints:
    """The 1996 derivative test: a count on which the likelihood hangs too steeply is taken as 0."""
    steady: Ints = counts * (likelihood_derivative(counts, smaller) <= 1 - significance)
    return steady


def likelihood_derivative(counts: Ints, smaller: Ints) -> Floats:
    """By how much one more example of a word would raise its likelihood."""
    smaller = np.maximum(smaller, 1)
    shares = counts / smaller
    whole = shares.sum(1, keepdims=True)
    derivative: Floats = (whole - shares) / (smaller * whole**2)
    return derivative


def _margins(counts: Ints, smaller: Ints) -> tuple[Ints, ...]:
    return np.broadcast_arrays(counts, counts.sum(1, keepdims=True), smaller, smaller.sum(1, keepdims=True))


DIFFERENCE_TESTS: dict[str, Callable[[Ints, Ints, float], Bools]] = {"g2": g2, "fisher": fisher}
TESTS = (*DIFFERENCE_TESTS, "derivative")
