"""The recipe's table `[net]`. docs/recipes.md says what each key means."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from eigenword.training.settings import Amount, Count, Genres, Size


@dataclass(frozen=True)
class NetSize:
    embedding: Size
    hidden: Size
    layers: Size
    head: Size


@dataclass(frozen=True, kw_only=True)
class NetSettings:
    tokens: Size
    genres: Genres = field(default_factory=dict)
    most_steps: Count | Sequence[Size] | None = None
    batch_tokens: Size = 2048
    size: NetSize
    matrix_rate: Amount
    embedding_rate: Amount

    @property
    def stages(self) -> list[int | None]:
        """The most steps of each stage."""
        return list(self.most_steps) or [None] if isinstance(self.most_steps, Sequence) else [self.most_steps]
