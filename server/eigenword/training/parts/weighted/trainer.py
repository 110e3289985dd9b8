"""The part `weighted`: logistic weights on environments, learnt from pairs of a word and a rival.

A first pass learns in a table many times too large. The environments that proved most useful there get the slots
of the shipped table, and a second pass fits their weights to the loss of the others.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from tqdm import tqdm

from eigenword.arrays import Floats, Ints, sigmoid
from eigenword.confusions.candidates import WIDTHS
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.vocabulary import UNKNOWN
from eigenword.judges.weighted.features import VERSION, environment_hashes, feature_keys, slots_and_tags, views_of
from eigenword.judges.weighted.judge import TAG_BITS, WEIGHT_STEP, eigenunits_of
from eigenword.pack import Part
from eigenword.training.data.rivals import CohortSampler, rival_cohorts, rivalry
from eigenword.training.data.selection import gather, training_sentences
from eigenword.training.job import Job
from eigenword.training.parts.weighted.classes import induce_classes
from eigenword.training.parts.weighted.settings import WeightedSettings

_FIRST_TABLE_TIMES = 24
"""As large as fits in about half a gigabyte."""
_CLASS_TOKENS = 30_000_000
_SENTENCES_AT_ONCE = 20_000
_PAIRS_A_STEP = 1024
_RATES = 0.3, 0.15
"""AdaGrad's, in the first pass and the second."""
_DAMPING = 0.6
"""Added under AdaGrad's root, so that one sighting does not take a whole step."""
_LEAST_ERROR = 0.02
"""Pairs that are told apart better than this are skipped, which is most of them."""
_WEIGHT_LIMIT = (1 << (15 - TAG_BITS)) - 1


class _Pairs(NamedTuple):
    """Keys as (the right word or its rival, environment, pair), and the odds before any environment is seen."""

    keys: Ints
    offset: Floats


def train(job: Job, settings: WeightedSettings) -> Part:
    cohorts, random = rival_cohorts(job, with_gaps=True), np.random.default_rng(0)
    vocabulary, stream = cohorts.vocabulary, job.corpus.stream
    sentences = training_sentences(job, settings.tokens, settings.genres, random)
    sample = gather(stream, sentences[: len(sentences) * _CLASS_TOKENS // settings.tokens]).tokens
    classes = induce_classes(vocabulary.encode(stream.forms)[sample], len(vocabulary), settings.classes)
    pair_sampler = _PairSampler(job, cohorts, classes, settings)

    slots = settings.slots
    learnt = np.zeros((slots * _FIRST_TABLE_TIMES, 2), np.float32)
    owners = np.zeros(len(learnt), np.uint16)
    for pairs in pair_sampler.pairs(sentences, 1.0, random):
        where, tags = slots_and_tags(pairs.keys, len(learnt), TAG_BITS)
        wrong = _learn(learnt, where, pairs.offset, _RATES[0])
        owners[where[..., wrong]] = tags[..., wrong]

    # Slots are in order of key in both tables, so each small slot stands for a run of large ones.
    usefulness = (np.abs(learnt[:, 0]) * learnt[:, 1] ** 0.3).reshape(slots, -1)
    chosen = usefulness.argmax(axis=1) + np.arange(slots) * _FIRST_TABLE_TIMES
    learnt, owners = np.append(learnt[chosen], np.zeros((1, 2), np.float32), axis=0), owners[chosen]
    for pairs in pair_sampler.pairs(random.permutation(sentences), settings.second_pass, random):
        where, tags = slots_and_tags(pairs.keys, slots, TAG_BITS)
        _learn(learnt, np.where(owners[where] == tags, where, slots), pairs.offset, _RATES[1])
        learnt[slots] = 0
    weights = np.rint(learnt[:slots, 0] / WEIGHT_STEP).clip(-_WEIGHT_LIMIT, _WEIGHT_LIMIT).astype(np.int16)
    table = weights << TAG_BITS | owners.astype(np.int16)
    return Part(VERSION, {"table": table, "classes": classes}, {"affixes": settings.affixes})


def _learn(learnt: Floats, where: Ints, offset: Floats, rate: float) -> Ints:
    """One step of AdaGrad on rows of (weight, sum of squared errors). Returns the pairs that changed the weights."""
    flat, where = learnt.ravel(), 2 * where
    scores = flat.take(where).sum(axis=1)
    errors = sigmoid(scores[1] - scores[0] - offset)
    wrong = np.flatnonzero(errors > _LEAST_ERROR)
    rows = where[..., wrong].ravel()
    gradients = np.repeat(np.stack((errors[wrong], -errors[wrong]))[:, None], where.shape[1], axis=1).ravel()
    np.add.at(flat, rows + 1, gradients * gradients)
    np.add.at(flat, rows, rate * gradients / np.sqrt(flat.take(rows + 1) + _DAMPING))
    return wrong


class _PairSampler:
    """Draws pairs. A common word meets a rare rival seldom, and the offset makes up for that."""

    def __init__(self, job: Job, cohorts: Cohorts, classes: Ints, settings: WeightedSettings) -> None:
        self._stream, self._cohorts, self._classes = job.corpus.stream, cohorts, classes
        vocabulary = cohorts.vocabulary
        units = eigenunits_of(vocabulary, settings.affixes, job.language)
        self._views = views_of(self._stream.types, self._stream.forms, vocabulary, classes, units)
        self._words = vocabulary.encode(self._stream.forms)
        share = np.exp(vocabulary.log_shares.astype(np.float64))
        own, rival = share[cohorts.typed], share[cohorts.meant]
        rates = np.sqrt(rivalry(cohorts)) * np.minimum(1, (2e-4 / np.minimum(own, rival)) ** 0.35)
        thinning, reverse = (np.minimum(1, 4 * ratio) ** 0.8 for ratio in (rival / own, own / rival))
        rates *= thinning
        self._sampler = CohortSampler.of(cohorts, rates * settings.contests / settings.tokens / np.dot(rates, own))
        self._offset = np.log(own * thinning / (rival * reverse)).astype(np.float32)

    def pairs(self, sentences: Ints, share: float, random: np.random.Generator) -> Iterator[_Pairs]:
        for first in tqdm(range(0, len(sentences), _SENTENCES_AT_ONCE), "weighted environments", disable=None):
            tokens = gather(self._stream, sentences[first : first + _SENTENCES_AT_ONCE]).tokens
            typed = self._cohorts.spans_in(self._words[tokens])
            typed[0] = UNKNOWN  # there is no gap before the first boundary
            times = (share * self._sampler.total(typed) + random.random(len(typed))).astype(np.intp)
            places = random.permutation(np.repeat(np.arange(len(typed)), times))
            rows, starts = self._sampler.rows(typed[places], random), places // WIDTHS
            hashes = environment_hashes(self._views, tokens, starts, starts + places % WIDTHS)
            rivals = np.stack((typed[places], self._cohorts.meant[rows]))
            for start in range(0, len(places), _PAIRS_A_STEP):
                step = slice(start, start + _PAIRS_A_STEP)
                keys = np.stack([feature_keys(hashes[:, step], side[step], self._classes) for side in rivals])
                yield _Pairs(keys, self._offset[rows[step]])
