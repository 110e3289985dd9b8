"""The process that gives second opinions, so that the model never holds up the server or shares its memory."""

import os
import sys
import time
from collections import OrderedDict
from dataclasses import dataclass
from queue import SimpleQueue
from threading import Thread
from typing import BinaryIO

from eigenword.errors import EigenwordError
from eigenword.lsp.consultation import Answer, Brief, Request, as_line, relay
from eigenword.lsp.document import Document
from eigenword.lsp.positions import IndexedText
from eigenword.lsp.settings import Model
from eigenword.lsp.transport import take_stdio
from eigenword.proofreader import Proofreader

_STEP = 4_000
"""Characters read between two looks for a newer request: about half a second of work."""
_SECONDS_BETWEEN_PARTS = 2.0
_NICENESS = 19


@dataclass
class _Case:
    number: int
    brief: Brief
    is_prepared: bool = False
    next_part: float = 0.0


class Consultant:
    def __init__(self, output: BinaryIO) -> None:
        self._output = output
        self._documents: dict[str, Document] = {}
        self._models: dict[str, Model] = {}
        self._proofreaders: dict[Model, Proofreader] = {}
        self._cases: OrderedDict[str, _Case] = OrderedDict()
        """The latest request stands last, and is worked on first."""

    def run(self, requests: SimpleQueue[Request | None]) -> None:
        while True:
            if self._cases and requests.empty():
                self._step(*next(reversed(self._cases.items())))
            elif request := requests.get():
                self._take(request)
            else:
                return

    def _take(self, request: Request) -> None:
        self._cases.pop(request.uri, None)
        if request.brief:
            self._cases[request.uri] = _Case(request.number, request.brief)
            self._models[request.uri] = request.brief.model
        else:
            self._documents.pop(request.uri, None)
            self._models.pop(request.uri, None)

    def _step(self, uri: str, case: _Case) -> None:
        try:
            if not case.is_prepared:
                self._prepare(uri, case.brief)
                case.is_prepared = True
            document = self._documents[uri]
            document.read(_STEP)
            if document.unread and time.monotonic() < case.next_part:
                return
            findings = document.found(case.brief.threshold, case.brief.kinds)
            answer = Answer(uri, case.number, tuple(findings), frozenset(document.unread))
        except Exception as error:  # one document's failure must not cost the others their second opinion
            self._documents.pop(uri, None)
            cause = str(error) if isinstance(error, EigenwordError) else f"the second opinion failed: {error!r:.200}"
            answer = Answer(uri, case.number, problem=cause)
        case.next_part = time.monotonic() + _SECONDS_BETWEEN_PARTS
        if not answer.unread:
            del self._cases[uri]
        self._output.write(as_line(answer))
        self._output.flush()

    def _prepare(self, uri: str, brief: Brief) -> None:
        if brief.model not in self._proofreaders:
            in_use = set(self._models.values())
            self._proofreaders = {model: loaded for model, loaded in self._proofreaders.items() if model in in_use}
            self._proofreaders[brief.model] = brief.model.load()
        if uri in self._documents:
            self._documents[uri].rewrite(brief.text)
        else:
            self._documents[uri] = Document(uri, brief.language_id, 0, IndexedText(brief.text, "utf-32"))
        self._documents[uri].prepare(self._proofreaders[brief.model])


def main() -> None:
    if sys.platform != "win32":
        os.nice(_NICENESS)
    lines, output = take_stdio()
    requests: SimpleQueue[Request | None] = SimpleQueue()
    Thread(target=relay, args=(lines, Request, requests.put), daemon=True).start()
    Consultant(output).run(requests)


if __name__ == "__main__":
    main()
