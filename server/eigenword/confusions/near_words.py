"""Pairs of words beyond the cohorts that look enough alike for one to be written for the other."""

from eigenword.confusions.neighbours import differing_parts
from eigenword.languages.base import Language

_SHORTEST = 4
_SHORTEST_FOR_TWO_EDITS = 5
_LONGEST_ENDINGS = 4


def are_near(typed: str, meant: str, language: Language) -> bool:
    """Two letters apart, or one stem with two endings. A choice between two small words is mostly taste."""
    shorter = min(len(typed), len(meant))
    if typed == meant or shorter < _SHORTEST or not (typed + meant).isalpha():
        return False
    if {typed, meant} <= language.function_words or language.are_variants(typed, meant):
        return False
    hit, aimed = differing_parts(typed, meant)
    stem = len(typed) - len(hit)
    if stem >= _SHORTEST and typed[:stem] == meant[:stem] and len(hit + aimed) <= _LONGEST_ENDINGS:
        return True
    return typed[0] == meant[0] and _is_within(typed, meant, 2 if shorter >= _SHORTEST_FOR_TWO_EDITS else 1)


def _is_within(one: str, other: str, edits: int) -> bool:
    """By Levenshtein's distance."""
    one, other = differing_parts(one, other)
    if not (one and other and edits):
        return max(len(one), len(other)) <= edits
    return any(_is_within(one[i:], other[j:], edits - 1) for i, j in ((1, 1), (1, 0), (0, 1)))
