"""A recipe: the language, the list of confusion sets, and the settings of each part of a pack."""

from __future__ import annotations

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import fields
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from eigenword.errors import EigenwordError
from eigenword.training.settings import SettingError, read_settings, suggestion
from eigenword.training.trainers import TRAINERS

VERSION = 1
OWN_TEXT: Mapping[str, Any] = {"differential": {}}
"""The recipe of a run that names none."""
_KEYS = ("language", "sets")


class Recipe:
    def __init__(self, content: Mapping[str, Any], folder: Path = Path(), name: str = "the recipe") -> None:
        """Checks all of it, so that no mistake waits for hours of training to be found."""
        self.content, self.folder = content, folder
        self.parts: dict[str, Any] = {part: table for part, table in content.items() if isinstance(table, dict)}
        """The table of each part as it was written."""
        try:
            self._check_top()
            self.settings = {part: self._settings_of(part) for part in self.parts}
        except SettingError as error:
            raise EigenwordError(f"{name}: {error}") from error

    @classmethod
    def read(cls, file: Path) -> Recipe:
        try:
            content = tomllib.loads(file.read_text(encoding="utf-8-sig"))
        except OSError as error:
            raise EigenwordError(f"{file}: {error.strerror}") from error
        except ValueError as error:
            raise EigenwordError(f"{file}: not a TOML file: {error}") from error
        return cls(content, file.parent, str(file))

    @property
    def sets_file(self) -> Path | None:
        return self.folder / self.content["sets"] if "sets" in self.content else None

    @property
    def order(self) -> list[str]:
        """The parts as written, but each after those that it needs."""
        return self._with_needs(self.parts)

    def needs(self, part: str) -> list[str]:
        """The parts of this recipe that this one reads, directly or through another."""
        trainer = TRAINERS[part]
        tables = (self._table_for(other) for other in (*trainer.builds_on, *trainer.uses))
        return self._with_needs(other for other in tables if other in self.parts and other != part)

    def _with_needs(self, parts: Iterable[str]) -> list[str]:
        return list(dict.fromkeys(each for part in parts for each in (*self.needs(part), part)))

    def _table_for(self, part: str) -> str:
        """Without a table of their own, the cohorts come from the sets that [differential] keeps."""
        return "differential" if part == "cohorts" and part not in self.parts else part

    def _check_top(self) -> None:
        version = self.content.get("version", VERSION)
        if type(version) is int and version > VERSION:
            raise SettingError(
                f"the recipe has version {version}, but this eigenword reads {VERSION}; upgrade eigenword"
            )
        for key, value in self.content.items():
            if key in _KEYS:
                if not isinstance(value, str):
                    raise SettingError(f"{key} must be a string")
            elif key in self.parts:
                if key not in TRAINERS:
                    raise SettingError(
                        f"[{key}] is not a part that can be trained; {suggestion(key, TRAINERS, 'there are')}"
                    )
            else:
                _check_note(key)
        if not self.parts:
            raise SettingError("the recipe names no part, such as [differential]")

    def _settings_of(self, part: str) -> Any:
        # These three make do with the cohorts that [differential] makes.
        made = {*self.parts, *["cohorts"] * ("differential" in self.parts and part in ("ngram", "tags", "counts"))}
        if lacking := [other for other in TRAINERS[part].builds_on if other not in made]:
            raise SettingError(f"[{part}] needs the table [{lacking[0]}] too")
        needs = self.parts[part].get("needs", [])  # released recipes have it; `TRAINERS` has taken its place
        if not isinstance(needs, list) or not all(isinstance(other, str) and other in TRAINERS for other in needs):
            raise SettingError(f"[{part}] needs must be a list of parts, not {needs!r:.60}")
        try:
            table = {key: value for key, value in self.parts[part].items() if key != "needs"}
            return read_settings(TRAINERS[part].settings, table)
        except SettingError as error:
            raise SettingError(f"[{part}] {error}") from error


def _check_note(key: str) -> None:
    """Any other key at the top is its writer's note, unless it looks as if it was meant to do something."""
    if key in TRAINERS:
        raise SettingError(f"{key} must be a table: write [{key}]")
    if close := get_close_matches(key.lower(), _KEYS, 1, 0.7):
        raise SettingError(f"there is no setting {key!r}; did you mean {close[0]!r}?")
    for part, trainer in TRAINERS.items():
        if any(field.name == key for field in fields(trainer.settings)):
            raise SettingError(f"{key} belongs in a table, such as [{part}]")
