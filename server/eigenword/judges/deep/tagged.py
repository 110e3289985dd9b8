"""The second opinion with an edit tagger: it and the fast judges say where, and the masked model says what."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np

from eigenword.arrays import Bools, Floats, Ints
from eigenword.confusions.cohorts import WIDTHS, Candidates
from eigenword.confusions.edits import TAG_OF_SLIP, EditTag, are_near
from eigenword.confusions.eligibility import eligible_candidates
from eigenword.confusions.slips import GAP_SLIPS, Slip
from eigenword.judges.combined.features import Shortlist, shortlist
from eigenword.judges.combined.gates import gaps_to_try
from eigenword.judges.deep.features import leeway_of, with_model
from eigenword.judges.deep.fillings import fillings
from eigenword.judges.deep.tagger import EditTagger
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.stream import Stream

if TYPE_CHECKING:
    from eigenword.masked.model import MaskedModel

_DOUBTED = -2.5
"""At these log odds by the tagger, a candidate is weighed whatever the fast judges think."""
_LEAST_JOINT_ODDS = -6.5
"""Otherwise its and the default judge's log odds must sum to this, since a question costs as much as 30 words."""
_LEAST_FAST_ODDS = -8.0
"""The default calibrator has seen nothing fainter."""
_TAGGER_BOLDNESS = 1.5
"""How far its log odds lie above calibrated ones, since slips were common in what it learnt from."""
_MOST_RIVALS = 4
_DOUBTED_FOR_GUESSES = -2.0
_GUESSES = 50
_PRIOR_OF_A_GUESS = -11.001
"""About that of a word in the cohort that has never been seen for this one. No stored prior has so many digits."""


class TaggedOpinion:
    def __init__(self, loaded: LoadedPack, model: "MaskedModel") -> None:
        self._loaded, self._model, self._tagger = loaded, model, EditTagger(loaded, model)

    def candidates(self, stream: Stream) -> Candidates:
        loaded, cohorts = self._loaded, self._loaded.cohorts
        is_doubted = self._tagger.odds_of_insertions(stream, cohorts.meant[cohorts.missing]) > _DOUBTED
        listed = eligible_candidates(stream, cohorts, loaded.language, gaps_to_try(loaded, stream) | is_doubted)
        whole = Candidates.joined([listed, *self._near_words(stream, listed)])
        return whole[np.lexsort((whole.width, whole.start))]

    def shortlist(self, stream: Stream, candidates: Candidates, wanted: Collection[str]) -> Shortlist:
        default, by_tagger = self._loaded.judge("combined").calibrator, self._tagger.odds_of(stream, candidates)
        leeway = np.where(by_tagger > _DOUBTED, np.float32(np.inf), leeway_of(candidates))
        first = shortlist(self._loaded, stream, candidates, [*wanted, *default.names], leeway)
        if not len(first.rows):
            return first
        some, by_fast = candidates[first.rows], default.log_odds(first.features).clip(_LEAST_FAST_ODDS)
        # The tagger has met too few idioms to overrule what their collocations say.
        least = np.where(first.features["collocation_odds"] > 0, by_fast + _TAGGER_BOLDNESS, -np.inf)
        features = {**first.features, "fast_log_odds": by_fast, **self._tagger.features(stream, some, least)}
        by_tagger = features["tagger_odds"]
        is_asked = (by_tagger > _DOUBTED) | (by_tagger + by_fast > _LEAST_JOINT_ODDS)
        is_asked &= _is_among_best(some, first.features["score"] + by_tagger) | (some.prior == _PRIOR_OF_A_GUESS)
        # The masked question has no rival for a gap, so there the tagger's view counts beside the fast judges'.
        log_odds = np.where(
            np.isin(some.slip, GAP_SLIPS), (first.log_odds + by_tagger - some.prior) / 2, first.log_odds
        )
        asked = Shortlist(first.rows, log_odds, features).only(is_asked)
        return with_model(self._model, self._loaded, stream, candidates, asked)

    def _near_words(self, stream: Stream, listed: Candidates) -> list[Candidates]:
        """The model's own guesses for a doubted word, if they look like it and its cohort lacks them."""
        vocabulary, language = self._loaded.cohorts.vocabulary, self._loaded.language
        is_doubted = self._tagger.odds(stream)[listed.start, EditTag.REPLACE] > _DOUBTED_FOR_GUESSES
        words = listed[is_doubted & (listed.width == 1)]
        places = words[np.unique(words.start, return_index=True)[1]]
        # Asked as for a word of one piece, whatever was typed.
        questions = [(before, "a", after) for before, _, after in list(fillings(stream, places, self._loaded))[::2]]
        rows: list[tuple[int, int, int]] = []
        for start, typed, guesses in zip(
            places.start.tolist(), places.typed.tolist(), self._model.guesses(questions, _GUESSES), strict=True
        ):
            cohort = self._loaded.cohorts.meant[slice(*self._loaded.cohorts.first[typed : typed + 2])].tolist()
            near = {each.strip().lower() for each in guesses} & vocabulary.numbers.keys()
            meant = {vocabulary.numbers[each] for each in near if are_near(vocabulary.words[typed], each, language)}
            rows += ((start, typed, each) for each in sorted(meant.difference(cohort)))
        if not rows:
            return []
        starts, typed_words, meant_words = np.array(rows).T
        slips, priors = np.full(len(rows), Slip.NEAR_SOUND, np.uint8), np.full(len(rows), _PRIOR_OF_A_GUESS, np.float32)
        return [Candidates(starts, np.ones_like(starts), typed_words, meant_words, slips, priors)]


def _is_among_best(candidates: Candidates, score: Floats) -> Bools:
    """Among the candidates that make one edit at one place."""
    place: Ints = (candidates.start * WIDTHS + candidates.width) * len(EditTag) + TAG_OF_SLIP[candidates.slip]
    order = np.lexsort((-score, place))
    rank = np.empty(len(order), np.intp)
    rank[order] = np.arange(len(order)) - np.searchsorted(place[order], place[order])
    return rank < _MOST_RIVALS
