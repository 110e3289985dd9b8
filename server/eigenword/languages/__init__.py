"""What cannot be learnt from a corpus about a language: one module for each, named by its code."""

import copy
import importlib
from functools import cache

from eigenword.languages.base import Language
from eigenword.languages.codes import region_of, without_region

_MODULES = ("da", "en")


@cache
def language(code: str) -> Language:
    """The language with this code, in its region if it names one. One without a module gets neutral rules."""
    name = without_region(code)
    found = copy.copy(importlib.import_module(f"{__name__}.{name}").LANGUAGE) if name in _MODULES else Language()
    found.region = region_of(code)
    return found
