"""Keeps the open documents' diagnostics current, in steps short enough to give way to the editor's messages."""

import time
import traceback
from collections import OrderedDict
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.lsp.deep.overlay import DeepOverlay
from eigenword.lsp.deep.supervisor import DeepSupervisor
from eigenword.lsp.document import Document, NoPackError
from eigenword.lsp.editor import Editor
from eigenword.lsp.engine_cache import EngineCache
from eigenword.lsp.settings import EngineSpec, Settings, Setup

STEP = 4_000
"""Characters read in one step."""
_SHORT_STEP = 600
"""Longer steps waste less, but keep a writer waiting: a long pass takes these for a while after each change."""
_SECONDS_OF_SHORT_STEPS = 1.0
_LONG_PASS = 20_000
"""With more characters than this to read, diagnostics are published as they come."""
_SECONDS_BETWEEN_PARTS = 0.25
_DOCUMENTS_PER_LOOK = 8


@dataclass
class _Pass:
    """The work that a document is waiting for."""

    is_prepared: bool = False
    owes_diagnostics: bool = True
    length: int = 0
    """The most characters that have been unread at once."""
    changed_at: float = 0.0
    next_part: float = 0.0
    followers: list[Callable[[], None]] = field(default_factory=list)

    @property
    def is_long(self) -> bool:
        return self.length > _LONG_PASS


