"""The analysis of a sentence with the least error weight, and how much better it is than to leave each phrase alone."""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from eigenword.detectors.parsing.automaton import Automaton
from eigenword.detectors.parsing.chart import Chart, Fixes, Fragment
from eigenword.detectors.parsing.leaves import Leaves, Unit
from eigenword.detectors.parsing.repairs import Repairs
from eigenword.detectors.parsing.rules import Grammar
from eigenword.detectors.protocol import Sentence
from eigenword.detectors.spelling.speller import Speller

_MOST_RIVALS = 4
_RIVAL_WEIGHT = 2.5
"""Another mending is considered if it weighs at most so much more: a little less than one override."""


class Mending(NamedTuple):
    fixes: Fixes
    gain: float
    """The weight of the best analysis that fixes nothing in the phrase, less the weight of this one."""


class Analysis(NamedTuple):
    units: Sequence[Unit]
    fragments: Sequence[Fragment]
    faults: Sequence[Sequence[Mending]]
    """For each faulty phrase the ways to mend it, best first."""


class Parser:
    def __init__(self, grammar: Grammar, speller: Speller) -> None:
        self._automaton = Automaton(grammar)
        self._leaves = Leaves(self._automaton, speller)
        self._repairs = Repairs(grammar, self._leaves, speller)

    def parse(self, sentence: Sentence) -> Analysis:
        units = self._leaves.units(sentence)
        fragments = Chart(self._automaton, self._repairs, units).fragments
        before, last = _lightest_paths(fragments, {0: 0.0})
        path = [last[len(units)]]
        while path[-1].start:
            path.append(last[path[-1].start])
        path.reverse()
        phrases = sorted(
            {fix.phrase for fragment in path for fix in fragment.fixes}, key=lambda span: span[1] - span[0]
        )
        if not phrases:
            return Analysis(units, path, ())
        after = {len(units): 0.0}
        for start, end, weight, _ in reversed(fragments):
            after[start] = min(after.get(start, math.inf), weight + after[end])
        faults, settled = [], {fix for fragment in path for fix in fragment.fixes}
        for phrase in phrases:
            # The fixes that other phrases answer for are taken as made.
            others = {fix[:3] for fix in settled if fix.phrase != phrase}
            faults.append(_mendings(fragments, phrase, others, before, after))
        return Analysis(units, path, [fault for fault in faults if fault])


def _lightest_paths(
    fragments: Iterable[Fragment], weights: dict[int, float]
) -> tuple[dict[int, float], dict[int, Fragment]]:
    """Viterbi: the least weight up to each unit, going on from `weights`, and the last fragment on that path."""
    last: dict[int, Fragment] = {}
    for fragment in fragments:
        weight = weights.get(fragment.start, math.inf) + fragment.weight
        if weight < weights.get(fragment.end, math.inf):
            weights[fragment.end], last[fragment.end] = weight, fragment
    return weights, last


def _mendings(
    fragments: Sequence[Fragment],
    phrase: tuple[int, int],
    others: set[tuple[int, int, str]],
    before: dict[int, float],
    after: dict[int, float],
) -> list[Mending]:
    start, end = phrase
    rivals: dict[tuple[tuple[int, int, str], ...], tuple[float, Fixes]] = {}
    harmless = []
    for fragment in fragments:
        if fragment.end <= start or fragment.start >= end:
            continue
        if fixes := tuple(sorted(f for f in fragment.fixes if f.start < end and f.end > start and f[:3] not in others)):
            key = tuple(fix[:3] for fix in fixes)
            rival = before[fragment.start] + fragment.weight + after[fragment.end], fixes
            rivals[key] = min(rivals.get(key, rival), rival)
        else:
            harmless.append(fragment)
    reached, _ = _lightest_paths(harmless, {f.start: before[f.start] for f in harmless if f.start <= start})
    untouched = min(weight + after[place] for place, weight in reached.items() if place >= end)
    ranked = sorted(rivals.values())[:_MOST_RIVALS]
    return [Mending(fixes, untouched - weight) for weight, fixes in ranked if weight <= ranked[0][0] + _RIVAL_WEIGHT]
