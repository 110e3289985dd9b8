"""What cannot be learnt from a corpus about a language: one module for each, named by its code."""

import copy
import importlib
from functools import cache
from types import ModuleType

from eigenword.languages.base import Language
from eigenword.languages.codes import region_of, without_region

_MODULES = ("da", "en")
_REGIONAL_MODULES = {"en": "en.regions"}


@cache
def language(code: str) -> Language:
    """The language with this code, in its region if it names one. One without a module gets neutral rules."""
    name, region = without_region(code), region_of(code)
    found: Language = _module(name).LANGUAGE if name in _MODULES else Language()
    if region and name in _REGIONAL_MODULES:
        found = _module(_REGIONAL_MODULES[name]).REGIONS.get(region, found)
    found = copy.copy(found)
    found.region = region
    return found


def regional_codes(name: str) -> list[str]:
    """The codes of the regions that a language has rules of its own for. Any other region is taken too."""
    return (
        [f"{name}-{region}" for region in _module(_REGIONAL_MODULES[name]).REGIONS] if name in _REGIONAL_MODULES else []
    )


def _module(name: str) -> ModuleType:
    return importlib.import_module(f"{__name__}.{name}")
