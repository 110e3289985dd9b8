"""The recipe's tables `[biases]` and `[deep_biases]`. docs/recipes.md says what each key means."""

from collections.abc import Sequence
from dataclasses import dataclass

from eigenword.training.settings import Share


@dataclass(frozen=True, kw_only=True)
class BiasesSettings:
    verdicts: str
    features: Sequence[str] = ()
    share: Share = 1
    least: Share = 0.15
    safe_share: Share = 0.99
