"""Reading a table of a recipe into a frozen dataclass, whose fields say which keys it has and what each may hold."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import MISSING, fields, is_dataclass
from difflib import get_close_matches
from types import UnionType
from typing import Annotated, Any, NamedTuple, TypeVar, Union, get_args, get_origin, get_type_hints

_Settings = TypeVar("_Settings")
_PLAIN = {bool: "true or false", int: "a whole number", float: "a number", str: "a string"}


class SettingError(ValueError):
    """Says what is wrong, from the key on. A dataclass raises it in `__post_init__` for rules across keys."""


class Must(NamedTuple):
    """In `Annotated`, a demand on a value of the right type."""

    be: str
    holds: Callable[[Any], object]


Count = Annotated[int, Must("0 or more", lambda value: value >= 0)]
Size = Annotated[int, Must("1 or more", lambda value: value >= 1)]
Amount = Annotated[float, Must("0 or more", lambda value: value >= 0)]
Share = Annotated[float, Must("from 0 to 1", lambda value: 0 <= value <= 1)]
Genres = Mapping[str, Amount]
"""A weight for the corpus files whose names match each pattern."""


def one_of(*choices: object) -> Must:
    return Must(f"one of {', '.join(map(str, choices))}", lambda value: value in choices)


def read_settings(kind: type[_Settings], table: Mapping[str, Any], prefix: str = "") -> _Settings:
    assert is_dataclass(kind)
    hints = get_type_hints(kind, include_extras=True)
    for key in table:
        if key not in hints:
            raise SettingError(f"has no setting {prefix + key!r}; {suggestion(key, hints)}")
    for field in fields(kind):
        if field.name not in table and field.default is MISSING and field.default_factory is MISSING:
            raise SettingError(f"needs the setting {prefix + field.name!r}")
    return kind(**{key: _read(hints[key], value, prefix + key) for key, value in table.items()})


def suggestion(unknown: str, known: Collection[str], listing: str = "it has") -> str:
    close = get_close_matches(unknown, known, 1)
    return f"did you mean {close[0]!r}?" if close else f"{listing} {', '.join(known)}"


def _read(hint: Any, value: Any, key: str) -> Any:
    origin, arguments = get_origin(hint), get_args(hint)

    def demand(holds: object, wanted: str) -> None:
        if not holds:
            raise SettingError(f"{key} must be {wanted}, not {value!r:.60}")

    if origin is Annotated:
        result = _read(arguments[0], value, key)
        for must in arguments[1:]:
            demand(must.holds(result), must.be)
        return result
    if origin in (Union, UnionType):  # with None, which TOML cannot say, or with a list of the same
        is_list = isinstance(value, list) and get_origin(arguments[1]) is Sequence
        return _read(arguments[is_list], value, key)
    if origin is Sequence:
        demand(isinstance(value, list | tuple), "a list")
        return [_read(arguments[0], item, f"each of {key.removeprefix('each of ')}") for item in value]
    if origin is Mapping:
        demand(isinstance(value, dict), "a table")
        return {name: _read(arguments[1], item, f"{key}.{name!r}") for name, item in value.items()}
    if hint not in _PLAIN:
        demand(isinstance(value, dict), "a table")
        return read_settings(hint, value, f"{key}.")
    if hint is int and type(value) is float and value.is_integer():  # as in 6e6
        return int(value)
    demand(type(value) is hint or (hint is float and type(value) is int), _PLAIN[hint])
    demand(hint is not float or not math.isnan(value), _PLAIN[hint])
    return value
