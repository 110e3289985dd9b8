"""The recipe's table `[weighted]`. docs/recipes.md says what each key means."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Annotated

from eigenword.training.settings import Amount, Genres, Must, Size


@dataclass(frozen=True, kw_only=True)
class WeightedSettings:
    tokens: Size
    genres: Genres = field(default_factory=dict)
    contests: Size
    second_pass: Amount
    slots: Size
    classes: Size
    affixes: Sequence[Annotated[str, Must('an affix such as "-ing" or "un-"', bool)]]
