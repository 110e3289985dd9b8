"""The recipe's table `[net]`. docs/recipes.md says what each key means."""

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
    most_steps: Count | None = None
    size: NetSize
    matrix_rate: Amount
    embedding_rate: Amount
