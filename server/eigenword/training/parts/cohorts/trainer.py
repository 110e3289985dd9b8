"""The part `cohorts`: the vocabulary, what each word may have been meant as, and the prior of each slip."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from eigenword.arrays import Floats
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.neighbours import Pair, differing_parts, find_slips, gap_slips
from eigenword.confusions.slips import Family, Slip
from eigenword.confusions.vocabulary import NO_WORD, NOTHING, RESERVED, Vocabulary
from eigenword.languages.base import Language
from eigenword.pack import Part
from eigenword.text.shapes import Shape
from eigenword.text.tokens import is_word
from eigenword.training.data.selection import sentence_weights
from eigenword.training.job import Job
from eigenword.training.parts.cohorts.prior import assumed_priors, count_slips, learn_priors
from eigenword.training.parts.cohorts.settings import CohortsSettings
from eigenword.training.parts.cohorts.vocabulary import choose_vocabulary

_SHORT_WORDS = {1: 1e-3, 2: 1e-4, 3: 4e-6}
"""The least share of the corpus that a word of so few letters must have."""
_LEAST_SIGHTINGS = 3
_ACCEPTED_SHARE = 0.04
_LEAST_SHARE = 2e-7
"""A slip is dropped if it explains less than this share of its typed word: no context could make up for that."""


def train(job: Job, settings: CohortsSettings) -> Part:
    listed = listed_pairs(job)
    required = {word for word, _ in listed}
    vocabulary = choose_vocabulary(job.corpus.stream, settings.words, settings.phrases, required, job.language)
    sentences, _ = job.split_errors()
    sightings = count_slips(sentences)
    attested = {pair for pair, count in sightings.items() if count >= _LEAST_SIGHTINGS and _could_be_slip(*pair)}
    in_lower_case = _in_lower_case(job, vocabulary)
    words = _dictionary_words(job, vocabulary, in_lower_case)
    slips = {
        pair: slip
        for pair, slip in find_slips(vocabulary.words, job.language, listed | attested).items()
        if (pair[1] in words or pair in listed or slip in (Slip.APOSTROPHE, Slip.POSSESSIVE))
        and not (slip in (Slip.SPLIT, Slip.JOINED) and _is_house_style(*pair, vocabulary, job.language))
    }
    slips |= {(word, RESERVED[NOTHING]): Slip.DOUBLED for word in vocabulary.words if is_word(word) and len(word) > 1}
    slips |= {(word, RESERVED[NOTHING]): Slip.DOUBLED for word in job.language.articles if word in vocabulary.numbers}
    slips |= gap_slips(vocabulary.numbers, job.language)
    frequencies = dict(zip(vocabulary.words, _frequencies(job, vocabulary, settings).tolist(), strict=True))
    frequencies[NO_WORD] = 1.0  # there is a gap beside every token
    # Verbs' forms are listed as surely as any set, and writers of technical text use few of them.
    listed |= {pair for forms in job.language.irregular_verbs for pair in permutations(forms, 2)}
    if sentences:
        priors = learn_priors(slips, listed, sightings, frequencies, settings.slip_rate)
    else:
        priors = assumed_priors(slips, listed)
    kept = {
        (typed, meant): (slip, prior)
        for ((typed, meant), slip), prior in zip(slips.items(), priors.tolist(), strict=True)
        if slip.traits.family in (Family.REPETITION, Family.GAP)
        or (typed, meant) in listed
        or np.exp(prior) * frequencies[meant] / frequencies[typed] > _LEAST_SHARE
    }
    return replace(Cohorts.of(vocabulary, kept), is_lower_case=in_lower_case > vocabulary.counts / 2).to_part()


def listed_pairs(job: Job) -> set[Pair]:
    return {pair for words in job.sets for pair in permutations(words, 2)}


def _in_lower_case(job: Job, vocabulary: Vocabulary) -> Floats:
    """How often each word is written so."""
    stream = job.corpus.stream
    of_type = np.bincount(stream.tokens, minlength=len(stream.types)) * (stream.shapes == Shape.LOWER)
    return np.bincount(vocabulary.encode(stream.forms), of_type, len(vocabulary))


def _dictionary_words(job: Job, vocabulary: Vocabulary, lower: Floats) -> set[str]:
    """The words that are worth suggesting: no names, and none of the short scraps that any corpus is full of."""
    stream = job.corpus.stream
    said = job.language.pronunciations()

    def is_worthy(word: str, count: float, lower: float) -> bool:
        if " " in word:
            return all(part in words for part in word.split(" "))
        is_scrap = len(word) <= 3 and lower < _SHORT_WORDS.get(len(word), 0) * len(stream.tokens)
        return lower > count / 5 and not is_scrap and (len(word) > 4 or not said or word in said)

    words: set[str] = set()
    for word, count, in_lower in zip(vocabulary.words, vocabulary.counts.tolist(), lower.tolist(), strict=True):
        if is_worthy(word, count, in_lower):
            words.add(word)
    return words


def _is_house_style(typed: str, meant: str, vocabulary: Vocabulary, language: Language) -> bool:
    """Whether a compound of content words, such as "timezone", is written as it was typed by enough writers."""
    parts = max(typed, meant, key=len).split(" ")
    if not language.function_words or not language.function_words.isdisjoint(parts):
        return False
    as_typed, as_meant = vocabulary.counts[vocabulary.encode((typed, meant))]
    return bool(as_typed > _ACCEPTED_SHARE * as_meant)


def _could_be_slip(typed: str, meant: str) -> bool:
    """Many edits in an error corpus choose a better word; a slip at least resembles what was meant."""
    changed = max(map(len, differing_parts(typed, meant)))
    return (
        is_word(typed) and is_word(meant) and typed[0] == meant[0] and changed <= 2 and min(len(typed), len(meant)) >= 5
    )


def _frequencies(job: Job, vocabulary: Vocabulary, settings: CohortsSettings) -> Floats:
    """Each word's share of the kind of text that the errors were found in, mixed with a little of all text."""
    stream = job.corpus.stream
    weights = sentence_weights(job.corpus, settings.genres_of_errors)
    of_type = np.zeros(len(stream.types))
    for weight in np.unique(weights[weights > 0]):
        chosen = np.repeat(weights == weight, np.diff(stream.boundaries))
        of_type += weight * np.bincount(stream.tokens[1:][chosen], minlength=len(of_type))
    local = np.bincount(vocabulary.encode(stream.forms), of_type, len(vocabulary)) / of_type.sum()
    overall = vocabulary.counts / len(stream.tokens)
    frequencies: Floats = np.where(local > 0, 0.85 * local + 0.15 * overall, overall)
    return frequencies
