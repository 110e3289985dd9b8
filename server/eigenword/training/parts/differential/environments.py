"""Growing the differential grammar of one confusion set, a window at a time from the narrowest."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.judges.differential.grammars import WEIGHT_STEP, WindowTable
from eigenword.judges.differential.windows import Surroundings, Window, windows
from eigenword.training.parts.differential.significance import DIFFERENCE_TESTS, laplace_bound, steady_counts

_PSEUDO_COUNT = 0.3
"""Added to the seen and to the expected count, so that a word's absence counts by how much it was expected.

Set by hand.
"""


@dataclass(frozen=True)
class Criteria:
    diameters: Sequence[int]
    significance: float
    test: str
    least_gain: float


class _Counted(NamedTuple):
    """The environments of one window that pass the Laplace bound. The last stands for all that do not."""

    of_example: Ints
    counts: Ints


class Growth:
    """`word` is the place in the set of each example's word, and `rates[typed, meant]` the rate of each slip.

    This is stagewise fitting: each window corrects what the narrower ones predict.
    Examples that are not `for_training` add to no count, but get `chances` and a `diameter` like the others.
    """

    def __init__(self, around: Surroundings, word: Ints, for_training: Bools, rates: Floats, rules: Criteria) -> None:
        self._around, self._rates, self._rules = around, rates, rules
        self._size = len(rates)
        self._word = np.where(for_training, word, self._size).astype(np.min_scalar_type(self._size))
        self.totals = np.bincount(word[for_training], minlength=self._size)
        shares = np.maximum(self.totals, 0.5) / self.totals.sum()
        self.chances = np.repeat(shares.astype(np.float32)[:, None], len(word), 1)  # [words, examples]
        self.diameter = np.zeros(len(word), np.uint8)
        # In 1996 an environment also had to be large enough for the rarest word to be expected in it.
        strictest = max(rules.significance, 1 - shares.min()) if rules.test == "derivative" else rules.significance
        self._least = laplace_bound(strictest)
        self._root = _Counted(np.zeros(len(word), np.int32), np.array([self.totals, 0 * self.totals]))
        self._counted: dict[Window, _Counted] = {}
        self.by_window = [self._grow(window) for window in windows(rules.diameters)]

    def _grow(self, window: Window) -> WindowTable:
        self._counted = {w: counted for w, counted in self._counted.items() if w.diameter >= window.diameter - 1}
        smaller = self._next_smaller(window)
        examples, keys, first = self._sorted_examples(window, smaller)
        environment = np.repeat(np.arange(len(first)), np.diff(first, append=len(examples)))
        word = self._word[examples]
        cells = np.bincount(environment * (self._size + 1) + word, minlength=len(first) * (self._size + 1))
        counts = cells.reshape(-1, self._size + 1)[:, :-1]  # [environments, words]
        of_example = np.full(len(self._word), -1, np.int32)
        of_example[examples] = environment
        self._counted[window] = _Counted(of_example, np.vstack((counts, 0 * self.totals)))

        counts, is_kept = self._significant(counts, [each.counts[each.of_example[examples[first]]] for each in smaller])
        inside = is_kept[environment]
        examples, environment, is_training = examples[inside], environment[inside], word[inside] < self._size
        chances = self.chances.take(examples, 1)
        expected = np.column_stack([np.bincount(environment, each * is_training, len(first)) for each in chances])
        steps = np.rint(np.log((counts + _PSEUDO_COUNT) / (expected + _PSEUDO_COUNT)) / WEIGHT_STEP).clip(-127, 127)
        factors = np.exp(steps * WEIGHT_STEP)
        is_kept[is_kept] = self._gain(counts[is_kept], expected[is_kept], factors[is_kept]) > self._rules.least_gain

        chances *= np.where(is_kept, factors.T, 1).astype(np.float32).take(environment, 1)
        for whole, changed in zip(self.chances, chances / chances.sum(0), strict=True):
            whole[examples] = changed
        self.diameter[examples[is_kept[environment]]] = window.diameter
        return WindowTable(keys[is_kept], counts[is_kept], steps[is_kept].astype(np.int8))

    def _next_smaller(self, window: Window) -> list[_Counted]:
        """The windows with one unit fewer, and the same window in the next smaller eigenset."""
        eigenset, before, after = window
        wanted = (eigenset, before - 1, after), (eigenset, before, after - 1), (eigenset - 1, before, after)
        return [self._root] * (window.diameter == 1) + [c for w, c in self._counted.items() if w in wanted]

    def _sorted_examples(self, window: Window, smaller: Sequence[_Counted]) -> tuple[Ints, Ints, Ints]:
        """The examples in environments that may pass the Laplace bound; the key, and first example, of each."""
        is_common, is_open = np.ones(len(self._word), np.bool_), np.zeros(len(self._word), np.bool_)
        for of_example, counts in smaller:
            is_common &= (counts.sum(1) >= self._least)[of_example]
            is_open |= (counts.max(1) < counts.sum(1))[of_example]
        # Where the smaller environments have only ever held one word, a wider one has nothing to add.
        examples = np.flatnonzero(is_common & is_open)
        packed = window.keys(window.units(self._around).take(examples, 1)).astype(np.uint64) << np.uint64(32)
        packed |= examples.view(np.uint64)
        packed.sort()
        keys = (packed >> np.uint64(32)).astype(np.uint32)
        first = np.flatnonzero(np.diff(keys, prepend=~keys[:1]))
        sizes = np.diff(first, append=len(keys))
        is_large = sizes >= self._least
        examples = (packed[np.repeat(is_large, sizes)] & np.uint64(0xFFFFFFFF)).view(np.int64)
        return examples, keys[first[is_large]], np.cumsum(sizes[is_large]) - sizes[is_large]

    def _significant(self, counts: Ints, smaller: Sequence[Ints]) -> tuple[Ints, Bools]:
        """The counts to store, and whether to. An environment with the very examples of a smaller one is not new."""
        rules = self._rules
        is_new = np.logical_and.reduce([(counts <= each).all(1) & (counts < each).any(1) for each in smaller])
        rows = np.flatnonzero(is_new & (counts.sum(1) >= self._least))
        is_significant = np.zeros(len(counts), np.bool_)
        if rules.test == "derivative":
            counts[rows] = np.max([steady_counts(counts[rows], each[rows], rules.significance) for each in smaller], 0)
            is_significant[rows] = counts[rows].sum(1) >= self._least
        else:
            for each in smaller:
                is_significant[rows] |= DIFFERENCE_TESTS[rules.test](counts[rows], each[rows], rules.significance)
        return counts, is_significant

    def _gain(self, counts: Ints, expected: Floats, factors: Floats) -> Floats:
        """The log loss that each environment saves in telling slips from right words, over the whole corpus."""
        gain = np.zeros(len(counts))
        before = np.log(np.maximum(expected, 1e-30))
        for sign, scores in (1, before), (-1, before + np.log(factors)):
            for typed, meant in permutations(range(self._size), 2):
                rate = self._rates[typed, meant]
                slip = scores[:, meant] - scores[:, typed] + np.log(rate)
                gain += sign * (
                    counts[:, typed] * np.logaddexp(0, slip) + rate * counts[:, meant] * np.logaddexp(0, -slip)
                )
        return gain