class Scheduler:
    def __init__(self, editor: Editor, settings: Settings, engines: EngineCache, wake: Callable[[], None]) -> None:
        self.documents: OrderedDict[str, Document] = OrderedDict()
        self.languages: dict[str, str] = {}
        """What the user has chosen for single documents, by URI."""
        self._editor, self._settings, self._engines = editor, settings, engines
        self._supervisor = DeepSupervisor(editor, wake)
        self._passes: OrderedDict[Document, _Pass] = OrderedDict()
        self._holding_back: set[Document] = set()
        self._failures: set[Document] = set()
        self._latest_setup: Setup | None = None
        """Outlives its document, so that closing one file and opening the next loads and repeats nothing."""

    def open(self, document: Document) -> None:
        if earlier := self.documents.get(document.uri):
            self._forget(earlier)
        self.documents[document.uri] = document
        self.schedule(document)

    def close(self, document: Document) -> None:
        self._forget(document)
        self.languages.pop(document.uri, None)
        self._editor.clear(document.uri)

    def schedule(self, document: Document) -> None:
        """Puts a document first in line, after a change to it or to how it is checked."""
        self._supervisor.recall(document)
        work = self._passes.setdefault(document, _Pass())
        work.is_prepared, work.owes_diagnostics, work.changed_at = False, True, time.monotonic()
        self._passes.move_to_end(document, last=False)
        self._holding_back.discard(document)

    def current(self, uri: str) -> Document | None:
        """An open document with findings for its present text, whatever the client last saw."""
        if document := self.documents.get(uri):
            self._catch_up(document)
        return document

    def finish(self, document: Document, then: Callable[[], None]) -> None:
        """Calls `then` once all of the document's findings are published, or it is closed."""
        document.typing.stop()
        if document in self._holding_back:
            self.schedule(document)
        self._catch_up(document)
        if work := self._passes.get(document):
            work.followers.append(then)
        else:
            then()

    def seconds_until_work(self) -> float:
        if self._passes:
            return 0
        pause = min((document.typing.until for document in self._holding_back), default=float("inf"))
        return max(min(pause, self._supervisor.next_work()) - time.monotonic(), 0)

    def step(self) -> None:
        for document in [paused for paused in self._holding_back if paused.typing.until <= time.monotonic()]:
            self.schedule(document)
        if self._passes:
            document, work = next(iter(self._passes.items()))
            self._passes.move_to_end(document)
            self._advance(document, work)
        else:
            self._supervisor.send_due()
            for document in self._supervisor.answered():
                self._show(document, unless_same=True)

    def follow_settings(self) -> None:
        """Checks again the documents whose settings or ignores are no longer those that they were checked with."""
        for document in list(self.documents.values()):
            if self._is_outdated(document):
                document.typing.stop()
                self.schedule(document)
        if not self.documents:
            self._latest_setup = None

    def look_for_changes(self, also_in_use: Iterable[EngineSpec]) -> None:
        """Few clients watch files for a server, so it looks for itself, at a few documents in turn."""
        for uri in list(self.documents)[:_DOCUMENTS_PER_LOOK]:
            self.documents.move_to_end(uri)
            if self._is_outdated(self.documents[uri]):
                self.follow_settings()
                break
        if self._latest_setup is None and not self.documents:
            # Loading ahead makes the first document quick, and names a bad pack before one is opened.
            # Whatever else goes wrong here will do so again for a document, and be reported with its name.
            with suppress(Exception):
                self._engines.get(self._take_setup(None).spec)
        specs = {self._latest_setup.spec} if self._latest_setup else set()
        specs |= {document.spec for document in self.documents.values() if document.spec}
        self._engines.keep_only({*specs, *also_in_use})
        if not any(spec.deep for spec in specs):
            self._supervisor.dismiss()

    def _catch_up(self, document: Document) -> None:
        """Makes the findings those of the present text: all of them, unless a long pass is under way."""
        while (work := self._passes.get(document)) and work.owes_diagnostics:
            self._advance(document, work)

    def _advance(self, document: Document, work: _Pass) -> None:
        with self._containing_failure(document):
            if not work.is_prepared:
                self._prepare(document)
                work.is_prepared, work.length = True, max(work.length, document.unread_characters)
            is_writer_near = work.owes_diagnostics or time.monotonic() < work.changed_at + _SECONDS_OF_SHORT_STEPS
            document.read(_SHORT_STEP if work.is_long and is_writer_near else STEP)
        is_part_due = work.is_long and (work.owes_diagnostics or time.monotonic() >= work.next_part)
        if is_part_due or not document.unread_characters:
            self._publish(document, work)

    def _prepare(self, document: Document) -> None:
        spec = document.spec
        document.set_up(self._take_setup(document.path), self.languages.get(document.uri))
        if document.spec and document.spec.deep:
            document.overlay = document.overlay if document.overlay and document.spec == spec else DeepOverlay()
        elif document.overlay:
            document.overlay = None
            self._supervisor.withdraw(document)
        if document.spec and (engine := self._engines.get(document.spec)):
            document.prepare(engine)
        else:
            document.abandon()

    def _publish(self, document: Document, work: _Pass) -> None:
        began = time.monotonic()
        self._show(document)
        # However long the document, publishing its parts takes no more than a tenth of the time.
        now = time.monotonic()
        work.owes_diagnostics, work.next_part = False, now + max(_SECONDS_BETWEEN_PARTS, 9 * (now - began))
        if document.unread_characters:
            self._editor.progress.report(
                document, f"Checking {document.name}", 1 - document.unread_characters / work.length
            )
        else:
            self._end_pass(document)
            self._supervisor.refer(document)
            if document.is_checked:
                self._failures.discard(document)

    def _show(self, document: Document, unless_same: bool = False) -> None:
        before = document.shown
        with self._containing_failure(document):
            document.conclude()
        if not (unless_same and document.shown == before):
            self._editor.publish(document)
        if document.shown != document.findings:
            self._holding_back.add(document)

    @contextmanager
    def _containing_failure(self, document: Document) -> Iterator[None]:
        """A document that cannot be checked has no findings, and the user is told so once, not at each keystroke."""
        try:
            yield
        except Exception as error:
            document.abandon()
            is_expected = isinstance(error, EigenwordError)
            cause = str(error) if is_expected else f"could not be checked: {error!r:.200}"
            if document not in self._failures:
                say = self._editor.inform if isinstance(error, NoPackError) else self._editor.complain
                say(f"{document.name}: {cause}")
                if not is_expected:
                    self._editor.log(traceback.format_exc())
            self._failures.add(document)

    def _is_outdated(self, document: Document) -> bool:
        with self._containing_failure(document):
            return document.setup is not None and document.setup != self._settings.setup_for(document.path)
        return False

    def _setups(self) -> list[Setup]:
        setups = [self._latest_setup, *(document.setup for document in self.documents.values())]
        return [setup for setup in setups if setup]

    def _take_setup(self, path: Path | None) -> Setup:
        setup = self._settings.setup_for(path)
        for problem in setup.problems:
            if not any(problem in other.problems for other in self._setups()):
                self._editor.complain(problem)
        self._latest_setup = setup
        return setup

    def _forget(self, document: Document) -> None:
        del self.documents[document.uri]
        self._holding_back.discard(document)
        self._failures.discard(document)
        self._supervisor.withdraw(document)
        self._end_pass(document)

    def _end_pass(self, document: Document) -> None:
        self._editor.progress.end(document)
        for follower in self._passes.pop(document, _Pass()).followers:
            follower()
