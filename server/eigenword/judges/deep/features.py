"""What the masked model is asked, and what its calibrator is told. Training and checking both call this."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from eigenword.confusions.candidates import Candidates
from eigenword.confusions.slips import Family, Slip, is_in_family
from eigenword.confusions.vocabulary import NOTHING
from eigenword.judges.combined.features import SLIP_NAMES, Shortlist, feature_names, leads, shortlist
from eigenword.judges.combined.gates import Gates, candidates_of
from eigenword.judges.combined.judge import CombinedJudge
from eigenword.judges.deep.fillings import fillings
from eigenword.judges.deep.gates import DeepGates
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.stream import Stream

if TYPE_CHECKING:
    from eigenword.masked.model import MaskedModel

VERSION = 3
OF_MODEL = """model_odds_of_missing model_odds_of_extra score model_odds model_fit_typed model_fit_meant model_best_fit
lesser_of_model_and_fast more_pieces model_odds_of_unlike_lengths model_odds_of_respelling fast_odds_of_respelling
model_odds_of_number model_odds_of_preposition model_odds_of_article deep_lead_in_word deep_lead_in_neighbourhood
fast_score""".split()
STACKED = (
    "fast_log_odds",
    *OF_MODEL,
    *"before_is_code after_is_code log_share_typed log_share_meant is_grammar".split(),
    *SLIP_NAMES,
)
"""What a calibrator needs that corrects the default judge's own. With so few features it needs few examples."""


def deep_feature_names(loaded: LoadedPack) -> list[str]:
    return list(dict.fromkeys((*feature_names(loaded), *STACKED)))


@dataclass
class MaskedOpinion:
    """The fast judges say where, and the masked model says what."""

    loaded: LoadedPack
    model: "MaskedModel"
    gates: Gates
    deep_gates: DeepGates

    def candidates(self, stream: Stream) -> Candidates:
        return candidates_of(self.loaded, self.gates, stream)

    def shortlist(self, stream: Stream, candidates: Candidates, wanted: Collection[str]) -> Shortlist:
        default, deep = (
            self.loaded.get(CombinedJudge).calibrator if "fast_log_odds" in wanted else None,
            self.deep_gates,
        )
        wanted = [*wanted, *(default.wanted if default else ())]
        first = shortlist(self.loaded, self.gates, stream, candidates, wanted, deep.leeway_of(candidates))
        if not len(first.rows):
            return first
        is_preposition = candidates.slip[first.rows] == Slip.PREPOSITION
        asked = ~is_preposition | (first.log_odds > deep.least_joint_odds_of_preposition)
        fast = dict(first.features)
        if default:
            fast["fast_log_odds"] = odds = default.log_odds(fast)
            asked &= odds > np.where(is_preposition, deep.least_fast_odds_of_preposition, deep.least_fast_odds)
        return self._with_model(stream, candidates, first._replace(features=fast).only(asked))

    def _with_model(self, stream: Stream, candidates: Candidates, asked: Shortlist) -> Shortlist:
        """After the masked question about each of them."""
        rows, by_fast, fast = asked
        if not len(rows):
            return asked
        shortlisted, deep = candidates[rows], self.deep_gates
        fits = self.model.fits(list(fillings(stream, shortlisted, self.loaded)))
        typed, meant = fits.log_probability.reshape(-1, 2).T
        meant = np.where(shortlisted.meant == NOTHING, deep.fit_of_no_word, meant)
        typed = np.where(shortlisted.typed == NOTHING, deep.fit_of_no_word, typed)
        by_model = meant - typed
        is_respelling = is_in_family(shortlisted.slip, Family.RESPELLING)
        is_idiom = fast.get("collocation_odds", 0) > 0  # it has read "peaked my interest" as often
        share = np.where(is_respelling | is_idiom, deep.share_in_respellings, deep.model_share)
        share[is_in_family(shortlisted.slip, Family.GAP)] = 0  # its odds there are not those of the reverse slip
        log_odds = share * by_model + (1 - share) * by_fast
        score = log_odds + shortlisted.prior
        # A model fills the masks that it is given, so words of unlike lengths never meet as rivals.
        longer = np.sign(fits.pieces[1::2] - fits.pieces[::2]) * (shortlisted.meant != NOTHING)
        lead_in_word, lead_in_neighbourhood = leads(
            shortlisted, score, np.searchsorted(stream.boundaries, shortlisted.start)
        )
        features = {
            **fast,
            "score": score,
            "fast_score": fast["score"],
            "model_odds": by_model,
            "model_fit_typed": typed,
            "model_fit_meant": meant,
            "model_best_fit": fits.best[::2],
            "lesser_of_model_and_fast": np.minimum(by_model, by_fast),
            "more_pieces": longer,
            "model_odds_of_unlike_lengths": np.abs(longer) * by_model,
            "model_odds_of_respelling": is_respelling * by_model,
            "fast_odds_of_respelling": is_respelling * by_fast,
            "model_odds_of_number": by_model * (shortlisted.slip == Slip.NUMBER),
            "model_odds_of_preposition": by_model * (shortlisted.slip == Slip.PREPOSITION),
            "model_odds_of_article": by_model * (shortlisted.slip == Slip.ARTICLE),
            "model_odds_of_missing": by_model * (shortlisted.slip == Slip.MISSING),
            "model_odds_of_extra": by_model * (shortlisted.slip == Slip.EXTRA),
            "deep_lead_in_word": lead_in_word,
            "deep_lead_in_neighbourhood": lead_in_neighbourhood,
        }
        return Shortlist(rows, log_odds, features)
