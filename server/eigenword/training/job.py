"""What the trainer of each part of a pack is given, beside its settings."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eigenword.languages.base import Language
from eigenword.training.data.corpus import Corpus
from eigenword.training.data.errors import MarkedSentence, read_error_corpus


@dataclass(frozen=True)
class Job:
    corpus: Corpus
    language: Language
    sets: Sequence[Sequence[str]]
    """The confusion sets that a person listed."""
    recipe: Mapping[str, Any]
    """The whole recipe, as it was written. It has been checked."""
    data: Path
    """The folder from which the recipe's other inputs, such as an error corpus or a treebank, are found."""
    work: Path
    """For saved progress. Its folder `pack` holds the parts made so far; files in `reports` go beside the pack."""
    executor: Executor
    home: Path = Path()
    """The folder of the recipe, where the lists that a person keeps for the language lie."""

    def marked_errors(self, file: str | None) -> list[MarkedSentence]:
        """The sentences of an error corpus that the recipe names, if it does."""
        return read_error_corpus(self.data / file, self.language.token) if file else []

    def real_errors(self) -> list[MarkedSentence]:
        """Those of `[cohorts]`, from which the priors are learnt and on which the judges are calibrated."""
        return self.marked_errors(self.recipe.get("cohorts", {}).get("errors"))
