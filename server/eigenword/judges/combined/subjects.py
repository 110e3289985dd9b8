"""Finding a verb's subject: a pointer network, by additive attention over the context net's states."""

from typing import NamedTuple

import numpy as np

from eigenword.arrays import Bools, Floats, Ints, sigmoid
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import UNKNOWN
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.net.reading import NetReading
from eigenword.text.shapes import Shape
from eigenword.text.stream import MARKS, Stream

VERSION = 1
OFFSETS = np.arange(-28, 7)
"""Where a subject is sought. Pointing at the word itself says that it is no verb, or has no subject."""
SELF = int(np.flatnonzero(OFFSETS == 0)[0])
NAMES = (
    "has_subject",
    "subject_odds",
    "subject_certainty",
    "subject_log_distance",
    "subject_follows",
    "subject_is_opaque",
)
_LEAST_DOUBT = 0.003
"""Keeps the odds from a subject within those that so small a treebank can vouch for."""


class Subjects(NamedTuple):
    """Each array is [verb, offset]."""

    positions: Ints
    chances: Floats
    wants_one: Floats
    """The log odds that the token, were it the subject, would take the verb's form for one."""


def places(stream: Stream, verbs: Ints) -> tuple[Ints, Bools]:
    """[verb, offset]: the positions that may be pointed at, and whether each is a token of the verb's sentence."""
    sentence = np.searchsorted(stream.boundaries, verbs)
    first, last = stream.boundaries[sentence - 1, None] + 1, stream.boundaries[sentence, None] - 1
    positions = verbs[:, None] + OFFSETS
    inside = positions.clip(first, last)
    return inside, (inside == positions) & (stream.tokens[inside] >= len(MARKS))


def token_states(reading: NetReading, positions: Ints) -> Floats:
    """[..., 2 × hidden]. Training and checking both call this, and the next."""
    return np.concatenate((reading.left(positions), reading.right(positions)), axis=-1)


def gap_states(reading: NetReading, verbs: Ints) -> Floats:
    return np.concatenate((reading.left(verbs - 1), reading.right(verbs + 1)), axis=-1)


class SubjectFinder:
    def __init__(self, loaded: LoadedPack) -> None:
        self._loaded = loaded
        arrays = loaded.pack.part("subjects", VERSION).arrays
        self._weights = {name: array.astype(np.float32) for name, array in arrays.items()}

    def find(self, stream: Stream, reading: NetReading, verbs: Ints) -> Subjects:
        weights = self._weights
        positions, is_inside = places(stream, verbs)
        distinct, which = np.unique(positions, return_inverse=True)
        keys = (token_states(reading, distinct) @ weights["key"])[which.reshape(positions.shape)]
        queries = gap_states(reading, verbs) @ weights["query"]  # [verb, units]
        hidden = np.maximum(keys + queries[:, None] + weights["offset"], 0)  # [verb, offset, units]
        scores, wants_one = np.moveaxis(hidden @ weights["out"] + weights["out_bias"], -1, 0)
        scores = np.where(is_inside, scores, -np.inf)
        chances = np.exp(scores - scores.max(axis=1, keepdims=True))
        return Subjects(positions, chances / chances.sum(axis=1, keepdims=True), wants_one)

    def features(self, stream: Stream, words: Ints, reading: NetReading, candidates: Candidates) -> dict[str, Floats]:
        """All are 0 for a candidate that changes no number."""
        columns = np.zeros((len(NAMES), len(candidates)), np.float32)
        if len(rows := np.flatnonzero(candidates.slip == Slip.NUMBER)):
            positions, chances, wants_one = self.find(stream, reading, candidates.start[rows])
            chances[:, SELF] = 0
            named = self._loaded.cohorts.vocabulary.words
            pairs = zip(candidates.meant[rows].tolist(), candidates.typed[rows].tolist(), strict=True)
            is_for_one = np.array([self._loaded.language.is_verb_for_one(named[m], named[t]) for m, t in pairs])
            agreement = sigmoid(np.where(is_for_one[:, None], wants_one, -wants_one))
            agrees, disagrees = ((chances * each).sum(axis=1) + _LEAST_DOUBT for each in (agreement, 1 - agreement))
            is_opaque = (words[positions] == UNKNOWN) | (stream.shapes[stream.tokens[positions]] == Shape.OPAQUE)
            has_subject = chances.sum(axis=1)
            columns[:, rows] = (
                has_subject,
                has_subject * np.log(agrees / disagrees),
                chances.max(axis=1),
                chances @ np.log(np.maximum(np.abs(OFFSETS), 1)),
                chances[:, SELF:].sum(axis=1),
                (chances * is_opaque).sum(axis=1),
            )
        return dict(zip(NAMES, columns, strict=True))
