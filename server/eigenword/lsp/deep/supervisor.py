"""The server's side of the second opinion: which documents go to the worker, when, and what comes back."""

import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import count
from queue import SimpleQueue
from threading import Thread

from eigenword.lsp.deep.messages import Answer, CheckSpec, Request, as_line, relay
from eigenword.lsp.deep.overlay import DeepOverlay
from eigenword.lsp.document import Document
from eigenword.lsp.editor import Editor
from eigenword.lsp.settings import EngineSpec

_PAUSE = 0.4
"""Seconds without an edit, after which a document is referred."""
_SECONDS_BETWEEN_TRIES = 5.0
"""A missing model is looked for again, so that downloading it needs no restart."""


class _Process:
    """Threads do the writing and the reading, so that a busy worker never blocks the server."""

    def __init__(self, wake: Callable[[], None]) -> None:
        self.answers: SimpleQueue[Answer | None] = SimpleQueue()
        self.requests: SimpleQueue[Request | None] = SimpleQueue()
        self._wake = wake
        # Without -P, a project could have its own folder named eigenword run in our place.
        command = [sys.executable, "-P", "-m", "eigenword.lsp.deep.worker"]
        self._child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        Thread(target=self._write, daemon=True).start()
        Thread(target=relay, args=(self._child.stdout, Answer, self._deliver), daemon=True).start()

    def _write(self) -> None:
        assert self._child.stdin
        with suppress(OSError), self._child.stdin as pipe:
            for request in iter(self.requests.get, None):
                pipe.write(as_line(request))
                pipe.flush()
        self._child.wait()

    def _deliver(self, answer: Answer | None) -> None:
        self.answers.put(answer)
        self._wake()


class DeepSupervisor:
    def __init__(self, editor: Editor, wake: Callable[[], None]) -> None:
        self._editor, self._wake = editor, wake
        self._process: _Process | None = None
        self._numbers = count()
        self._due: dict[Document, float] = {}
        self._asked: dict[int, Document] = {}
        """By the number of their request, the documents that have not changed since."""
        self._problems: set[str] = set()
        self._lost: set[EngineSpec] = set()
        """The models that a worker died with. They are not tried again until the setting has been off."""

    def refer(self, document: Document) -> None:
        """For a document whose fast findings are complete."""
        if document.overlay and document.is_checked:
            self._due[document] = time.monotonic() + _PAUSE

    def recall(self, document: Document) -> None:
        """For a document that has changed: answers about what it was are of no use."""
        self._due.pop(document, None)
        self._asked = {number: other for number, other in self._asked.items() if other is not document}

    def withdraw(self, document: Document) -> None:
        self.recall(document)
        self._end(document)
        if self._process:
            self._process.requests.put(Request(document.uri, next(self._numbers), None))

    def dismiss(self) -> None:
        """Gives the model's memory back."""
        self._problems, self._lost = set(), set()
        self._stop()

    def next_work(self) -> float:
        """By the monotonic clock."""
        if self._process and not self._process.answers.empty():
            return 0
        return min(self._due.values(), default=float("inf"))

    def send_due(self) -> None:
        for document in [document for document, due in self._due.items() if due <= time.monotonic()]:
            del self._due[document]
            if document.setup and document.spec and document.spec not in self._lost:
                config = document.setup.config
                check = CheckSpec(document.syntax, document.text, document.spec, config.threshold, config.kinds)
                self._process = self._process or _Process(self._wake)
                self._asked[number := next(self._numbers)] = document
                self._process.requests.put(Request(document.uri, number, check))

    def answered(self) -> Iterator[Document]:
        """Takes in the answers that have come, and yields the documents that they change."""
        while self._process and not self._process.answers.empty():
            if (answer := self._process.answers.get()) is None:
                yield from self._mourn()
            elif (document := self._asked.get(answer.number)) and answer.problem:
                self._due[document] = time.monotonic() + _SECONDS_BETWEEN_TRIES
                yield from self._fail(document, answer.problem, answer.lacking)
            elif document:
                document.take_overlay(answer.findings, answer.unread)
                self._show_progress(document, len(answer.unread))
                yield document

    def _show_progress(self, document: Document, unread: int) -> None:
        if unread:
            title = f"Second opinion on {document.name}"
            self._editor.progress.report((self, document), title, 1 - unread / len(document.passages))
        else:
            self._end(document)

    def _mourn(self) -> Iterator[Document]:
        self._stop()
        for document in list(self._asked.values()):
            if document.spec:
                self._lost.add(document.spec)
            yield from self._fail(document, "the second opinion stopped; turn it off and on to try again")

    def _fail(self, document: Document, problem: str, lacking: str = "") -> Iterator[Document]:
        """The fast findings stand alone, and the user is told once."""
        if problem not in self._problems:
            self._problems.add(problem)
            if lacking and document.spec and self._editor.capabilities.installs_deep:
                self._editor.offer_to_install_deep(document.spec, lacks_extra=lacking == "extra")
            else:
                self._editor.complain(problem)
        self._end(document)
        if document.overlay and document.overlay.is_given:
            document.overlay = DeepOverlay()
            yield document

    def _end(self, document: Document) -> None:
        self._asked = {number: other for number, other in self._asked.items() if other is not document}
        self._editor.progress.end((self, document))

    def _stop(self) -> None:
        if self._process:
            self._process.requests.put(None)
            self._process = None
