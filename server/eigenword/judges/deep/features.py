"""What the masked model is asked, and what its calibrator is told. Training and checking both call this."""

from collections.abc import Collection
from typing import TYPE_CHECKING

import numpy as np

from eigenword.arrays import Floats
from eigenword.confusions.cohorts import Candidates
from eigenword.confusions.slips import GAP_SLIPS, Slip
from eigenword.confusions.vocabulary import NOTHING
from eigenword.judges.combined import version1
from eigenword.judges.combined.features import Shortlist, feature_names, leads, shortlist
from eigenword.judges.deep.fillings import fillings
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.text.stream import Stream

if TYPE_CHECKING:
    from eigenword.masked.model import MaskedModel

VERSION = 2
STACKED = (
    *"fast_log_odds model_odds_of_missing model_odds_of_extra".split(),
    *version1.DEEP[: version1.DEEP.index("fast_score") + 1],
    *"before_is_code after_is_code log_share_typed log_share_meant is_grammar".split(),
    *(f"slip_{slip.name.lower()}" for slip in Slip),
)
"""What a calibrator needs that corrects the default judge's own. With so few features it needs few examples."""
_LEAST_FAST_LOG_ODDS = np.array([{Slip.PREPOSITION: -5.0}.get(slip, -3.3) for slip in Slip])
"""The model is too slow to ask about fainter doubts than these."""
_LEEWAY = np.array([{Slip.PREPOSITION: 5.2, Slip.NUMBER: 1.9}.get(slip, 1.7) for slip in Slip], np.float32)
"""How far the gates of the shortlist are lowered. Any one wrong preposition is rare, so it gets most."""
_LEAST_FOR_A_PREPOSITION = 1.0
_RESPELLINGS = (Slip.APOSTROPHE, Slip.POSSESSIVE, Slip.SPLIT, Slip.JOINED)
"""The model has read "cant" and "web site" often enough to think them fine, and cuts their rivals into other pieces."""
_MODEL_SHARE, _SHARE_IN_RESPELLINGS = 0.6, 0.25
_FIT_OF_NO_WORD = -3.0
"""A missing, extra or doubled word has no rival for its gap, so it is measured against this."""


def deep_feature_names(loaded: LoadedPack) -> list[str]:
    return list(dict.fromkeys((*feature_names(loaded), *version1.DEEP, *STACKED)))


def leeway_of(candidates: Candidates) -> Floats:
    return _LEEWAY[candidates.slip]


def deep_shortlist(
    model: "MaskedModel", loaded: LoadedPack, stream: Stream, candidates: Candidates, wanted: Collection[str]
) -> Shortlist:
    """The shortlist of the fast judges, with the model's view of each added to their own features."""
    default = loaded.judge("combined").calibrator if "fast_log_odds" in wanted else None
    first = shortlist(loaded, stream, candidates, [*wanted, *(default.names if default else ())], leeway_of(candidates))
    if not len(first.rows):
        return first
    asked = (candidates.slip[first.rows] != Slip.PREPOSITION) | (first.log_odds > _LEAST_FOR_A_PREPOSITION)
    fast = dict(first.features)
    if default:
        fast["fast_log_odds"] = default.log_odds(fast)
        asked &= fast["fast_log_odds"] > _LEAST_FAST_LOG_ODDS[candidates.slip[first.rows]]
    return with_model(model, loaded, stream, candidates, first._replace(features=fast).only(asked))


def with_model(
    model: "MaskedModel", loaded: LoadedPack, stream: Stream, candidates: Candidates, asked: Shortlist
) -> Shortlist:
    """After the masked question about each of them."""
    rows, by_fast, fast = asked
    if not len(rows):
        return asked
    shortlisted = candidates[rows]
    fits = model.fits(list(fillings(stream, shortlisted, loaded)))
    typed, meant = fits.log_probability.reshape(-1, 2).T
    meant = np.where(shortlisted.meant == NOTHING, _FIT_OF_NO_WORD, meant)
    typed = np.where(shortlisted.typed == NOTHING, _FIT_OF_NO_WORD, typed)
    by_model = meant - typed
    is_respelling = np.isin(shortlisted.slip, _RESPELLINGS)
    is_idiom = fast.get("collocation_odds", 0) > 0  # it has read "peaked my interest" as often
    share = np.where(is_respelling | is_idiom, _SHARE_IN_RESPELLINGS, _MODEL_SHARE)
    share[np.isin(shortlisted.slip, GAP_SLIPS)] = 0  # the model's odds there are not those of the reverse slip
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
