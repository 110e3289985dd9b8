"""Choosing the words and phrases that a pack knows."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from eigenword.confusions.vocabulary import Vocabulary
from eigenword.text.stream import MARKS, Stream
from eigenword.text.tokens import is_word

_NAME_DISCOUNT = 0.15
_LEAST_PHRASE_COUNT = 6


def choose_vocabulary(stream: Stream, size: int, phrases: int, required: Iterable[str]) -> Vocabulary:
    """The commonest tokens. Names and numbers count for less, since no slip is sought in them."""
    counts: Counter[str] = Counter()
    worth: dict[str, float] = {}
    type_counts = np.bincount(stream.tokens, minlength=len(stream.types)).tolist()
    for token, form, count in list(zip(stream.types, stream.forms, type_counts, strict=True))[len(MARKS) :]:
        counts[form] += count
        worth[form] = worth.get(form, 0) + count * (1 if token.islower() and is_word(form) else _NAME_DISCOUNT)
    chosen = set(sorted(worth, key=lambda form: (-worth[form], form))[:size])
    chosen.update(word for word in required if counts[word])
    counted = sorted(((word, counts[word]) for word in chosen), key=lambda item: (-item[1], item[0]))
    return Vocabulary.of(counted + _split_words(stream, Vocabulary.of(counted), worth)[:phrases])


def _split_words(stream: Stream, vocabulary: Vocabulary, worth: dict[str, float]) -> list[tuple[str, int]]:
    """Pairs of words that are one word without their space, those most used in both ways first."""
    numbers, size = vocabulary.numbers, len(vocabulary)
    splits = {
        numbers[word[:cut]] * size + numbers[word[cut:]]: f"{word[:cut]} {word[cut:]}"
        for word in vocabulary.words
        if word.isalpha()
        for cut in range(1, len(word) - 1)
        if word[:cut] in numbers and word[cut:] in numbers and (cut > 1 or word[0] in "ai")
    }
    opens = np.zeros(size, np.bool_)
    opens[[key // size for key in splits]] = True
    of_type, keys = vocabulary.encode(stream.forms), np.array(sorted(splits))
    counts = np.zeros(len(keys), np.int64)
    for start in range(0, len(stream.tokens), 1 << 22):
        words = of_type[stream.tokens[start : start + (1 << 22) + 1]].astype(np.int64)
        pairs, seen = np.unique((words[:-1] * size + words[1:])[opens[words[:-1]]], return_counts=True)
        _, among_keys, among_pairs = np.intersect1d(keys, pairs, assume_unique=True, return_indices=True)
        counts[among_keys] += seen[among_pairs]
    found = [
        (splits[key], n) for key, n in zip(keys.tolist(), counts.tolist(), strict=True) if n >= _LEAST_PHRASE_COUNT
    ]
    return sorted(found, key=lambda item: (-item[1] * worth[item[0].replace(" ", "")], item[0]))
