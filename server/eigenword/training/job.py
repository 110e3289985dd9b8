"""What the trainer of each part of a pack is given.

The part that a recipe's table `[name]` asks for is made by `train(job, settings) -> Part` in `parts/name`.
"""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from eigenword.languages.base import Language
from eigenword.training.data.corpus import Corpus

Settings = Mapping[str, Any]


@dataclass(frozen=True)
class Job:
    corpus: Corpus
    language: Language
    sets: Sequence[Sequence[str]]
    """The confusion sets that a person listed."""
    recipe: Settings
    data: Path
    """The folder from which the recipe's other inputs, such as an error corpus or a treebank, are found."""
    work: Path
    """For saved progress. Its folder `pack` holds the parts made so far; files in `reports` go beside the pack."""
    executor: Executor
    home: Path = Path()
    """The folder of the recipe, where the lists that a person keeps for the language lie."""
