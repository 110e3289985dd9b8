"""Checks the files of whole folders while the editor has nothing else to ask, and then keeps their findings current."""

import os
import time
from collections import OrderedDict
from collections.abc import Iterator, Mapping, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from itertools import islice
from pathlib import Path
from typing import Any

from lsprotocol import types

from eigenword.errors import EigenwordError
from eigenword.lsp.commands.arguments import Handler, Place, argument_of, taking
from eigenword.lsp.document import Document
from eigenword.lsp.editor import Editor
from eigenword.lsp.engine_cache import EngineCache
from eigenword.lsp.positions import IndexedText
from eigenword.lsp.scheduler import STEP
from eigenword.lsp.settings import EngineSpec, Settings, Setup
from eigenword.lsp.uris import path_of
from eigenword.workspace.documents import documents_in
from eigenword.workspace.files import BinaryFileError, read_document

_TITLE = "Checking the workspace"
_FILES_PER_LOOK = 16
_SECONDS_BETWEEN_REPORTS = 0.1

Steps = Iterator[None]
"""Work that yields wherever it can give way to the editor's messages."""


@dataclass(frozen=True)
class _Folders:
    folders: list[str] | None = None


@dataclass
class _File:
    """What a file was last checked with, and what came of it."""

    stamp: tuple[int, int] | None = None
    setup: Setup | None = None
    flags: int = 0
    has_ignorable: bool = False


@dataclass
class _Run:
    answer: Future[dict[str, Any]] = field(default_factory=Future)
    files: int = 0
    findings: int = 0
    problems: dict[str, None] = field(default_factory=dict)
    steps: Steps = field(default_factory=lambda: iter(()))


