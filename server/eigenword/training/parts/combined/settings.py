"""The recipe's table `[combined]`. docs/recipes.md says what each key means."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from eigenword.confusions.slips import Slip
from eigenword.training.settings import Genres, SettingError, Share, Size, suggestion

_PATTERNS = {
    "second_determiner": "is_one_of_two_determiners",
    "second_modal": "is_one_of_two_modals",
    "second_preposition": "is_preposition_after_transitive",
    "definite": "is_article_before_definite",
    "label": "is_after_label",
    "gerund": "is_verb_for_gerund",
    "partitive": "is_after_partitive",
    "participle": "is_past_for_participle",
}
OF_ENGLISH = frozenset(_PATTERNS.values())
"""In another language they mark nothing."""
LEANED_ON = {
    "verb": "is_grammar",
    "subject": "subject_odds",
    "subject_distance": "subject_log_distance",
    "idiom": "idiom_odds",
    "phrasal_verb": "phrasal_verb_odds",
    "collocation": "collocation_odds",
    "content_words": "is_between_content_words",
    **_PATTERNS,
}
"""The features, beside the slips, that `leanings` may name."""
_SLIPS = sorted({name for slip in Slip for name in (slip.key, slip.kind)})


@dataclass(frozen=True, kw_only=True)
class CombinedSettings:
    tokens: Size
    genres: Genres = field(default_factory=dict)
    errors_put_in: Size
    real_errors: Size | None = None
    real_share: Share = 0
    slip_rate: Share
    leanings: Mapping[str, float] = field(default_factory=dict)
    safe: Mapping[str, Share] | None = None

    def __post_init__(self) -> None:
        for key, table, known in ("leanings", self.leanings, (*LEANED_ON, *_SLIPS)), ("safe", self.safe or {}, _SLIPS):
            for name in table:
                if name not in known:
                    raise SettingError(f"{key} has no slip or kind {name!r}; {suggestion(name, known)}")
