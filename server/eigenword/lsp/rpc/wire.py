"""Between JSON and lsprotocol's types, with less generated code than cattrs would compile at start-up."""

import re
from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

import attrs
import cattrs
from lsprotocol import converters, types

_LARGEST_UINTEGER = 2**31 - 1
_Kind = TypeVar("_Kind")


def make_converter() -> cattrs.Converter:
    converter = converters.get_converter(cattrs.Converter(detailed_validation=False))
    converter.register_unstructure_hook_factory(attrs.has, _outermost_fields)
    converter.register_structure_hook(types.Position, _position)
    converter.register_structure_hook(str, _string)
    return converter


def structure(value: object, kind: type[_Kind]) -> _Kind:
    """Reads JSON into a dataclass of ours. Raises the error of the first field that is wrong."""
    return _plain_converter().structure(value, kind)


@cache
def _plain_converter() -> cattrs.Converter:
    converter = cattrs.Converter(detailed_validation=False)
    converter.register_structure_hook(str, _string)
    return converter


def _outermost_fields(cls: type) -> Callable[[object], dict[str, Any]]:
    """pygls's JSON encoder comes back for the objects inside, and plain dictionaries are not copied."""
    fields = [(field.name, _camel_case(field.name), _keeps_null(cls, field)) for field in attrs.fields(cls)]
    return lambda item: {
        key: value for name, key, keeps_null in fields if (value := getattr(item, name)) is not None or keeps_null
    }


def _keeps_null(cls: type, field: "attrs.Attribute[object]") -> bool:
    return field.default is attrs.NOTHING or types.is_special_property(cls, field.name)


def _camel_case(name: str) -> str:
    return re.sub(r"_(.?)", lambda match: match[1].upper(), name)


def _position(position: dict[str, Any], _: type) -> types.Position:
    # Some clients write "the end" as the largest number they have. To refuse an edit would lose the text.
    line, character = (min(max(int(position[key]), 0), _LARGEST_UINTEGER) for key in ("line", "character"))
    return types.Position(line, character)


def _string(value: object, cls: type[str]) -> str:
    # cattrs would make "None" of a null.
    if not isinstance(value, str):
        raise TypeError(f"expected a string, not {type(value).__name__}")
    return cls(value)
