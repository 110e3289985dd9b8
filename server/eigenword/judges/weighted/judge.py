"""Weighted environments: a differential grammar in which every window votes, with a learnt weight."""

from collections.abc import Sequence

import numpy as np

from eigenword.arrays import Floats, Ints, rolled
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.vocabulary import NOTHING, RESERVED, Vocabulary
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Evidence, by_bayes
from eigenword.judges.uncalibrated import UncalibratedJudge
from eigenword.judges.weighted.features import (
    NEIGHBOURS,
    VERSION,
    environment_hashes,
    feature_keys,
    slots_and_tags,
    views_of,
)
from eigenword.languages.base import Language
from eigenword.text.eigenunits import Eigenunits
from eigenword.text.stream import BOUNDARY, MARKS, Stream
from eigenword.text.type_cache import TypeCache

# A slot of the table is sixteen bits: a signed weight above a tag.
TAG_BITS = 10
WEIGHT_STEP = 0.1
_EIGENWORDS = 120


def eigenunits_of(vocabulary: Vocabulary, affixes: Sequence[str], language: Language) -> Eigenunits:
    return Eigenunits(vocabulary.words[len(RESERVED) :][:_EIGENWORDS], affixes, language.onset)


class WeightedJudge(UncalibratedJudge):
    name = "weighted"

    def __init__(self, loaded: LoadedPack) -> None:
        super().__init__(loaded)
        part = loaded.pack.part("weighted", VERSION)
        self._table, self._classes = part.arrays["table"], part.arrays["classes"]
        self._vocabulary = loaded.cohorts.vocabulary
        self._units = eigenunits_of(self._vocabulary, part.settings["affixes"], loaded.language)
        self._views = TypeCache(lambda types, forms: self._views_of(types, forms).T)
        self._missing = loaded.cohorts.meant[loaded.cohorts.missing]
        self._votes_of_neighbours = TypeCache(self._as_neighbours)

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        typed, meant = self.scores(stream, candidates)
        counts = self._vocabulary.counts
        log_odds = meant - typed + np.log(counts[candidates.meant] / counts[candidates.typed])
        log_odds[candidates.meant == NOTHING] = np.nan
        return Evidence(log_odds, by_bayes(log_odds, candidates))

    def scores(self, stream: Stream, candidates: Candidates) -> tuple[Floats, Floats]:
        """How much the surroundings favour what was typed, and what may have been meant."""
        _, first, gap = np.unique(candidates.spans, return_index=True, return_inverse=True)
        hashes = environment_hashes(
            self._views(stream).T, stream.tokens, candidates.start[first], candidates.end[first]
        )
        of_typed = self._steps(hashes, candidates.typed[first])[gap]
        return WEIGHT_STEP * of_typed, WEIGHT_STEP * self._steps(hashes.take(gap, axis=1), candidates.meant)

    def rough_votes_for_missing(self, stream: Stream) -> Floats:
        """[token, word that may be missing before it]: its vote over that of no word, by the two neighbours alone."""
        votes = self._votes_of_neighbours(stream)
        before, after = votes[:, 0].take(rolled(stream.tokens, 1), axis=0), votes[:, 1].take(stream.tokens, axis=0)
        rough: Floats = (before + after) * np.float32(WEIGHT_STEP)
        return rough

    def _views_of(self, types: Sequence[str], forms: Sequence[str]) -> Ints:
        return views_of(types, forms, self._vocabulary, self._classes, self._units)

    def _as_neighbours(self, types: Sequence[str], forms: Sequence[str]) -> Ints:
        """[type, side of the gap, word that may be missing], in steps."""
        views, each = self._views_of([MARKS[BOUNDARY], *types], [MARKS[BOUNDARY], *forms]), np.arange(1, len(types) + 1)
        hashes = environment_hashes(views, np.arange(len(types) + 1), each + 1, each)  # [environment, type]
        words = np.append(self._missing, NOTHING)[None]
        steps = np.stack([self._steps(hashes[side, :, None], words, side) for side in NEIGHBOURS], axis=1)
        votes: Ints = (steps[..., :-1] - steps[..., -1:]).astype(np.int16)
        return votes

    def _steps(self, hashes: Ints, words: Ints, environments: Ints | slice = slice(None)) -> Ints:
        slots, tags = slots_and_tags(
            feature_keys(hashes, words, self._classes, environments), len(self._table), TAG_BITS
        )
        entries = self._table.take(slots)
        steps: Ints = ((entries >> TAG_BITS) * (entries & ((1 << TAG_BITS) - 1) == tags)).sum(axis=0, dtype=np.int16)
        return steps
