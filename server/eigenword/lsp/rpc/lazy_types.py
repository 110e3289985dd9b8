"""Imports lsprotocol without building the classes that are never used.

Its 550 classes are each compiled by attrs on import, which alone takes longer than the server may take to
show its first diagnostics. A session uses a few dozen, so each is built, in place, when it is first needed.
"""

import importlib
import sys
from typing import Any

import attrs

_TYPES = "lsprotocol.types"


def import_types_lazily() -> None:
    """Has to run before pygls is imported, and does nothing otherwise."""
    if _TYPES in sys.modules:
        return
    define = attrs.define
    attrs.define = _postpone  # type: ignore[assignment]
    try:
        importlib.import_module(_TYPES)
    finally:
        attrs.define = define
    # Left to itself, the first converter would resolve the annotations of every class, and so build them all.
    vars(importlib.import_module("lsprotocol._hooks"))["_resolved_forward_references"] = True


def _postpone(cls: Any) -> Any:
    cls.__attrs_attrs__ = _FieldsOnDemand()
    cls.__init__ = _first_init
    return cls


class _FieldsOnDemand:
    def __get__(self, instance: object, cls: Any) -> Any:
        return _build(cls).__attrs_attrs__


def _first_init(self: object, *args: Any, **kwargs: Any) -> None:
    _build(type(self)).__init__(self, *args, **kwargs)


def _build(cls: Any) -> Any:
    del cls.__attrs_attrs__, cls.__init__
    # With slots attrs would make a new class, and leave every reference to this one behind.
    return attrs.resolve_types(attrs.define(cls, slots=False), sys.modules[_TYPES].ALL_TYPES_MAP, {})
