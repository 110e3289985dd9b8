"""The recipe's table `[cohorts]`. docs/recipes.md says what each key means."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from eigenword.training.settings import Count, Genres, Share


@dataclass(frozen=True, kw_only=True)
class CohortsSettings:
    words: Count
    phrases: Count = 0
    errors: str | Sequence[str] | None = None
    held_out: Share = 0
    genres_of_errors: Genres = field(default_factory=dict)
    slip_rate: Share = 0.001
