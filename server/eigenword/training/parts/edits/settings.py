"""The recipe's table `[edits]`. docs/recipes.md says what each key means."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from eigenword.training.settings import Amount, Count, Genres, SettingError, Size


@dataclass(frozen=True, kw_only=True)
class EditsStage:
    tokens: Count
    passes: Count
    clean_tokens: Count = 0


@dataclass(frozen=True, kw_only=True)
class EditsSettings:
    model: str
    layers: Size
    adapted_layers: Size
    rank: Size
    rate: Amount
    genres: Genres = field(default_factory=dict)
    stages: Sequence[EditsStage]

    def __post_init__(self) -> None:
        if self.adapted_layers > self.layers:
            raise SettingError(f"adapted_layers must be {self.layers} at most, as layers is")
