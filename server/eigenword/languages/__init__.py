"""What cannot be learnt from a corpus about a language: one module for each, named by its code."""

import importlib
import pkgutil
from functools import cache

from eigenword.languages.base import Language


@cache
def language(code: str) -> Language:
    """The language with this code. One without a module of its own gets neutral rules."""
    if code != "base" and code in {module.name for module in pkgutil.iter_modules(__path__)}:
        found: Language = importlib.import_module(f"{__name__}.{code}").LANGUAGE
        return found
    return Language()
