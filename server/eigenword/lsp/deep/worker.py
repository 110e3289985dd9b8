"""The process that gives second opinions, so that the model never holds up the server or shares its memory."""

import os
import sys
import time
from collections import OrderedDict
from dataclasses import dataclass
from queue import SimpleQueue
from threading import Thread
from typing import BinaryIO

from eigenword.engine.engine import Engine
from eigenword.errors import EigenwordError
from eigenword.lsp.deep.messages import Answer, CheckSpec, Request, as_line, relay
from eigenword.lsp.document import Document
from eigenword.lsp.positions import IndexedText
from eigenword.lsp.rpc.transport import take_stdio
from eigenword.lsp.settings import EngineSpec
from eigenword.masked.hub import MissingExtraError, NotInstalledError

_STEP = 4_000
"""Characters read between two looks for a newer request: about half a second of work."""
_SECONDS_BETWEEN_PARTS = 2.0
_NICENESS = 19


@dataclass
class _Pending:
    number: int
    check: CheckSpec
    is_prepared: bool = False
    next_part: float = 0.0


class DeepWorker:
    def __init__(self, output: BinaryIO) -> None:
        self._output = output
        self._documents: dict[str, Document] = {}
        self._specs: dict[str, EngineSpec] = {}
        self._engines: dict[EngineSpec, Engine] = {}
        self._pending: OrderedDict[str, _Pending] = OrderedDict()
        """The latest request stands last, and is worked on first."""

    def run(self, requests: SimpleQueue[Request | None]) -> None:
        while True:
            if self._pending and requests.empty():
                self._step(*next(reversed(self._pending.items())))
            elif request := requests.get():
                self._take(request)
            else:
                return

    def _take(self, request: Request) -> None:
        self._pending.pop(request.uri, None)
        if request.check:
            self._pending[request.uri] = _Pending(request.number, request.check)
            self._specs[request.uri] = request.check.spec
        else:
            self._documents.pop(request.uri, None)
            self._specs.pop(request.uri, None)

    def _step(self, uri: str, pending: _Pending) -> None:
        try:
            if not pending.is_prepared:
                self._prepare(uri, pending.check)
                pending.is_prepared = True
            document = self._documents[uri]
            document.read(_STEP)
            if document.unread and time.monotonic() < pending.next_part:
                return
            findings = document.found(pending.check.threshold, pending.check.kinds)
            answer = Answer(uri, pending.number, tuple(findings), frozenset(document.unread))
        except Exception as error:  # one document's failure must not cost the others their second opinion
            self._documents.pop(uri, None)
            cause = str(error) if isinstance(error, EigenwordError) else f"the second opinion failed: {error!r:.200}"
            lacking = "extra" if isinstance(error, MissingExtraError) else "model"
            answer = Answer(
                uri, pending.number, problem=cause, lacking=lacking if isinstance(error, NotInstalledError) else ""
            )
        pending.next_part = time.monotonic() + _SECONDS_BETWEEN_PARTS
        if not answer.unread:
            del self._pending[uri]
        self._output.write(as_line(answer))
        self._output.flush()

    def _prepare(self, uri: str, check: CheckSpec) -> None:
        if check.spec not in self._engines:
            in_use = set(self._specs.values())
            self._engines = {spec: loaded for spec, loaded in self._engines.items() if spec in in_use}
            self._engines[check.spec] = check.spec.load()
        if uri in self._documents:
            self._documents[uri].rewrite(check.text)
        else:
            self._documents[uri] = Document(uri, "", None, IndexedText(check.text, "utf-32"))
        self._documents[uri].syntax = check.syntax
        self._documents[uri].prepare(self._engines[check.spec])


def main() -> None:
    if sys.platform != "win32":
        os.nice(_NICENESS)
    lines, output = take_stdio()
    requests: SimpleQueue[Request | None] = SimpleQueue()
    Thread(target=relay, args=(lines, Request, requests.put), daemon=True).start()
    DeepWorker(output).run(requests)


if __name__ == "__main__":
    main()
