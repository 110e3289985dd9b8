"""The chart: finds, from left to right, every fragment of a sentence with its weight and the fixes that it assumes.

This is bottom-up chart parsing with an agenda and a beam, whose limits below were set by hand.
Phrases are limited in length, and the work at each word in amount, so time is linear in the length of the sentence
whatever the sentence and the grammar are.
"""

import heapq
import math
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from eigenword.detectors.parsing.automaton import Automaton, Label, State
from eigenword.detectors.parsing.leaves import Unit
from eigenword.detectors.parsing.repairs import Repairs
from eigenword.detectors.parsing.rules import ANY, FRAGMENT, IDIOM, JOIN

LONGEST_PHRASE = 24
MOST_PHRASES = 160
MOST_WAITING = 240
"""Of those that end at one word."""
_MOST_FIXES = 3
_BEAM = 11.0
"""An analysis is given up when it weighs so much more than the best that reaches as far."""
_NEEDLESS = 2.0
"""A phrase with fixes is given up when it weighs so much more than the same phrase without."""
_SKIPPED_WORD = 9.0
"""For a word that no rule covers."""


class Fix(NamedTuple):
    """Units `start` to `end` are taken for `meant`, which is empty if a rule knows only that they are wrong."""

    start: int
    end: int
    meant: str
    kind: str = ""
    """Empty until a phrase answers for the fix."""
    message: str = ""
    phrase: tuple[int, int] = (0, 0)


Fixes = tuple[Fix, ...]


class Fragment(NamedTuple):
    start: int
    end: int
    weight: float
    fixes: Fixes


_Phrase = tuple[int, float, int, Label, Fixes]
"""A phrase on the agenda: its first unit negated, its weight, a serial number, its label and its fixes."""
_Item = tuple[State, int, Fixes, int]
"""A rule under way: its state, its first unit, its fixes, and its first marked unit."""


class Chart:
    def __init__(self, automaton: Automaton, repairs: Repairs, units: Sequence[Unit]) -> None:
        self._automaton, self._repairs, self._units = automaton, repairs, units
        self.fragments: list[Fragment] = []
        """In the order of their ends."""
        self._forward = [0.0]
        self._waiting: list[dict[str, list[tuple[_Item, float]]]] = [{}]
        self._agenda: list[_Phrase] = []
        self._serial = count()
        self._ended: dict[tuple[int, Fixes], float] = {}
        self._expected: frozenset[str] = frozenset()
        for end in range(1, len(units) + 1):
            self._read(end)

    def _read(self, end: int) -> None:
        following = self._units[end].categories if end < len(self._units) else frozenset()
        self._expected = self._automaton.beginning_with(following)
        self._ended = {(end - 1, ()): _SKIPPED_WORD}
        self._agenda = self._leaves(end)
        heapq.heapify(self._agenda)
        items = self._close(end)
        forward = self._forward
        self.fragments += (Fragment(start, end, weight, fixes) for (start, fixes), weight in self._ended.items())
        forward.append(min(forward[start] + weight for (start, _), weight in self._ended.items()))
        limit, earliest = forward[end] + _BEAM, end - LONGEST_PHRASE
        kept = [each for each in items.items() if forward[each[0][1]] + each[1] < limit and each[0][1] > earliest]
        if len(kept) > MOST_WAITING:
            kept = heapq.nsmallest(MOST_WAITING, kept, key=lambda each: forward[each[0][1]] + each[1])
        waiting: dict[str, list[tuple[_Item, float]]] = {}
        for each in kept:
            waiting.setdefault(each[0][0].awaits or "", []).append(each)
        self._waiting.append(waiting)

    def _leaves(self, end: int) -> list[_Phrase]:
        unit, serial = self._units[end - 1], self._serial
        leaves: list[_Phrase] = [
            (1 - end, weight, next(serial), label, (Fix(end - 1, end, meant),) if meant else ())
            for label, weight, meant in unit.leaves
        ]
        for start in range(max(0, end - 6), end - 1):
            if unit.end in self._units[start].idioms and unit.word:
                leaves.append((-start, 0.0, next(serial), self._automaton.label(IDIOM, ANY, None, False), ()))
        return leaves

    def _close(self, end: int) -> dict[_Item, float]:
        """Builds the phrases that end here, short before long and light before heavy, so that the first is the best."""
        automaton, agenda, expected, phrases = (
            self._automaton,
            self._agenda,
            self._expected,
            self._automaton.grammar.phrases,
        )
        items: dict[_Item, float] = {}
        done: set[tuple[int, Label, Fixes]] = set()
        faultless: dict[tuple[int, str], float] = {}
        while agenda and len(done) < MOST_PHRASES:
            start, weight, _, label, fixes = heapq.heappop(agenda)
            start = -start
            if (start, label, fixes) in done or (fixes and weight > faultless.get((start, label.category), math.inf)):
                continue
            done.add((start, label, fixes))
            if not fixes and label.category in phrases:
                faultless.setdefault((start, label.category), weight + _NEEDLESS)
            if (moves := label.starts.get(expected)) is None:
                moves = automaton.starts(label, expected)
            steps = [(moves, start, fixes, 0, weight)]
            for (state, first, earlier, mark), so_far in self._waiting[start].get(label.category, ()):
                if (moves := state.moves.get(label)) is None:
                    moves = automaton.moves(state, label)
                if moves and len(earlier) + len(fixes) <= _MOST_FIXES:
                    steps.append((moves, first, earlier + fixes, mark, so_far + weight))
            for moves, first, all_fixes, mark, so_far in steps:
                for state, added in moves:
                    if state.awaits is None:
                        self._complete(
                            (state, first, all_fixes, start if state.opens_mark else mark), end, so_far + added
                        )
                    elif state.awaits in expected:
                        item = (state, first, all_fixes, start if state.opens_mark else mark)
                        if so_far + added < items.get(item, math.inf):
                            items[item] = so_far + added
        return items

    def _complete(self, item: _Item, end: int, weight: float) -> None:
        state, start, fixes, mark = item
        rule = state.rule
        if (rule.follower and rule.follower not in self._expected) or (
            self._forward[start] + weight > self._forward[-1] + _BEAM + 2
        ):
            return
        category = rule.mother.category
        if rule.message:
            marked = self._units[mark : mark + sum(daughter.is_marked for daughter in rule.daughters)]
            mask = self._automaton.result(state, False).mask
            is_plain = all(unit.is_plain for unit in marked) and all(fix.end <= mark for fix in fixes)
            if not (repair := is_plain and self._repairs.of(rule, [unit.word for unit in marked], mask)):
                return
            is_spacing = rule.repair == JOIN or repair[0].replace(" ", "") == marked[0].word
            kind = "compound" if is_spacing else "grammar"
            fixes = (*fixes, Fix(mark, mark + len(marked), repair[0], kind, rule.message, (start, end)))
            weight += repair[1]
        is_open = bool(fixes) and not all(fix.kind for fix in fixes)
        if is_open and (phrase := self._automaton.grammar.phrases.get(category)):
            fixes = tuple(fix if fix.kind else Fix(*fix[:3], *phrase, (start, end)) for fix in fixes)
            is_open = False
        if category != FRAGMENT:
            label = self._automaton.result(state, is_open)
            heapq.heappush(self._agenda, (-start, weight, next(self._serial), label, fixes))
        elif not is_open and weight < self._ended.get((start, fixes), math.inf):
            self._ended[start, fixes] = weight
