"""Finds the mistakes that a spell checker cannot see. The names in `__all__` are the whole public API."""

from typing import TYPE_CHECKING

from eigenword.errors import EigenwordError
from eigenword.finding import Environment, Finding

if TYPE_CHECKING:
    from eigenword.checker import Checker, check

__all__ = ["Checker", "EigenwordError", "Environment", "Finding", "check"]


def __getattr__(name: str) -> object:
    # The command has to limit BLAS's threads before numpy loads, and it imports this package first.
    if name in ("Checker", "check"):
        from eigenword import checker

        return getattr(checker, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