class FolderChecker:
    def __init__(
        self, editor: Editor, settings: Settings, engines: EngineCache, documents: Mapping[str, Document]
    ) -> None:
        """`documents` are the open ones, which the scheduler looks after."""
        self._editor, self._settings, self._engines, self._documents = editor, settings, engines, documents
        self._files: OrderedDict[Path, _File] = OrderedDict()
        self._doubted: dict[Path, None] = {}
        """The files that may have changed, or whose settings may."""
        self._run: _Run | None = None
        self._refreshing: Steps | None = None
        self.specs: set[EngineSpec] = set()
        """Those that the work at hand has used."""
        self.handlers: dict[str, Handler] = {
            "eigenword.checkFolders": self._start,
            "eigenword.clearFolders": taking(Place, self._clear),
        }

    @property
    def has_work(self) -> bool:
        return bool(self._run or self._refreshing)

    def step(self) -> None:
        if self._run:
            if next(self._run.steps, "done"):
                self._end(is_cancelled=False)
        elif self._refreshing and next(self._refreshing, "done"):
            self._refreshing = None
        if not self.has_work:
            self.specs.clear()

    def doubt(self, paths: Sequence[Path] | None = None) -> None:
        """Has these files looked at again, or all."""
        self._doubted |= {path: None for path in (self._files if paths is None else paths) if path in self._files}
        if self._doubted and not self._refreshing:
            self._refreshing = self._refresh()

    def give_up(self, document: Document) -> None:
        """For a file that the editor has opened, perhaps under another URI."""
        if document.path and (file := self._files.get(document.path)):
            if file.flags and document.uri != document.path.as_uri():
                self._editor.clear(document.path.as_uri())
            self._files[document.path] = _File()

    def leave(self, folders: Sequence[Path]) -> None:
        """For folders that are no longer part of the workspace."""
        if folders:
            self._end(is_cancelled=True)
        for path in list(self._files):
            if any(map(path.is_relative_to, folders)) and not any(map(path.is_relative_to, self._settings.folders)):
                self._forget(path)

    def look_for_changes(self) -> None:
        """At a few files in turn. What has changed one, such as a checkout, has probably changed others."""
        if self.has_work:
            return
        for path in list(islice(self._files, _FILES_PER_LOOK)):
            self._files.move_to_end(path)
            if not self._open_as(path) and self._is_outdated(path):
                self.doubt()
                break

    def _start(self, params: types.ExecuteCommandParams) -> Future[dict[str, Any]]:
        uris = argument_of(params, _Folders).folders
        self._end(is_cancelled=True)
        self._run = run = _Run()
        folders = self._settings.folders if uris is None else list(filter(None, map(path_of, uris)))
        run.problems |= {f"{uri}: not a folder on this machine": None for uri in uris or () if not path_of(uri)}
        run.steps = self._check_all(folders, run)
        run.answer.add_done_callback(lambda answer: self._end(is_cancelled=True) if answer.cancelled() else None)
        self._editor.progress.begin(self, _TITLE, params.work_done_token, lambda: self._end(is_cancelled=True))
        return run.answer

    def _end(self, is_cancelled: bool) -> None:
        run, self._run = self._run, None
        if run:
            self._editor.progress.end(self)
            for problem in run.problems:
                self._editor.log(problem)
            if not run.answer.done():
                counts = {"files": run.files, "findings": run.findings}
                run.answer.set_result({**counts, "cancelled": is_cancelled, "problems": list(run.problems)})

    def _clear(self, _: Place) -> None:
        self._end(is_cancelled=True)
        self._doubted, self._refreshing = {}, None
        for path in list(self._files):
            self._forget(path)

    def _check_all(self, folders: Sequence[Path], run: _Run) -> Steps:
        paths: dict[Path, None] = {}
        for folder in folders:
            try:
                for found in documents_in(folder):
                    if isinstance(found, Path):
                        paths[found] = None
                    else:
                        run.problems[str(found)] = None
                    yield
            except (EigenwordError, ValueError) as error:
                run.problems[str(error)] = None
        for path in [path for path in self._files if path not in paths and any(map(path.is_relative_to, folders))]:
            self._forget(path)
        next_report = 0.0
        for number, path in enumerate(paths):
            if time.monotonic() >= next_report:
                self._editor.progress.report(self, _TITLE, number / len(paths), f"{number} of {len(paths)} files")
                next_report = time.monotonic() + _SECONDS_BETWEEN_REPORTS
            self._files.setdefault(path, _File())
            yield from self._check(path, run.problems)
            run.files += 1
            run.findings += self._files[path].flags + sum(len(document.shown) for document in self._open_as(path))
            yield

    def _refresh(self) -> Steps:
        while self._doubted:
            del self._doubted[path := next(iter(self._doubted))]
            if path in self._files and self._is_outdated(path):
                problems: dict[str, None] = {}
                yield from self._check(path, problems)
                for problem in problems if os.path.lexists(path) else ():
                    self._editor.log(problem)
            yield

    def _check(self, path: Path, problems: dict[str, None]) -> Steps:
        if self._open_as(path):
            return
        before, stamp, setup = self._files[path], _stamp(path), self._settings.setup_for(path)
        problems |= dict.fromkeys(setup.problems)
        document = Document(path.as_uri(), "", None, IndexedText("", self._editor.encoding))
        try:
            text = read_document(path).text
            try:
                document.content.replace(0, 0, text)
                yield from self._read(document, setup)
            except EigenwordError as error:
                raise EigenwordError(f"{path}: {error}") from error
        except BinaryFileError:
            pass
        except Exception as error:  # one file's failure must not cost the others their check
            document.abandon()
            is_expected = isinstance(error, EigenwordError)
            problems[str(error) if is_expected else f"{path}: could not be checked: {error!r:.200}"] = None
        # Meanwhile the editor may have opened the file, or another run have checked it.
        if self._files.get(path) is before:
            if document.shown or before.flags:
                self._editor.publish(document)
            self._files[path] = _File(stamp, setup, len(document.shown), bool(document.ignorable))

    def _read(self, document: Document, setup: Setup) -> Steps:
        document.set_up(setup)
        if document.spec and (engine := self._engines.get(document.spec)):
            self.specs.add(document.spec)
            document.prepare(engine)
            while document.unread:
                document.read(STEP)
                yield
            document.conclude()

    def _is_outdated(self, path: Path) -> bool:
        file, setup = self._files[path], self._settings.setup_for(path)
        if file.setup and not file.has_ignorable:
            setup = replace(setup, ignores=file.setup.ignores)
        return (file.stamp, file.setup) != (_stamp(path), setup)

    def _open_as(self, path: Path) -> list[Document]:
        """A notebook is open as several cells."""
        return [document for document in self._documents.values() if document.path == path]

    def _forget(self, path: Path) -> None:
        if self._files.pop(path).flags:
            self._editor.clear(path.as_uri())


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size
