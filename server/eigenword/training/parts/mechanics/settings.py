"""The recipe's table `[mechanics]`. docs/recipes.md says what each key means."""

from collections.abc import Sequence
from dataclasses import dataclass

from eigenword.training.settings import Size


@dataclass(frozen=True, kw_only=True)
class MechanicsSettings:
    verdicts: str
    errors: Sequence[str] = ()
    unedited: Sequence[str] = ()
    everyday: Sequence[str] = ()
    least_sources: Size = 5
