"""What a check makes of a change."""

from enum import IntEnum
from typing import NamedTuple


class Risk(IntEnum):
    NONE = 0
    UNSAFE = 1
    """The document parses as before, but something else may need a change too. The fix is offered, but not safe."""
    DAMAGE = 2
    """The fix is not offered."""


class FixVerdict(NamedTuple):
    risk: Risk
    is_local: bool = True
    """False if it rests on text outside the block."""
