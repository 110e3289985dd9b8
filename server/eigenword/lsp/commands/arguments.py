"""From a command's JSON to its typed argument, and the argument that names a finding."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from lsprotocol import types
from pygls.exceptions import JsonRpcException, JsonRpcInvalidParams

from eigenword.errors import EigenwordError
from eigenword.finding import Finding
from eigenword.lsp.diagnostics import quoted
from eigenword.lsp.document import Document
from eigenword.lsp.rpc.wire import structure
from eigenword.workspace.surroundings import Surroundings

_Argument = TypeVar("_Argument")
Handler = Callable[[types.ExecuteCommandParams], object]


@dataclass(frozen=True)
class Place:
    """A document, or without one the whole workspace."""

    uri: str | None = None


@dataclass(frozen=True)
class Target:
    """A finding, known by its words, since the text may move before a command runs."""

    uri: str
    word: str
    replacement: str
    before: str
    after: str
    start: int = 0
    """Only tells apart findings in the same words."""

    @staticmethod
    def describe(document: Document, finding: Finding, replacement: str) -> dict[str, Any]:
        around = Surroundings.of(document.text, finding.start, finding.end)
        words = {"word": finding.text, "replacement": replacement, **around._asdict()}
        return {"uri": document.uri, **words, "start": finding.start}

    def find_in(self, document: Document) -> Finding:
        around, text = Surroundings(self.before, self.after), document.text
        same_word = (finding for finding in (*document.shown, *document.findings) if finding.text == self.word)
        if alike := [finding for finding in same_word if Surroundings.of(text, finding.start, finding.end) == around]:
            return min(alike, key=lambda finding: abs(finding.start - self.start))
        raise EigenwordError(f"{document.name}: {quoted(self.word)} is no longer flagged there")


def argument_of(params: types.ExecuteCommandParams, kind: type[_Argument]) -> _Argument:
    try:
        [argument] = params.arguments or [None]
        if not isinstance(argument, dict | None):
            raise TypeError("expected an object")
        return structure(argument or {}, kind)
    except Exception as error:  # what cattrs raises depends on the field, and on its version
        raise JsonRpcInvalidParams(f"{params.command} was given a malformed argument: {error!r:.200}") from error


def taking(kind: type[_Argument], run: Callable[[_Argument], object]) -> Handler:
    """A handler whose `EigenwordError` is the request's error."""

    def handle(params: types.ExecuteCommandParams) -> object:
        try:
            return run(argument_of(params, kind))
        except EigenwordError as error:
            raise JsonRpcException(str(error), types.LSPErrorCodes.RequestFailed) from error

    return handle


def opened(document: Document | None, uri: str) -> Document:
    if document is None:
        raise EigenwordError(f"{uri}: the document is not open")
    return document
