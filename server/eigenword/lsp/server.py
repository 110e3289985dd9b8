"""The handlers, and the loop that takes turns between the editor's messages and the scheduler's work."""

import logging
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import Future
from functools import partial
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.exceptions import FeatureRequestError, JsonRpcContentModified
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from eigenword.errors import EigenwordError
from eigenword.lsp import actions
from eigenword.lsp.document import Document
from eigenword.lsp.editor import SOURCE, Editor
from eigenword.lsp.positions import IndexedText
from eigenword.lsp.rpc.protocol import RpcProtocol
from eigenword.lsp.rpc.transport import Transport
from eigenword.lsp.rpc.wire import make_converter
from eigenword.lsp.scheduler import Scheduler
from eigenword.lsp.settings import SECTION, Settings

_SECONDS_BETWEEN_LOOKS = 0.5


class Server(LanguageServer):
    """One thread applies edits and publishes, and only ever for the present text, so no old version can overtake."""

    protocol: RpcProtocol

    def __init__(self, transport: Transport) -> None:
        super().__init__(SOURCE, None, protocol_cls=RpcProtocol, converter_factory=make_converter)  # type: ignore[arg-type]
        # pygls logs a traceback for each bad message, of which the client has been told already.
        logging.getLogger("pygls").setLevel(logging.CRITICAL)
        self.protocol.set_writer(transport)
        self._transport = transport
        self._editor = Editor(self.protocol)
        self._scheduler = Scheduler(self._editor, Settings(), transport.wake)
        self._editor_process: int | None = None
        self._settings_changes = 0

        handlers: dict[str, Callable[..., object]] = {
            types.INITIALIZE: self._initialize,
            types.INITIALIZED: self._initialized,
            types.TEXT_DOCUMENT_DID_OPEN: self._open,
            types.TEXT_DOCUMENT_DID_CHANGE: self._change,
            types.TEXT_DOCUMENT_DID_SAVE: self._save,
            types.TEXT_DOCUMENT_DID_CLOSE: self._close,
            types.TEXT_DOCUMENT_HOVER: self._hover,
            types.TEXT_DOCUMENT_CODE_ACTION: self._code_actions,
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: self._change_configuration,
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: lambda _: self._scheduler.follow_settings(),
            types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: self._change_folders,
        }
        options = {types.TEXT_DOCUMENT_CODE_ACTION: types.CodeActionOptions([actions.QUICK_FIX, actions.FIX_ALL])}
        # pygls sets attributes on each handler, which a bound method does not allow and a partial does.
        for method, handler in handlers.items():
            self.feature(method, options.get(method))(partial(handler))
        for command in actions.COMMANDS:
            self.command(command)(self._runner_of(command))

    def run(self) -> int:
        """Messages come first. The status is the protocol's: 0 only if the client asked for a shutdown."""
        next_look = 0.0
        while not self.protocol.has_exited:
            wait = _SECONDS_BETWEEN_LOOKS
            if self.protocol.is_serving:
                wait = max(min(self._scheduler.seconds_until_work(), next_look - time.monotonic()), 0)
            try:
                body = self._transport.receive(wait)
            except EOFError:
                break
            if body is not None:
                self.protocol.receive(body)
            elif self._editor_process and not _is_running(self._editor_process):
                break
            elif self.protocol.is_serving:
                self._scheduler.step()
                if time.monotonic() >= next_look:
                    self._scheduler.look_for_changes()
                    next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        return 0 if self.protocol.is_shut_down else 1

    def report_server_error(self, error: Exception, source: object) -> None:
        if source is not FeatureRequestError:
            self._editor.complain(str(error))

    def _initialize(self, params: types.InitializeParams) -> None:
        # In a container the editor's process cannot be seen, and then only the end of the input tells that it left.
        if params.process_id and _is_running(params.process_id):
            self._editor_process = params.process_id
        self._scheduler.settings = Settings(params.initialization_options, self._folders())

    def _initialized(self, _: types.InitializedParams) -> None:
        for problem in self._scheduler.settings.problems:
            self._editor.complain(problem)
        self._ask_for_settings()

    def _open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        encoding = types.PositionEncodingKind(self.workspace.position_encoding).value
        self._scheduler.open(Document(item.uri, item.language_id, item.version, IndexedText(item.text, encoding)))

    def _change(self, params: types.DidChangeTextDocumentParams) -> None:
        if document := self._scheduler.documents.get(params.text_document.uri):
            for change in params.content_changes:
                if isinstance(change, types.TextDocumentContentChangePartial):
                    document.edit(*_span(document, change.range), change.text)
                else:
                    document.rewrite(change.text)
            document.version = params.text_document.version
            self._scheduler.schedule(document)

    def _save(self, params: types.DidSaveTextDocumentParams) -> None:
        if document := self._scheduler.documents.get(params.text_document.uri):
            document.typing_until = 0

    def _close(self, params: types.DidCloseTextDocumentParams) -> None:
        if document := self._scheduler.documents.get(params.text_document.uri):
            self._scheduler.close(document)

    def _hover(self, params: types.HoverParams) -> types.Hover | None:
        if not (document := self._current(params.text_document.uri)):
            return None
        return actions.hover(document, document.content.offset(params.position.line, params.position.character))

    def _code_actions(self, params: types.CodeActionParams) -> list[types.CodeAction] | Future[list[types.CodeAction]]:
        if not (document := self._current(params.text_document.uri)):
            return []
        has_project = self._scheduler.settings.place_of(document.path) is not None
        menu = actions.Menu(document, has_project, self.protocol.abilities.versioned_edits)
        only, version = params.context.only, document.version
        if not only or not actions.is_among(actions.FIX_ALL, only):
            return menu.actions(*_span(document, params.range), only)
        answer: Future[list[types.CodeAction]] = Future()

        def fix_all() -> None:
            if answer.cancelled():
                return
            if self._scheduler.documents.get(document.uri) is document and document.version == version:
                answer.set_result(menu.actions(*_span(document, params.range), only))
            else:
                answer.set_exception(JsonRpcContentModified())

        self._scheduler.finish(document, fix_all)
        return answer

    def _runner_of(self, command: str) -> Callable[[actions.Dismissal], None]:
        def run(what: actions.Dismissal) -> None:
            try:
                if not (document := self._current(what.uri)):
                    raise EigenwordError(f"{what.uri}: the document is not open")
                actions.dismiss(command, what, document, self._scheduler.settings)
            except EigenwordError as error:
                self._editor.complain(str(error))
            self._scheduler.follow_settings()
            # Published before the answer: Emacs 28 leaves unread whatever follows an answer closely.
            self._current(what.uri)

        return run

    def _change_configuration(self, params: types.DidChangeConfigurationParams) -> None:
        self._settings_changes += 1
        settings = Settings.ours(params.settings)
        if settings or not self.protocol.abilities.configuration:
            self._take_settings(settings)
        else:
            self._ask_for_settings()

    def _ask_for_settings(self) -> None:
        asked_after = self._settings_changes

        def take(answer: Any) -> None:
            if self._settings_changes == asked_after and isinstance(answer, list) and answer:
                self._take_settings(Settings.ours({SECTION: answer[0]}))

        if self.protocol.abilities.configuration:
            self.workspace_configuration(types.ConfigurationParams([types.ConfigurationItem(section=SECTION)]), take)

    def _take_settings(self, settings: dict[str, object]) -> None:
        known = self._scheduler.settings.problems
        self._scheduler.settings.update(settings)
        for problem in self._scheduler.settings.problems:
            if problem not in known:
                self._editor.complain(problem)
        self._scheduler.follow_settings()

    def _change_folders(self, _: types.DidChangeWorkspaceFoldersParams) -> None:
        self._scheduler.settings.folders = self._folders()
        self._scheduler.follow_settings()

    def _folders(self) -> list[Path]:
        paths = map(to_fs_path, self.workspace.folders or [self.workspace.root_uri or ""])
        return [Path(path) for path in paths if path]

    def _current(self, uri: str) -> Document | None:
        """An open document with findings for its present text, whatever the client last saw."""
        if document := self._scheduler.documents.get(uri):
            self._scheduler.catch_up(document)
        return document


def _span(document: Document, where: types.Range) -> tuple[int, int]:
    start, end = (document.content.offset(at.line, at.character) for at in (where.start, where.end))
    return min(start, end), max(start, end)


def _is_running(process: int) -> bool:
    # On Windows the same call would end the process.
    if sys.platform == "win32" or process < 0:
        return False
    try:
        os.kill(process, 0)
    except OSError as error:
        return isinstance(error, PermissionError)
    return True
