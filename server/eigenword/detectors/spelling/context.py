"""Asking a pack's judges about replacements that its cohorts did not propose."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from eigenword.confusions.candidates import Candidates
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import UNKNOWN
from eigenword.detectors.protocol import Sentence
from eigenword.judges.choice import judge_named
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.stream import Stream
from eigenword.text.tokens import fold

_JUDGES = ("net", "ngram")
"""These can weigh any two words of the vocabulary. The others know only the pairs that they were trained on."""


class Substitution(NamedTuple):
    """Whether the token at `place` was meant as another word."""

    sentence: Sentence
    place: int
    meant: str


def preferences(loaded: LoadedPack, questions: Sequence[Substitution]) -> list[float]:
    """The log odds of each replacement against what was typed, or NaN where the judges have no view.

    A typed word outside the vocabulary stands for any such word, so its replacements can still be compared.
    """
    numbers = loaded.cohorts.vocabulary.numbers
    judge = next((name for name in _JUDGES if name in loaded.names), None)
    asked = sorted({question for question in questions if question.meant in numbers})
    if judge is None or not asked:
        return [math.nan] * len(questions)
    sentences = list(dict.fromkeys(question.sentence for question in asked))
    stream = Stream.of(sentences)
    starts = dict(zip(sentences, (stream.boundaries + 1).tolist(), strict=False))
    candidates = Candidates(
        start=np.array([starts[sentence] + place for sentence, place, _ in asked]),
        width=np.ones(len(asked), np.int64),
        typed=np.array([numbers.get(fold(sentence[place]), UNKNOWN) for sentence, place, _ in asked], np.int32),
        meant=np.array([numbers[question.meant] for question in asked], np.int32),
        slip=np.full(len(asked), Slip.INFLECTION, np.uint8),
        prior=np.zeros(len(asked), np.float32),
    )
    answers = dict(zip(asked, judge_named(loaded, judge).weigh(stream, candidates).log_odds.tolist(), strict=True))
    return [answers.get(question, math.nan) for question in questions]
