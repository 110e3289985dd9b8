"""Choosing the words and phrases that a pack knows."""

from collections import Counter
from collections.abc import Iterable
from itertools import chain

import numpy as np

from eigenword.confusions.vocabulary import Vocabulary
from eigenword.languages.base import Language
from eigenword.text.stream import MARKS, Stream
from eigenword.text.tokens import is_word

_NAME_DISCOUNT = 0.15
_LEAST_PHRASE_COUNT = 3
_PLAIN_PART, _PLAIN_SHORT_PART = 6000, 120
"""Ranks within which a part of a word, and one of two letters, reads as a word of its own."""
_LEAST_FORM_COUNT = 4
_INFLECTED_SHARE = 0.35
"""So much of the vocabulary, from the top, brings its other forms along: a slip needs both its words."""


def choose_vocabulary(
    stream: Stream, size: int, phrases: int, required: Iterable[str], language: Language
) -> Vocabulary:
    """The commonest tokens. Names and numbers count for less, since no slip is sought in them."""
    counts: Counter[str] = Counter()
    worth: dict[str, float] = {}
    type_counts = np.bincount(stream.tokens, minlength=len(stream.types)).tolist()
    for token, form, count in list(zip(stream.types, stream.forms, type_counts, strict=True))[len(MARKS) :]:
        counts[form] += count
        worth[form] = worth.get(form, 0) + count * (1 if token.islower() and is_word(form) else _NAME_DISCOUNT)
    ranked = sorted(worth, key=lambda form: (-worth[form], form))[:size]
    chosen = {*ranked, *(word for word in (*required, *chain(*language.irregular_verbs)) if counts[word])}
    for word in ranked[: int(_INFLECTED_SHARE * size)]:
        if worth[word] > counts[word] / 2 and (possessive := language.possessive(word)):
            forms = possessive, *language.other_numbers(word)
            chosen.update(form for form in forms if counts[form] >= _LEAST_FORM_COUNT)
    counted = sorted(((word, counts[word]) for word in chosen), key=lambda item: (-item[1], item[0]))
    return Vocabulary.of(counted + _split_words(stream, Vocabulary.of(counted), worth, phrases))


def _split_words(stream: Stream, vocabulary: Vocabulary, worth: dict[str, float], most: int) -> list[tuple[str, int]]:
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
    uses = {splits[key]: n for key, n in zip(keys.tolist(), counts.tolist(), strict=True)}
    used = [phrase for phrase, count in uses.items() if count >= _LEAST_PHRASE_COUNT]
    used = sorted(used, key=lambda phrase: (-uses[phrase] * worth[phrase.replace(" ", "")], phrase))[:most]
    # Edited text never has "some how", yet it is a slip that writers make.
    unused = [
        phrase
        for phrase in uses.keys() - set(used)
        if all(numbers[part] < (_PLAIN_PART if len(part) > 2 else _PLAIN_SHORT_PART) for part in phrase.split(" "))
    ]
    unused = sorted(unused, key=lambda phrase: (-worth[phrase.replace(" ", "")], phrase))[: most // 4]
    return [(phrase, max(1, uses[phrase])) for phrase in used + unused]
