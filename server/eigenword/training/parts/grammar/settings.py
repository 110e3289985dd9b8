"""The recipe's table `[grammar]`. docs/recipes.md says what each key means."""

from dataclasses import dataclass, field
from typing import Annotated

from eigenword.training.settings import Count, Genres, Must


@dataclass(frozen=True, kw_only=True)
class GrammarSettings:
    file: str
    errors_put_in: Count = 0
    slip_rate: Annotated[float, Must("above 0 and at most 1", lambda rate: 0 < rate <= 1)] = 0.005
    tokens: Count = 0
    genres: Genres = field(default_factory=dict)
