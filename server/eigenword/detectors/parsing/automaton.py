"""The rules as an automaton that is built as it is used, so that no unification is done twice."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache

from eigenword.detectors.parsing.rules import ANY, Grammar, Rule

Moves = list[tuple["State", float]]


@dataclass(slots=True, eq=False)
class Label:
    """A category with its features. There is one object for each."""

    category: str
    mask: int
    overridden: tuple[int, float] | None
    """For a word that stands in for the one typed: the feature in which they differ, and its weight."""
    is_open: bool
    """Whether it holds an override that no phrase has yet answered for."""
    starts: dict[frozenset[str], Moves] = field(default_factory=dict)


@dataclass(slots=True, eq=False)
class State:
    """A rule whose daughters before `dot` have been found, and what they leave of the features that they share."""

    rule: Rule
    dot: int
    bindings: int
    awaits: str | None
    """None when the rule is complete."""
    opens_mark: bool
    """Whether the daughter just found is the first that is marked."""
    moves: dict[Label, Moves] = field(default_factory=dict)


class Automaton:
    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.label = cache(Label)
        self._state = cache(State)
        self.beginning_with = cache(self._beginning_with)
        self.result = cache(self._result)
        self._initial: defaultdict[str, list[State]] = defaultdict(list)
        for rule in grammar.rules:
            for state in self._states(rule, 0, ANY, False):
                self._initial[str(state.awaits)].append(state)

    def starts(self, label: Label, expected: frozenset[str]) -> Moves:
        """The rules that `label` begins, and that are complete or can go on with one of the categories expected."""
        moves = [move for state in self._initial.get(label.category, ()) for move in self.moves(state, label)]
        label.starts[expected] = [move for move in moves if move[0].awaits is None or move[0].awaits in expected]
        return label.starts[expected]

    def moves(self, state: State, label: Label) -> Moves:
        if label not in state.moves:
            state.moves[label] = list(self._moves(state, label))
        return state.moves[label]

    def _moves(self, state: State, label: Label) -> Iterator[tuple[State, float]]:
        daughters = state.rule.daughters
        symbol, weight = daughters[state.dot], 0.0
        unified = label.mask & symbol.mask & (state.bindings | ~symbol.shared)
        if self.grammar.clashes(unified) or (symbol.is_strict and label.is_open):
            return
        if label.overridden:
            feature, weight = label.overridden
            if (added := dict(symbol.overridable).get(feature)) is None:
                return
            weight += added
        bindings = state.bindings & (unified | ~symbol.shared)
        opens_mark = symbol.is_marked and not (state.dot and daughters[state.dot - 1].is_marked)
        for following in self._states(state.rule, state.dot + (symbol.repeat != "*"), bindings, opens_mark):
            yield following, weight + (state.rule.weight if following.awaits is None else 0)

    def _states(self, rule: Rule, dot: int, bindings: int, opens_mark: bool) -> Iterator[State]:
        """The state at `dot`, and those that lie beyond daughters that can be left out."""
        for place, symbol in enumerate(rule.daughters[dot:], dot):
            yield self._state(rule, place, bindings, symbol.category, opens_mark)
            if not symbol.repeat:
                return
        yield self._state(rule, len(rule.daughters), bindings, None, opens_mark)

    def _result(self, state: State, is_open: bool) -> Label:
        mother = state.rule.mother
        return self.label(mother.category, mother.mask & (state.bindings | ~mother.shared), None, is_open)

    def _beginning_with(self, categories: frozenset[str]) -> frozenset[str]:
        """These categories, and those of all phrases that can begin with one of them."""
        found, waiting = set(categories), list(categories)
        while waiting:
            mothers = {state.rule.mother.category for state in self._initial.get(waiting.pop(), ())}
            waiting += mothers - found
            found |= mothers
        return frozenset(found)
