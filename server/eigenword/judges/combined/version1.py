"""Calibrators of version 1, which stored no names. These lists are part of that format and never change."""

from collections.abc import Sequence

from eigenword.pack import Part

_SLIPS = """listed article number preposition apostrophe homophone swap neighbour_key other_key letter_dropped
letter_added near_sound split joined doubled inflection""".split()
_NEIGHBOURS = "is_edge is_unknown is_symbol is_code is_numeral has_capitals".split()
_LEANED_ON = ("is_grammar", *(f"slip_{slip}" for slip in _SLIPS))
COMBINED = (
    *"""score prior net_odds weighted_odds lesser_odds net_fit_typed net_fit_meant net_odds_of_number
    weighted_odds_of_number common_verbs_odds score_of_grammar weighted_vote_typed weighted_vote_meant log_share_typed
    log_share_meant lead_in_word lead_in_neighbourhood is_capitalised is_terse_plural lengthening
    log_length_typed""".split(),
    *(f"{side}_{trait}" for side in ("before", "after") for trait in _NEIGHBOURS),
    *_LEANED_ON,
)
DEEP = (
    *"""score model_odds model_fit_typed model_fit_meant model_best_fit lesser_of_model_and_fast more_pieces
    model_odds_of_unlike_lengths model_odds_of_respelling fast_odds_of_respelling model_odds_of_number
    model_odds_of_preposition model_odds_of_article deep_lead_in_word deep_lead_in_neighbourhood fast_score""".split(),
    *COMBINED[1:],
)


def with_names(features: Sequence[str], part: Part) -> Part:
    """The same calibrator at version 2."""
    arrays = dict(part.arrays)
    leanings = dict(zip(_LEANED_ON, arrays.pop("leaning").tolist(), strict=True))
    return Part(2, arrays, {**part.settings, "features": list(features), "leanings": leanings})
