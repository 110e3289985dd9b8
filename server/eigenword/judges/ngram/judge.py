"""Wu and others (2006): of the sentences that differ in one word, the one with the least perplexity was meant."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from eigenword.arrays import Floats, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.vocabulary import NOTHING, UNKNOWN, Vocabulary
from eigenword.judges.factors import RARITY_UNIT, Factors, spans_of, weigh_factors, windows, words_of_entries
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.ngram.model import BackoffModel
from eigenword.judges.protocol import Evidence
from eigenword.judges.uncalibrated import UncalibratedJudge
from eigenword.text.stream import BOUNDARY, CUT, Stream

VERSION = 1
_REACH = 2
"""A trigram sees so many words to each side."""


class _Steps(NamedTuple):
    """Each is [candidates, 4]: a column for each word whose probability a replacement changes, and then 0."""

    log_chance: Floats
    longest: Ints
    surprise_spared: Floats
    """How much likelier the word is here than anywhere."""


class NgramExtractor:
    def __init__(self, model: BackoffModel, vocabulary: Vocabulary) -> None:
        self.model, self.vocabulary = model, vocabulary
        self._entries = words_of_entries(vocabulary)

    def on(self, stream: Stream) -> Callable[[Candidates], Factors]:
        return partial(self._factors, self.vocabulary.encode(stream.forms)[stream.tokens])

    def _factors(self, words: Ints, candidates: Candidates) -> Factors:
        spans, span = spans_of(candidates)
        typed = _Steps(*(column[span] for column in self._steps(words, spans, spans.typed)))
        meant = self._steps(words, candidates, candidates.meant)
        gains = meant.log_chance - typed.log_chance
        spared = meant.surprise_spared - typed.surprise_spared
        return {
            "log odds": gains.sum(axis=1),
            "gain from the words before": spared[:, 0],
            "gain on the word after": spared[:, 1],
            "lesser of those gains": spared[:, :2].min(axis=1),
            "fit of the replacement": meant.surprise_spared.sum(axis=1),
            "worst step of the replacement": meant.surprise_spared.min(axis=1),
            "chance of the replacement": np.exp(meant.log_chance[:, 0]),
            "trigrams of the replacement": (meant.longest == 3).sum(axis=1),
            "trigrams of the typed word": (typed.longest == 3).sum(axis=1),
            "unlisted pairs of the replacement": (meant.longest == 1).sum(axis=1),
            "unlisted pairs of the typed word": (typed.longest == 1).sum(axis=1),
            "rarity of the typed word": -self.model.unigrams[words[candidates.start]] / RARITY_UNIT,
            "unknown neighbours": (words[candidates.start - 1] == UNKNOWN) * 1 + (words[candidates.end] == UNKNOWN),
        }

    def _steps(self, words: Ints, candidates: Candidates, entries: Ints) -> _Steps:
        rows, width = windows(words, candidates, self._entries[entries], _REACH)
        trigrams = np.lib.stride_tricks.sliding_window_view(rows, 3, axis=1)  # [candidates, 4, 3]
        predicted = trigrams[..., 2]
        # The end is not predicted: a sentence without a stop may be a heading, or unfinished.
        is_inside = np.cumsum(predicted == BOUNDARY, axis=1) == 0
        counted = (np.arange(4) < width[:, None] + _REACH) & is_inside & (predicted != CUT)
        steps = _Steps(*(np.zeros(counted.shape) for _ in _Steps._fields))
        steps.log_chance[counted], steps.longest[counted] = self.model.score(trigrams[counted])
        steps.surprise_spared[counted] = steps.log_chance[counted] - self.model.unigrams[predicted[counted]]
        return steps


class NgramJudge(UncalibratedJudge):
    name = "ngram"

    def __init__(self, loaded: LoadedPack) -> None:
        super().__init__(loaded)
        part = loaded.pack.part("ngram", VERSION)
        self._extractor = NgramExtractor(BackoffModel.load(part.arrays), loaded.cohorts.vocabulary)
        self._weights = part.settings["weights"]

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        return weigh_factors(self._extractor, self._weights, _REACH, stream, candidates)

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        if not len(candidates):
            return []
        vocabulary = self._extractor.vocabulary
        start, end = stream.sentence_around(int(candidates.start[0]))
        words = np.pad(vocabulary.encode(stream.forms)[stream.tokens[start:end]], (2, 0), constant_values=BOUNDARY)
        log_chance = self._extractor.model.score(np.lib.stride_tricks.sliding_window_view(words, 3))[0].sum()
        steps = end - start
        lines = [f"as written: perplexity {np.exp(-log_chance / steps):,.1f}"]
        log_odds = self.weigh(stream, candidates).log_odds
        for best in np.argsort(-log_odds)[:5]:
            meant = vocabulary.words[candidates.meant[best]]
            added = len(meant.split()) * (candidates.meant[best] != NOTHING) - candidates.width[best]
            lines.append(f"with {meant}: perplexity {np.exp(-(log_chance + log_odds[best]) / (steps + added)):,.1f}")
        return lines
