"""Calibrators of version 1 stored no names of features, and those of version 2 no gates."""

from eigenword.languages import language
from eigenword.pack import Pack, Part

_SLIPS = """listed article number preposition apostrophe homophone swap neighbour_key other_key letter_dropped
letter_added near_sound split joined doubled inflection""".split()
_NEIGHBOURS = "is_edge is_unknown is_symbol is_code is_numeral has_capitals".split()
_LEANED_ON = ("is_grammar", *(f"slip_{slip}" for slip in _SLIPS))
_COMBINED = (
    *"""score prior net_odds weighted_odds lesser_odds net_fit_typed net_fit_meant net_odds_of_number
    weighted_odds_of_number common_verbs_odds score_of_grammar weighted_vote_typed weighted_vote_meant log_share_typed
    log_share_meant lead_in_word lead_in_neighbourhood is_capitalised is_terse_plural lengthening
    log_length_typed""".split(),
    *(f"{side}_{trait}" for side in ("before", "after") for trait in _NEIGHBOURS),
    *_LEANED_ON,
)
_DEEP = (
    *"""score model_odds model_fit_typed model_fit_meant model_best_fit lesser_of_model_and_fast more_pieces
    model_odds_of_unlike_lengths model_odds_of_respelling fast_odds_of_respelling model_odds_of_number
    model_odds_of_preposition model_odds_of_article deep_lead_in_word deep_lead_in_neighbourhood fast_score""".split(),
    *_COMBINED[1:],
)
_LATER_SLIPS = "missing extra verb_form possessive".split()
_VETOES = """is_first_verb is_subjunctive is_unreal_were is_after_collective is_inverted_verb is_needless_modal
is_copula_after_own_clause""".split()
_CONSTRUCTIONS = """is_past_for_participle is_one_of_two_determiners is_one_of_two_modals is_verb_for_gerund
is_after_partitive is_preposition_after_transitive is_article_before_definite is_after_label""".split()
_GATES = {
    "vetoes": _VETOES,
    "rough": -10.4,
    "weighted": -8.5,
    "least_weighted_odds": -3.0,
    "joint": -3.8,
    "slip_leeway": {"extra": 2.5},
    "net_share": 0.6,
    "collocation_weight": 0.7,
    "least_log_chance_of_verbs": -3.5,
}
_DEEP_GATES = {
    "leeway": 1.7,
    "slip_leeway": {"preposition": 5.2, "number": 1.9},
    "least_fast_odds": -3.3,
    "least_fast_odds_of_preposition": -5.0,
    "least_joint_odds_of_preposition": 1.0,
    "model_share": 0.6,
    "share_in_respellings": 0.25,
    "fit_of_no_word": -3.0,
    "doubted": -2.5,
    "least_odds_with_tagger": -6.5,
    "fast_odds_floor": -8.0,
    "tagger_boldness": 1.5,
    "most_rivals": 4,
    "doubted_for_guesses": -2.0,
    "guesses": 50,
    "prior_of_a_guess": -11.001,
}
_SAFE = {"article": 0.95, "repetition": 0.95, "confusion": 0.98}


def with_names(pack: Pack, name: str, part: Part) -> Part:
    arrays, features = dict(part.arrays), _COMBINED if name == "combined" else _DEEP
    leanings = dict(zip(_LEANED_ON, arrays.pop("leaning").tolist(), strict=True))
    return Part(2, arrays, {**part.settings, "features": list(features), "leanings": leanings})


def with_gates(pack: Pack, name: str, part: Part) -> Part:
    """Gaps, constructions and phrasal verbs were weighed only by calibrators and cohorts that knew of them."""
    features = {*part.settings["features"]}
    slips = [*_SLIPS, *(slip for slip in _LATER_SLIPS if "slip_missing" in features or slip in _LATER_SLIPS[2:])]
    if "fast_log_odds" in features:
        features.update(pack.parts["combined"]["settings"].get("features", ()))
    gates = {
        **_GATES,
        "slips": slips,
        "pattern_leeway": dict.fromkeys(_CONSTRUCTIONS if "collocation_odds" in features else (), 3.0),
        "greatest_phrasal_odds": 6.0 if "is_lower_case" in pack.parts["cohorts"]["arrays"] else 0.0,
    }
    patterns = language(pack.language).patterns
    leanings = {
        key: bias for key, bias in part.settings["leanings"].items() if key in patterns or key not in _CONSTRUCTIONS
    }
    unstated = {"base": {"score": 0.7}, "safe": _SAFE, "context_width": 1}
    settings = {**unstated, **part.settings, "leanings": leanings, "gates": gates}
    return Part(3, part.arrays, settings if name == "combined" else {**settings, "deep_gates": _DEEP_GATES})
