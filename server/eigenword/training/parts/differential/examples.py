"""Where the words of the confusion sets stand in a corpus, and what surrounds them there."""

from collections import Counter
from collections.abc import Iterable, Sequence

import numpy as np

from eigenword.arrays import Ints
from eigenword.judges.differential.windows import Surroundings, surroundings
from eigenword.text.stream import MARKS, Stream
from eigenword.text.tokens import is_word

_TOKENS_AT_ONCE = 1 << 22
_EXAMPLES_AT_ONCE = 1 << 14


def count_forms(stream: Stream) -> tuple[Counter[str], Counter[str]]:
    """How often each folded token occurs, the commonest first, and how often it does so in lower case."""
    of_type = np.zeros(len(stream.types), np.int64)
    for start in range(0, len(stream.tokens), _TOKENS_AT_ONCE):
        of_type += np.bincount(stream.tokens[start : start + _TOKENS_AT_ONCE], minlength=len(of_type))
    counts: Counter[str] = Counter()
    in_lower_case: Counter[str] = Counter()
    for token, form, count in zip(stream.types, stream.forms, of_type.tolist(), strict=True):
        if form and token not in MARKS:
            counts[form] += count
            if token.islower():
                in_lower_case[form] += count
    return Counter(dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))), in_lower_case


def find_examples(stream: Stream, words: Iterable[str], usually_lower: Iterable[str]) -> dict[str, Ints]:
    """The positions of each word. One of `usually_lower` with a capital in mid-sentence is a name, as in "plan A"."""
    numbers, plain = {word: number for number, word in enumerate(dict.fromkeys(words), 1)}, set(usually_lower)
    of_type = np.array([numbers.get(form, 0) for form in stream.forms], np.min_scalar_type(len(numbers)))
    may_be_name = np.array([f in plain and not t.islower() for t, f in zip(stream.types, stream.forms, strict=True)])
    is_mid_sentence = np.array([is_word(form) for form in stream.forms])
    found: list[list[Ints]] = []
    for start in range(0, len(stream.tokens), _TOKENS_AT_ONCE):
        positions = start + np.flatnonzero(of_type[stream.tokens[start : start + _TOKENS_AT_ONCE]])
        positions = positions[~(may_be_name[stream.tokens[positions]] & is_mid_sentence[stream.tokens[positions - 1]])]
        word = of_type[stream.tokens[positions]]
        by_word = positions[np.argsort(word, kind="stable")].astype(np.min_scalar_type(len(stream.tokens)))
        found.append(np.split(by_word, np.cumsum(np.bincount(word, minlength=len(numbers) + 1))))
    return {word: np.concatenate([each[number] for each in found]) for word, number in numbers.items()}


def gather_surroundings(stream: Stream, units: Ints, positions: Ints, diameters: Sequence[int]) -> Surroundings:
    blocks = [
        surroundings(stream.tokens, units, positions[start : start + _EXAMPLES_AT_ONCE].astype(np.int64), diameters)
        for start in range(0, len(positions), _EXAMPLES_AT_ONCE)
    ]
    return [np.concatenate(of_eigenset, 1) for of_eigenset in zip(*blocks, strict=True)]
