"""Weighted environments: a differential grammar in which every window votes, with a learnt weight."""

from collections.abc import Sequence

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.cohorts import WIDTHS, Candidates
from eigenword.confusions.vocabulary import NOTHING, RESERVED, Vocabulary
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Evidence, by_bayes, describe_odds
from eigenword.judges.weighted.features import VERSION, environment_hashes, feature_keys, slots_and_tags, views_of
from eigenword.languages.base import Language
from eigenword.text.eigenunits import Eigenunits
from eigenword.text.stream import Stream

# A slot of the table is sixteen bits: a signed weight above a tag.
TAG_BITS = 10
WEIGHT_STEP = 0.1
_EIGENWORDS = 120


def eigenunits_of(vocabulary: Vocabulary, affixes: Sequence[str], language: Language) -> Eigenunits:
    return Eigenunits(vocabulary.words[len(RESERVED) :][:_EIGENWORDS], affixes, language.onset)


class WeightedJudge:
    def __init__(self, loaded: LoadedPack) -> None:
        part = loaded.pack.part("weighted", VERSION)
        self._table, self._classes = part.arrays["table"], part.arrays["classes"]
        self._vocabulary = loaded.cohorts.vocabulary
        self._units = eigenunits_of(self._vocabulary, part.settings["affixes"], loaded.language)

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        typed, meant = self.scores(stream, candidates)
        counts = self._vocabulary.counts
        log_odds = meant - typed + np.log(counts[candidates.meant] / counts[candidates.typed])
        log_odds[candidates.meant == NOTHING] = np.nan
        return Evidence(log_odds, by_bayes(log_odds, candidates))

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        return describe_odds(self.weigh(stream, candidates), candidates, self._vocabulary)

    def scores(self, stream: Stream, candidates: Candidates) -> tuple[Floats, Floats]:
        """How much the surroundings favour what was typed, and what may have been meant."""
        views = views_of(stream.types, stream.forms, self._vocabulary, self._classes, self._units)
        _, first, gap = np.unique(WIDTHS * candidates.start + candidates.width, return_index=True, return_inverse=True)
        hashes = environment_hashes(views, stream.tokens, candidates.start[first], candidates.end[first])
        return self._score(hashes, candidates.typed[first])[gap], self._score(
            hashes.take(gap, axis=1), candidates.meant
        )

    def _score(self, hashes: Ints, words: Ints) -> Floats:
        slots, tags = slots_and_tags(feature_keys(hashes, words, self._classes), len(self._table), TAG_BITS)
        entries = self._table[slots]
        score: Floats = WEIGHT_STEP * ((entries >> TAG_BITS) * (entries & ((1 << TAG_BITS) - 1) == tags)).sum(axis=0)
        return score
