"""The recipe's table `[differential]`. docs/recipes.md says what each key means."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from eigenword.judges.differential.windows import GREATEST_DIAMETER
from eigenword.training.parts.differential.significance import TESTS
from eigenword.training.settings import Count, Must, SettingError, one_of

_MOST_EIGENWORDS = 30_000
_MOST_PROPOSED = 100_000
_Eigenset = Annotated[int, Must(f"from 0 to {_MOST_EIGENWORDS}", lambda size: 0 <= size <= _MOST_EIGENWORDS)]
_Diameter = Annotated[int, Must(f"from 1 to {GREATEST_DIAMETER}", lambda diameter: 1 <= diameter <= GREATEST_DIAMETER)]
_RISING = Must("a rising list of sizes", lambda sizes: sizes and sizes == sorted(set(sizes)))


@dataclass(frozen=True, kw_only=True)
class DifferentialSettings:
    eigenwords: Annotated[Sequence[_Eigenset], _RISING] = (150, 10_000)
    diameters: Sequence[_Diameter] = (10, 3)
    suffixes: Sequence[Annotated[str, Must("an ending", lambda suffix: suffix.split() == [suffix])]] | None = None
    discover: bool = False
    significance: Annotated[float, Must("from 0.5 to under 1", lambda value: 0.5 <= value < 1)] = 0.95
    test: Annotated[str, one_of(*TESTS)] = "g2"
    least_gain: float = 0.05
    proposed: Annotated[Count, Must(f"at most {_MOST_PROPOSED}", lambda sets: sets <= _MOST_PROPOSED)] | None = None
    calibration: Annotated[Sequence[float], Must("a slope and a bias", lambda pair: len(pair) == 2)] = (1.0, 0.0)

    def __post_init__(self) -> None:
        if len(self.diameters) != len(self.eigenwords):
            raise SettingError("diameters must have one number for each size in eigenwords")
