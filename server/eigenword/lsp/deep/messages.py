"""What the server and its worker say to each other: one JSON object a line."""

import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import TypeVar

from cattrs.preconf.json import JsonConverter, make_converter

from eigenword.finding import Finding
from eigenword.lsp.settings import EngineSpec

_Message = TypeVar("_Message")


@dataclass(frozen=True)
class CheckSpec:
    """A document as it stands, and how to check it."""

    syntax: str
    text: str
    spec: EngineSpec
    threshold: float
    kinds: frozenset[str] | None


@dataclass(frozen=True)
class Request:
    uri: str
    number: int
    check: CheckSpec | None
    """None withdraws the document."""


@dataclass(frozen=True)
class Answer:
    """A long document gets several answers to one request, each with all the findings so far."""

    uri: str
    number: int
    findings: tuple[Finding, ...] = ()
    unread: frozenset[int] = frozenset()
    """The numbers of the passages that are still to be read."""
    problem: str = ""
    lacking: str = ""
    """Names the "extra" or the "model", if the problem is that it has not been installed."""


def as_line(message: Request | Answer) -> bytes:
    return json.dumps(_converter().unstructure(message)).encode() + b"\n"


def relay(lines: Iterable[bytes], kind: type[_Message], deliver: Callable[[_Message | None], object]) -> None:
    """Delivers each message, and None when the other side has gone."""
    try:
        for line in lines:
            if line.endswith(b"\n"):
                deliver(_converter().structure(json.loads(line), kind))
    finally:
        deliver(None)


@cache
def _converter() -> JsonConverter:
    return make_converter()
