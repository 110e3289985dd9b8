"""The recipe's table `[tags]`. docs/recipes.md says what each key means."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from eigenword.training.parts.factors import FactorSettings
from eigenword.training.settings import Count, Must, Size


@dataclass(frozen=True, kw_only=True)
class TagsSettings(FactorSettings):
    treebanks: Annotated[Sequence[str], Must("a list of CoNLL-U files", len)]
    errors: str | None = None
    tokens: Size = 24_000_000
    retagged_tokens: Count = 6_000_000
    collocations: Count = 200_000
