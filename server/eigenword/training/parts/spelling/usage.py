"""What a corpus alone can tell a dictionary: which strings are words, names, first parts and close pairs."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from eigenword.detectors.spelling.dictionary import Dictionary
from eigenword.detectors.spelling.likeness import Sounds, distance
from eigenword.text.morphology import NAME, UNKNOWN, Inflected, category_of
from eigenword.text.stream import BOUNDARY
from eigenword.text.tokens import is_word
from eigenword.training.data.corpus import Corpus
from eigenword.training.data.errors import MarkedSentence
from eigenword.training.job import Job
from eigenword.training.parts.cohorts.prior import count_slips
from eigenword.training.parts.spelling.settings import SpellingSettings

_CHUNK = 1 << 22
# These were set by hand.
_PAIRS_TRIED = 40
"""For each pair that is asked for."""
_USES_OF_SIGHTING = 40
"""A word that writers correct once in so many uses is a misspelling."""
_SHADOW_OF_SOUND = 25
_SHADOW = 150
"""A word is taken for a misspelling if a neighbour is so many times commoner; less will do if they sound alike."""
_SHADOW_OF_LISTED = 2000
"""The same for a long word that the pronouncing dictionary has, which is not free of misspellings."""
_SURELY_A_WORD = 3e-6
"""No misspelling makes up so large a share of a corpus."""
_LEAST_HEAD = 4
"""In letters."""
_HEADS_OF_WORD = 2
_HEADS_OF_OTHER = 10
_COMMON_CONTRACTION = 200
"""In uses."""


@dataclass(frozen=True)
class Usage:
    """Counts of folded words. What stands before a hyphen is left out, since it need not be a word."""

    lower: Counter[str]
    capitalised: Counter[str]
    """In mid-sentence."""
    sources: Counter[str]
    """How many of the corpus's files have the word in lower case."""

    @classmethod
    def of(cls, corpus: Corpus) -> Usage:
        stream, size = corpus.stream, len(corpus.stream.types)
        is_hyphen = np.array([token == "-" for token in stream.types])
        is_letters = np.array([token.isalpha() for token in stream.types])
        counts, inner, sources = np.zeros((3, size), np.int64)
        ends = stream.boundaries[[*(np.flatnonzero(np.diff(corpus.source)) + 1), -1]].tolist()
        for start, end in zip([0, *ends], ends, strict=False):
            tokens = stream.tokens[start : end + 1]
            whole = (tokens[1:-1] != BOUNDARY) & ~is_hyphen[tokens[2:]]
            of_source = np.bincount(tokens[1:-1][whole], minlength=size)
            counts += of_source
            sources += of_source > 0
            inner += np.bincount(tokens[1:-1][whole & is_letters[tokens[:-2]]], minlength=size)
        usage = cls(Counter(), Counter(), Counter())
        columns = (stream.types, stream.forms, counts.tolist(), inner.tolist(), sources.tolist())
        for token, form, count, inside, files in zip(*columns, strict=True):
            if is_word(form) and token.islower() and count:
                usage.lower[form] += count
                usage.sources[form] = max(files, usage.sources[form])
            elif is_word(form) and inside:
                usage.capitalised[form] += inside
        return usage


def plain_words(
    job: Job, settings: SpellingSettings, usage: Usage, known: Collection[str], sounds: Sounds
) -> list[Inflected]:
    """The corpus's other words, less those that look like misspellings, grouped by the recipe's endings."""
    said, letters = job.language.pronunciations(), set(settings.alphabet)
    common = [
        word
        for word, count in usage.lower.items()
        if word not in known
        and letters.issuperset(word)
        and not word.endswith(tuple(settings.clitics))
        and (word in said or (count >= settings.least_count and usage.sources[word] >= settings.least_sources))
    ]
    common += (word for word in said if "'" in word and usage.lower[word] > _COMMON_CONTRACTION and word not in known)
    doubtful = {word for word in common if usage.lower[word] < _SURELY_A_WORD * len(job.corpus.stream.tokens)}
    words = set(common)
    for word, rival in _with_commoner_neighbours(doubtful, usage.lower):
        sound_alike = said[word] == said.get(rival) if word in said else sounds.of(word) == sounds.of(rival)
        alike = len(word) > 5 and (sound_alike or sorted(word) == sorted(rival))
        is_inflected = any(word == rival + ending for ending in settings.endings)
        trusted = _SHADOW_OF_LISTED if len(word) > 7 and not is_inflected else np.inf
        shadow = _SHADOW_OF_SOUND if alike else trusted if word in said or is_inflected else _SHADOW
        if usage.lower[rival] > shadow * usage.lower[word] and not job.language.are_variants(word, rival):
            words.discard(word)
    if settings.errors:
        words -= _mended_by_writers(job.marked_errors(settings.errors), usage.lower)
    return list(_grouped(words, settings.endings))


