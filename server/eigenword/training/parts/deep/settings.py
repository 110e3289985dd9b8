"""The recipe's table `[deep]`. docs/recipes.md says what each key means."""

from dataclasses import dataclass

from eigenword.training.parts.combined.settings import CombinedSettings


@dataclass(frozen=True, kw_only=True)
class DeepSettings(CombinedSettings):
    model: str
