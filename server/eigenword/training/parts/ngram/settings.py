"""The recipe's table `[ngram]`. docs/recipes.md says what each key means."""

from dataclasses import dataclass
from typing import Annotated

from eigenword.training.parts.factors import FactorSettings
from eigenword.training.parts.ngram.estimation import SMOOTHINGS
from eigenword.training.settings import Amount, Count, one_of


@dataclass(frozen=True, kw_only=True)
class NgramSettings(FactorSettings):
    order: Annotated[int, one_of(2, 3)] = 3
    smoothing: Annotated[str, one_of(*SMOOTHINGS)] = "absolute"
    least_count: Amount = 1
    ngrams: Count = 1_000_000
    favour_prepositions: Amount = 1.0
