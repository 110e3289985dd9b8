"""What the trainer of each part of a pack is given, beside its settings."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from eigenword.languages.base import Language
from eigenword.pack import Pack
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
    home: Path
    """The folder of the recipe, where the lists that a person keeps for the language lie."""
    executor: Executor
    pack: Pack
    """The parts that `TRAINERS` says this one needs, and no others."""
    stamp: str
    """Changes with the corpus, the sets, the files that the part's table names, and `pack`; not with the table."""
    work: Path
    """The part's own folder, which `--only` empties. A file named `*-report.tsv` is copied beside the pack."""
    cache: Path
    """Shared by all parts and never emptied. It may not exist yet."""
    is_from_scratch: bool
    """Whether training may not go on from the pack beside the recipe."""

    def marked_errors(self, files: str | Sequence[str] | None) -> list[MarkedSentence]:
        """The sentences of the error corpora that a setting names, if it does."""
        names = [files] if isinstance(files, str) else files or ()
        return [sentence for name in names for sentence in read_error_corpus(self.data / name, self.language.token)]

    @cached_property
    def real_errors(self) -> list[MarkedSentence]:
        """Those of `[cohorts]`, which no judge may learn from."""
        return self.marked_errors(self.recipe.get("cohorts", {}).get("errors"))

    @property
    def held_out_share(self) -> float:
        return float(self.recipe.get("cohorts", {}).get("held_out", 0))

    def split_errors(self) -> tuple[list[MarkedSentence], list[MarkedSentence]]:
        """The real errors that the priors and the calibrators learn from, and those held out to test them on."""
        share = self.held_out_share
        return (
            [sentence for sentence in self.real_errors if not sentence.is_held_out(share)],
            [sentence for sentence in self.real_errors if sentence.is_held_out(share)],
        )
