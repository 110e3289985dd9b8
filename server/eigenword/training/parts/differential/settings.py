"""The recipe's table `[differential]`."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import Any

from eigenword.errors import EigenwordError
from eigenword.judges.differential.windows import GREATEST_DIAMETER
from eigenword.training.job import Settings
from eigenword.training.parts.differential.significance import TESTS

_MOST_EIGENWORDS = 30_000


@dataclass(frozen=True)
class DifferentialSettings:
    eigenwords: Sequence[int] = (150, 10_000)
    """The size of each eigenset, smallest first."""
    diameters: Sequence[int] = (10, 3)
    suffixes: Sequence[str] | None = None
    discover: bool = False
    significance: float = 0.95
    test: str = "g2"
    least_gain: float = 0.05
    proposed: int | None = None
    calibration: Sequence[float] = (1.0, 0.0)
    """The slope and the bias that turn the log odds of a slip into the likelihood reported."""

    @classmethod
    def of(cls, table: Settings) -> DifferentialSettings:
        names = [field.name for field in fields(cls)]
        if unknown := [key for key in table if key not in names]:
            raise EigenwordError(
                f"the recipe's [differential] has no setting {unknown[0]!r}; it has {', '.join(names)}"
            )
        settings = cls(**table)
        for name, is_valid, wanted in settings._demands():
            if not is_valid:
                raise EigenwordError(f"in the recipe's [differential], {name} must be {wanted}")
        return settings

    def _demands(self) -> list[tuple[str, bool, str]]:
        sizes, diameters, suffixes = self.eigenwords, self.diameters, self.suffixes or []
        are_sizes = _are_between(sizes, 0, _MOST_EIGENWORDS) and list(sizes) == sorted(set(sizes))
        are_diameters = are_sizes and _are_between(diameters, 1, GREATEST_DIAMETER) and len(diameters) == len(sizes)
        are_suffixes = isinstance(suffixes, list) and all(isinstance(s, str) and s.split() == [s] for s in suffixes)
        are_numbers = isinstance(self.calibration, list | tuple) and all(
            isinstance(number, int | float) for number in self.calibration
        )
        return [
            ("eigenwords", are_sizes, f"a rising list of sizes up to {_MOST_EIGENWORDS}"),
            ("diameters", are_diameters, f"a list with one number from 1 to {GREATEST_DIAMETER} for each eigenset"),
            ("suffixes", are_suffixes, "a list of endings"),
            ("discover", isinstance(self.discover, bool), "true or false"),
            (
                "significance",
                isinstance(self.significance, float) and 0.5 <= self.significance < 1,
                "from 0.5 to under 1",
            ),
            ("test", self.test in TESTS, f"one of {', '.join(TESTS)}"),
            ("least_gain", isinstance(self.least_gain, int | float), "a number"),
            ("proposed", _are_between([self.proposed or 0], 0, 100_000), "a number of sets"),
            ("calibration", are_numbers and len(self.calibration) == 2, "a list of a slope and a bias"),
        ]


def _are_between(values: Any, least: int, most: int) -> bool:
    is_list = isinstance(values, list | tuple) and len(values) > 0
    return is_list and all(type(value) is int and least <= value <= most for value in values)
