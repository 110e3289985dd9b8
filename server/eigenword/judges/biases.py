"""What verdicts on real documents add to a calibrator, so that a likelihood is the share that is right."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field

from eigenword.pack import Pack, Part

VERSION = 1
OF_TERM = -3.5
"""The log odds that a term of art loses where no verdicts say. A slip as plain as 98% is still reported."""


@dataclass(frozen=True)
class Biases:
    """The defaults leave a calibrator as it is."""

    slope: float = 1
    """Multiplies the calibrator's log odds."""
    constant: float = 0
    of_candidate: Mapping[str, float] = field(default_factory=dict)
    """Log odds to add for each unit of one of the judge's features."""
    of_context: Mapping[str, float] = field(
        default_factory=lambda: dict.fromkeys(("is_term", "is_after_name"), OF_TERM)
    )
    """The same for the features of `engine.context`, which no judge can see. None is above 0."""
    safe: Mapping[str, float] | None = None
    """By slip or by kind, the likelihood from which a fix is safe."""

    @classmethod
    def read(cls, pack: Pack, name: str) -> "Biases":
        return cls(**pack.part(name, VERSION).settings) if name in pack.parts else cls()

    def to_part(self) -> Part:
        return Part(VERSION, {}, asdict(self))
