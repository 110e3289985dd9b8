"""Finding eigenunits, not listing them: the double-discounted n-grams of Powers (1997), section 9."""

from collections import Counter
from collections.abc import Mapping

from eigenword.text.tokens import is_word

_EDGE = " "
_SIGNIFICANT_SHARE = 1e-4
_PAPER_SIZE = 172
"""The paper's number of units. The share above is for a set of this size."""
_LEAST_COUNT = 18
"""The Laplace bound at 95%."""
_MOST_TYPES = 60_000
_LONGEST_WORD = 24


def discover_units(counts: Mapping[str, int], size: int) -> tuple[list[str], list[str]]:
    """The words and the affixes among the best `size` units. The share that is significant falls as more are wanted."""
    ranked = ranked_units(counts, _SIGNIFICANT_SHARE * min(1, _PAPER_SIZE / max(1, size)))[:size]
    words = [unit.strip(_EDGE) for unit in ranked if unit[0] == unit[-1] == _EDGE]
    affixes = [unit for unit in ranked if unit.count(_EDGE) == 1]
    return words, [f"{unit[1:]}-" if unit[0] == _EDGE else f"-{unit[:-1]}" for unit in affixes]


def ranked_units(counts: Mapping[str, int], share: float) -> list[str]:
    """Significant strings that touch an edge of a token, by what is left of their count.

    A string loses the count of each significant string that extends it by one character, to the right and also to
    the left. One that mostly occurs inside a longer one so ends up far below zero.
    """
    significant = _significant_strings(counts, max(_LEAST_COUNT, share * sum(counts.values())))
    left_over = Counter(significant)
    for string, count in significant.items():
        left_over[string[:-1]] -= count
        left_over[string[1:]] -= count
    units = [s for s in significant if _EDGE in s and s.strip(_EDGE) and left_over[s] > 0]
    return sorted(units, key=lambda unit: (-left_over[unit], unit))


def _significant_strings(counts: Mapping[str, int], least: float) -> dict[str, int]:
    """Words are cut into n-grams; punctuation stays whole; numbers have their own class. `counts` is in order."""
    strings: Counter[str] = Counter()
    for form, count in list(counts.items())[:_MOST_TYPES]:
        edged = _EDGE + form + _EDGE
        if is_word(form) and len(form) <= _LONGEST_WORD:
            for start in range(len(edged) - 1):
                for end in range(start + 2, len(edged) + 1):
                    strings[edged[start:end]] += count
        elif not form[0].isalnum():
            strings[edged] += count
    return {string: count for string, count in strings.items() if count >= least}