def _mended_by_writers(errors: Sequence[MarkedSentence], counts: Counter[str]) -> set[str]:
    """Words that writers correct, to a far commoner one, nearly as often as they leave them standing."""
    return {
        typed
        for (typed, meant), seen in count_slips(errors).items()
        if len(typed) > 3
        and counts[typed] < _USES_OF_SIGHTING * seen
        and counts[meant] > _SHADOW * max(counts[typed], 1)
    }


def _with_commoner_neighbours(words: Iterable[str], counts: Counter[str]) -> Iterator[tuple[str, str]]:
    """Two words that are one edit apart become equal when each loses one letter at most."""

    def shortened(word: str) -> set[str]:
        return {word[:cut] + word[cut + 1 :] for cut in range(len(word) + 1)}

    rivals = defaultdict(list)
    for rival in (word for word, count in counts.items() if count > _SHADOW_OF_SOUND):
        for key in shortened(rival):
            rivals[key].append(rival)
    for word in words:
        for rival in {rival for key in shortened(word) for rival in rivals.get(key, ())}:
            if counts[rival] > _SHADOW_OF_SOUND * counts[word] and distance(word, rival) == 1:
                yield word, rival


def _grouped(words: set[str], endings: Sequence[str]) -> Iterator[Inflected]:
    for stem in sorted(words):
        if stem in words:
            forms = [stem + ending for ending in ("", *endings) if stem + ending in words]
            words.difference_update(forms)
            yield [(word, UNKNOWN) for word in forms]


def common_names(usage: Usage, least_count: float, known: Collection[str]) -> list[Inflected]:
    names = (word for word, count in usage.capitalised.items() if count >= least_count and word not in known)
    return [[(name, NAME)] for name in sorted(names) if "'" not in name]


def usual_modifiers(entries: Sequence[Inflected], settings: SpellingSettings) -> set[str]:
    """The strings that begin several compounds. One that is a word with a linking letter needs fewer."""
    lemmas = {(forms[0][0], category) for forms in entries if (category := category_of(forms[0][1])) in settings.heads}
    heads = Counter(
        word[:cut]
        for word, category in lemmas
        for cut in range(3, len(word) - _LEAST_HEAD + 1)
        if (word[cut:], category) in lemmas
    )
    linked = {word + link for word, _ in lemmas for link in settings.links}
    bases = linked | {word for word, _ in lemmas} if linked else set()
    return {
        start
        for start, count in heads.items()
        if start.isalpha() and count >= (_HEADS_OF_WORD if start in bases else _HEADS_OF_OTHER)
    }


def close_pairs(corpus: Corpus, dictionary: Dictionary, most: int, run_ons: Iterable[str]) -> list[str]:
    """Words that belong apart: the commonest pairs, which explain run-ons, and those that only look split up."""
    stream = corpus.stream
    keys, counts = [], []
    is_lower = np.array([token.isalpha() and token.islower() for token in stream.types])
    step = max(_CHUNK, len(stream.tokens) // 3)
    for start in range(0, len(stream.tokens), step):
        tokens = stream.tokens[start : start + _CHUNK].astype(np.int64)
        pairs = (tokens[:-1] * len(stream.types) + tokens[1:])[is_lower[tokens[:-1]] & is_lower[tokens[1:]]]
        distinct, seen = np.unique(pairs, return_counts=True)
        keys.append(distinct[seen > 1])
        counts.append(seen[seen > 1])
    distinct, which = np.unique(np.concatenate(keys), return_inverse=True)
    seen = np.bincount(which, np.concatenate(counts))
    order = np.argsort(-seen, kind="stable")[: _PAIRS_TRIED * most]
    found = set(run_ons)
    for rank, (key, count) in enumerate(zip(distinct[order].tolist(), seen[order].tolist(), strict=True)):
        one, other = (stream.forms[number] for number in divmod(key, len(stream.types)))
        joined = dictionary.look_up(one + other)
        if count > sum(form.uses for form in joined) / 2 if joined else rank < most:
            found.add(f"{one} {other}")
    return sorted(found)
