"""The second opinion with an edit tagger: it and the fast judges say where, and the masked model says what."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.confusions.candidates import Candidates
from eigenword.confusions.near_words import are_near
from eigenword.confusions.slips import TAG_OF_SLIP, EditTag, Family, Slip, is_in_family
from eigenword.judges.combined.features import Shortlist, shortlist
from eigenword.judges.combined.gates import candidates_of
from eigenword.judges.combined.judge import CombinedJudge
from eigenword.judges.deep.features import MaskedOpinion
from eigenword.judges.deep.fillings import fillings
from eigenword.judges.deep.tagger import EditTagger
from eigenword.text.stream import Stream


@dataclass
class TaggedOpinion(MaskedOpinion):
    def __post_init__(self) -> None:
        self.tagger = EditTagger(self.loaded, self.model)

    def candidates(self, stream: Stream) -> Candidates:
        cohorts = self.loaded.cohorts
        is_doubted = self.tagger.odds_of_insertions(stream, cohorts.meant[cohorts.missing]) > self.deep_gates.doubted
        listed = candidates_of(self.loaded, self.gates, stream, is_doubted)
        return Candidates.merged([listed, *self._guesses(stream, listed)])

    def shortlist(self, stream: Stream, candidates: Candidates, wanted: Collection[str]) -> Shortlist:
        deep, default = self.deep_gates, self.loaded.get(CombinedJudge).calibrator
        is_doubted = self.tagger.odds_of(stream, candidates) > deep.doubted
        leeway = np.where(is_doubted, np.float32(np.inf), deep.leeway_of(candidates))
        first = shortlist(self.loaded, self.gates, stream, candidates, [*wanted, *default.wanted], leeway)
        if not len(first.rows):
            return first
        some, by_fast = candidates[first.rows], default.log_odds(first.features).clip(deep.fast_odds_floor)
        # The tagger has met too few idioms to overrule what their collocations say.
        least = np.where(first.features["collocation_odds"] > 0, by_fast + deep.tagger_boldness, -np.inf)
        features = {**first.features, "fast_log_odds": by_fast, **self.tagger.features(stream, some, least)}
        by_tagger = features["tagger_odds"]
        is_asked = (by_tagger > deep.doubted) | (by_tagger + by_fast > deep.least_odds_with_tagger)
        outranked = np.flatnonzero(
            is_asked & ~_is_among_best(some, first.features["score"] + by_tagger, deep.most_rivals)
        )
        is_asked[outranked] = ~self.loaded.cohorts.holds(some[outranked])  # the model's own guess is always asked
        # The masked question has no rival for a gap, so there the tagger's view counts beside the fast judges'.
        is_gap = is_in_family(some.slip, Family.GAP)
        log_odds = np.where(is_gap, (first.log_odds + by_tagger - some.prior) / 2, first.log_odds)
        return self._with_model(stream, candidates, Shortlist(first.rows, log_odds, features).only(is_asked))

    def _guesses(self, stream: Stream, listed: Candidates) -> list[Candidates]:
        """The model's own guesses for a doubted word, if they look like it and its cohort lacks them."""
        deep, cohorts, language = self.deep_gates, self.loaded.cohorts, self.loaded.language
        is_doubted = self.tagger.odds(stream)[listed.start, EditTag.REPLACE] > deep.doubted_for_guesses
        words, vocabulary = listed[is_doubted & (listed.width == 1)], cohorts.vocabulary
        places = words[np.unique(words.start, return_index=True)[1]]
        # Asked as for a word of one piece, whatever was typed.
        questions = [(before, "a", after) for before, _, after in list(fillings(stream, places, self.loaded))[::2]]
        rows: list[tuple[int, int, int]] = []
        for start, typed, guesses in zip(
            places.start.tolist(), places.typed.tolist(), self.model.guesses(questions, deep.guesses), strict=True
        ):
            near = sorted(
                {each.strip().lower() for each in guesses} & vocabulary.numbers.keys(),
                key=vocabulary.numbers.__getitem__,
            )
            rows += (
                (start, typed, vocabulary.numbers[w]) for w in near if are_near(vocabulary.words[typed], w, language)
            )
        if not rows:
            return []
        starts, typed_words, meant_words = np.array(rows).T
        slips, priors = (
            np.full(len(rows), Slip.NEAR_SOUND, np.uint8),
            np.full(len(rows), deep.prior_of_a_guess, np.float32),
        )
        guessed = Candidates(starts, np.ones_like(starts), typed_words, meant_words, slips, priors)
        return [guessed[~cohorts.holds(guessed)]]


def _is_among_best(candidates: Candidates, score: Floats, most: int) -> Bools:
    """Among the candidates that make one edit at one place."""
    place: Ints = candidates.spans * len(EditTag) + TAG_OF_SLIP[candidates.slip]
    order = np.lexsort((-score, place))
    rank = np.empty(len(order), np.intp)
    rank[order] = np.arange(len(order)) - np.searchsorted(place[order], place[order])
    return rank < most
