"""Atwell (1987): finding errors with a tagger, in each of the paper's four ways, and without parsing."""

from collections.abc import Callable, Mapping
from functools import partial

import numpy as np

from eigenword.arrays import Array, Floats, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.vocabulary import NOTHING, UNKNOWN, Vocabulary
from eigenword.judges.factors import RARITY_UNIT, Factors, spans_of, weigh_factors, windows, words_of_entries
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Evidence
from eigenword.judges.sparse import SparseTable, inflate
from eigenword.judges.tags.tagger import LOG_RATIOS, Lattice, Tagger
from eigenword.judges.uncalibrated import UncalibratedJudge
from eigenword.text.stream import Stream

VERSION = 1
_REACH = 1
"""Tags are linked in pairs."""
_USUAL = 0.03
"""A tag that a word has less often than this is not one that a dictionary would give it. Set by hand."""


class TagsExtractor:
    def __init__(self, arrays: Mapping[str, Array], vocabulary: Vocabulary) -> None:
        self.tagger = Tagger.load(arrays, vocabulary)
        self._error_likelihoods = LOG_RATIOS[inflate(arrays["errors"])].reshape(self.tagger.links.shape)
        self._collocations = SparseTable.load(arrays, "collocations", LOG_RATIOS)
        self._entries = words_of_entries(vocabulary)
        self._frequencies = np.log(vocabulary.counts / vocabulary.counts.sum())
        self._frequencies[NOTHING] = 0

    def on(self, stream: Stream) -> Callable[[Candidates], Factors]:
        lattice = self.tagger.read(stream)
        words = np.where(lattice.entries < len(self._entries), lattice.entries, UNKNOWN)
        return partial(self._factors, lattice, words)

    def _factors(self, lattice: Lattice, words: Ints, candidates: Candidates) -> Factors:
        typed, meant = self._entries[candidates.typed], self._entries[candidates.meant]  # [candidates, 2]
        spans, span = spans_of(candidates)
        written = self._entries[spans.typed]
        typed_fit, meant_fit = self._fit(lattice, spans, written)[span], self._fit(lattice, candidates, meant)
        typed_bonds, meant_bonds = self._bonds(words, spans, written)[span], self._bonds(words, candidates, meant)
        own_fit = self._fits_of_tags(lattice, spans.start, written[:, 0])[span]
        error_tag = self._error_tag(own_fit, self._fits_of_tags(lattice, candidates.start, meant[:, 0]), typed, meant)
        frequency = (self._frequencies[meant] - self._frequencies[typed]).sum(axis=1)
        best = lattice.best
        pairs = (
            np.stack((best[candidates.start - 1], best[candidates.end - 1])),
            np.stack((best[candidates.start], best[candidates.end])),
        )  # each [left link or right link, candidates]
        return {
            "full cohort": meant_fit - typed_fit + frequency + meant_bonds - typed_bonds,
            "unlikely tag pair": -np.log(self.tagger.links[pairs].min(axis=0)),
            "error likelihood": self._error_likelihoods[pairs].sum(axis=0),
            "error-tag": error_tag,
            "fit of the replacement": meant_fit,
            "frequency": frequency,
            "collocation of the replacement": meant_bonds,
            "collocation of the typed word": typed_bonds,
            "rarity of the typed word": -self._frequencies[typed[:, 0]] / RARITY_UNIT,
            "unknown neighbours": (words[candidates.start - 1] == UNKNOWN) * 1 + (words[candidates.end] == UNKNOWN),
        }

    def _fit(self, lattice: Lattice, candidates: Candidates, middle: Ints) -> Floats:
        """The log of the summed likelihoods of every chain of tags, with the words of `middle` in each place."""
        tags, weights = lattice.tags[candidates.start - 1], lattice.forward[candidates.start - 1]
        for words, place in zip(middle.T, (candidates.start, candidates.end - 1), strict=True):
            some = np.flatnonzero(words != NOTHING)
            proposed, chances = self.tagger.propose(words[some], lattice.shapes[place[some]])
            weights[some] = chances * self.tagger.follow(tags[some], weights[some], proposed)
            tags[some] = proposed
        onward = self.tagger.follow(tags, weights, lattice.tags[candidates.end])
        fit: Floats = np.log(np.einsum("nk,nk->n", onward, lattice.backward[candidates.end]) + 1e-30)
        return fit

    def _bonds(self, words: Ints, candidates: Candidates, middle: Ints) -> Floats:
        """How much more often than their tags would say the words of `middle` stand beside these neighbours."""
        rows, width = windows(words, candidates, middle, _REACH)
        bonds = self._collocations.find(rows[:, :-1].astype(np.int64) * len(self._entries) + rows[:, 1:])[0]
        total: Floats = (bonds * (np.arange(3) <= width[:, None])).sum(axis=1)
        return total

    def _fits_of_tags(self, lattice: Lattice, place: Ints, words: Ints) -> Floats:
        """How well each of a word's usual tags would stand in a place."""
        tags, chances = self.tagger.tags[words], self.tagger.chances[words]
        before = self.tagger.follow(lattice.tags[place - 1], lattice.forward[place - 1], tags)
        after = self.tagger.precede(tags, lattice.tags[place + 1], lattice.backward[place + 1])
        fits: Floats = before * after * chances * (chances >= _USUAL)
        return fits

    def _error_tag(self, own_fits: Floats, other_fits: Floats, typed: Ints, meant: Ints) -> Floats:
        """By how much the best tag that only the similar word has beats the typed word's own tags, or 0."""
        own = np.where(own_fits > 0, self.tagger.tags[typed[:, 0]], -1)
        is_error_tag = np.all([self.tagger.tags[meant[:, 0]] != tag[:, None] for tag in own.T], axis=0)
        ratio = (other_fits * is_error_tag).max(axis=1) / own_fits.max(axis=1)
        is_word_for_word = (typed[:, 1] == NOTHING) & (meant[:, 1] == NOTHING) & (meant[:, 0] != NOTHING)
        margin: Floats = np.log(np.maximum(ratio, 1)) * is_word_for_word
        return margin


class TagsJudge(UncalibratedJudge):
    name = "tags"

    def __init__(self, loaded: LoadedPack) -> None:
        super().__init__(loaded)
        part = loaded.pack.part("tags", VERSION)
        self.extractor = TagsExtractor(part.arrays, loaded.cohorts.vocabulary)
        self._weights = part.settings["weights"]

    def weigh(self, stream: Stream, candidates: Candidates) -> Evidence:
        return weigh_factors(self.extractor, self._weights, _REACH, stream, candidates)

    def explain(self, stream: Stream, candidates: Candidates) -> list[str]:
        if not len(candidates):
            return []
        tagger = self.extractor.tagger
        start, end = stream.sentence_around(int(candidates.start[0]))
        tags = (tagger.names[tag].split(" ")[0] for tag in tagger.read(stream).best[start:end])
        lines = [" ".join(f"{token}/{tag}" for token, tag in zip(stream.written(start, end), tags, strict=True))]
        factors = self.extractor.on(stream)(candidates)
        lines.append(", ".join(f"{name} {factors[name][0]:+.1f}" for name in ("unlikely tag pair", "error likelihood")))
        for best in np.argsort(-self.weigh(stream, candidates).likelihood, kind="stable")[:5]:
            ways = ", ".join(f"{name} {factors[name][best]:+.1f}" for name in ("error-tag", "full cohort"))
            lines.append(f"with {tagger.vocabulary.words[candidates.meant[best]]}: {ways}")
        return lines
