"""What the context net learns from: sentences with errors put in, and gaps to fill from both sides."""

from dataclasses import dataclass

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.cohorts import NO_PHRASE, Cohorts
from eigenword.confusions.vocabulary import NOTHING, UNKNOWN
from eigenword.judges.net.inputs import FIRST_SHAPE_ROW, token_inputs
from eigenword.languages.base import Language
from eigenword.text.shapes import Shape
from eigenword.text.stream import BOUNDARY, CUT, Stream
from eigenword.training.data.rivals import CohortSampler, rivalry

_LONGEST = 72
_RIVALS = 3
EMPTY_GAPS = 0.15
"""The share of the places between two tokens that are asked about, with nothing as the answer."""
_HIDDEN_WORDS = 0.015
_CUT_SENTENCES = 0.06
"""Shown only in part, as they are when a deciding environment is sought."""
_CARELESS_SENTENCES = 0.08
"""Shown without capitals."""


@dataclass(frozen=True)
class Batch:
    """Sentences of one length, as (position, sentence, input). Gaps index the flattened first two axes."""

    inputs: Ints
    before: Ints
    after: Ints
    target: Ints
    rivals: Ints
    rivalry: Floats


class BatchSampler:
    def __init__(self, stream: Stream, cohorts: Cohorts, language: Language) -> None:
        self._stream, self._cohorts = stream, cohorts
        vocabulary = cohorts.vocabulary
        self._of_type = token_inputs(stream.types, stream.forms, vocabulary, language)
        self.of_word = token_inputs(vocabulary.words, vocabulary.words, vocabulary, language)
        # Rare words are hidden most, since unknown words resemble them.
        self._hiding = _HIDDEN_WORDS * (vocabulary.counts < vocabulary.counts.sum() / 5000) + 12 / (
            vocabulary.counts + 60.0
        )
        self._hiding[: NOTHING + 1] = 0
        self._sampler = CohortSampler.of(cohorts, rivalry(cohorts))

    def plan(self, sentences: Ints, batch_tokens: int, random: np.random.Generator) -> list[tuple[Ints, int]]:
        """Where the pieces of each batch start and how long they are. Some are parts of sentences."""
        starts = self._stream.boundaries[sentences] + 1
        whole = self._stream.boundaries[sentences + 1] - starts
        lengths = np.minimum(whole, _LONGEST)
        is_cut = (random.random(len(starts)) < _CUT_SENTENCES) & (whole > 3)
        lengths = np.where(is_cut, np.minimum(lengths, random.integers(2, 13, len(starts))), lengths)
        starts = starts + random.integers(0, whole - lengths + 1)
        order = np.argsort(lengths, kind="stable")
        batches = []
        for same in np.split(order, np.flatnonzero(np.diff(lengths[order])) + 1):
            length = int(lengths[same[0]])
            parts = max(1, round(len(same) * length / batch_tokens))
            batches += [(part, length) for part in np.array_split(starts[same], parts)]
        return [batches[i] for i in random.permutation(len(batches))]

    def batch(self, starts: Ints, length: int, wrong_words: float, random: np.random.Generator) -> Batch:
        types = self._stream.tokens[np.arange(-1, length + 1)[:, None] + starts]
        types[[0, -1]] = np.where(types[[0, -1]] == BOUNDARY, BOUNDARY, CUT)
        inputs = self._of_type[types]
        words, count = inputs[..., 0].copy(), len(starts)
        self._spoil(inputs, wrong_words, random)

        single = np.arange(length * count)
        phrases = np.append(self._cohorts.phrases_in(words.T.ravel()), NO_PHRASE).reshape(count, -1).T.ravel()
        double = np.flatnonzero(phrases != NO_PHRASE) - count
        empty = np.flatnonzero(random.random((length + 1) * count) < EMPTY_GAPS)
        target = np.concatenate((words[1:-1].ravel(), phrases[double + count], np.full(len(empty), NOTHING)))
        rivals, weight = self._rivals(np.repeat(target[:, None], _RIVALS, 1), random)
        return Batch(
            inputs=inputs,
            before=np.concatenate((single, double, empty)),
            after=np.concatenate((single + 2 * count, double + 3 * count, empty + count)),
            target=target,
            rivals=rivals,
            rivalry=(weight / _RIVALS).astype(np.float32),
        )

    def _spoil(self, inputs: Ints, wrong_words: float, random: np.random.Generator) -> None:
        """Makes the context what the net will meet: other slips nearby, unknown words, no capitals."""
        inner = inputs[1:-1]
        words = inner[..., 0]
        wrong = random.random(words.shape) < wrong_words
        inner[wrong, :-1] = self.of_word[self._rivals(words[wrong], random)[0], :-1]
        words[random.random(words.shape) < self._hiding[words]] = UNKNOWN
        careless = random.random(words.shape[1]) < _CARELESS_SENTENCES
        shapes = inner[..., -1]
        shapes[careless & (shapes <= FIRST_SHAPE_ROW + Shape.CAPITALS)] = FIRST_SHAPE_ROW + Shape.LOWER

    def _rivals(self, words: Ints, random: np.random.Generator) -> tuple[Ints, Floats]:
        """A member of each word's cohort, or the word if it has none, and the weight of the whole cohort."""
        weight = self._sampler.total(words)
        return np.where(weight > 0, self._cohorts.meant[self._sampler.rows(words, random)], words), weight
