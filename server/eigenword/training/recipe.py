"""A recipe: the language, the list of confusion sets, and the settings of each part of a pack."""

from __future__ import annotations

import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NoReturn

from eigenword.errors import EigenwordError
from eigenword.training.job import Settings

TRAINERS = {
    "cohorts": "eigenword.training.parts.cohorts.trainer",
    "differential": "eigenword.training.parts.differential.trainer",
    "weighted": "eigenword.training.parts.weighted.trainer",
    "net": "eigenword.training.parts.net.trainer",
    "combined": "eigenword.training.parts.combined.trainer",
    "deep": "eigenword.training.parts.deep.trainer",
    "ngram": "eigenword.training.parts.ngram.trainer",
    "tags": "eigenword.training.parts.tags.trainer",
    "counts": "eigenword.training.parts.counts",
    "spelling": "eigenword.training.parts.spelling.trainer",
    "grammar": "eigenword.training.parts.grammar",
}
OWN_TEXT: Settings = {"differential": {}}
"""The recipe of a run that names none."""


class Table(dict[str, Any]):
    """The settings that a part's trainer is given. One that it needs and that is absent is the user's error."""

    def __init__(self, part: str, settings: Settings) -> None:
        super().__init__((key, value) for key, value in settings.items() if key != "needs")
        self._part = part

    def __missing__(self, key: str) -> NoReturn:
        raise EigenwordError(f"the recipe's [{self._part}] needs the setting {key!r}")


@dataclass(frozen=True)
class Recipe:
    content: Settings
    folder: Path = Path()

    @classmethod
    def read(cls, file: Path) -> Recipe:
        try:
            recipe = cls(tomllib.loads(file.read_text(encoding="utf-8-sig")), file.parent)
        except OSError as error:
            raise EigenwordError(f"{file}: {error.strerror}") from error
        except ValueError as error:
            raise EigenwordError(f"{file}: not a TOML file: {error}") from error
        if fault := recipe._fault():
            raise EigenwordError(f"{file}: {fault}")
        return recipe

    @property
    def parts(self) -> dict[str, Any]:
        """The settings of each part, in the order of training."""
        tables = [(name, value) for name, value in self.content.items() if isinstance(value, dict)]
        return dict(sorted(tables, key=lambda table: table[0] != "cohorts"))

    @property
    def sets_file(self) -> Path | None:
        return self.folder / self.content["sets"] if "sets" in self.content else None

    def _fault(self) -> str | None:
        for key in ("language", "sets"):
            if not isinstance(self.content.get(key, ""), str):
                return f"{key} must be a string"
        for name in self.parts:
            if name not in TRAINERS:
                return f"[{name}] is not a part that can be trained"
        if not self.parts:
            return "the recipe names no part, such as [differential]"
        return None
