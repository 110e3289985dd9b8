"""The recipe's table `[misspellings]`. docs/recipes.md says what each key means."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated

from eigenword.training.settings import Genres, Must, Size

MOST_TARGETS = 1 << 16
"""They are numbered in two bytes."""


@dataclass(frozen=True, kw_only=True)
class MisspellingsSettings:
    errors: str | Sequence[str]
    listed: str | None = None
    verdicts: str | None = None
    targets: Annotated[int, Must("from 1 to 60,000", lambda value: 1 <= value <= 60_000)] = 45_000
    unknown_words: Size = 80_000
    genres: Genres = field(default_factory=dict)
    prefixes: Sequence[str] = ()
    suffixes: Sequence[str] = ()
    stem_endings: Sequence[str] = ()
