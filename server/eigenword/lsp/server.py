"""The handlers, and the loop that takes turns between the editor's messages and the checking."""

import os
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from pathlib import Path
from typing import Any

from lsprotocol import types
from pygls.exceptions import JsonRpcContentModified

from eigenword.lsp.commands.fixing import FixCommands
from eigenword.lsp.commands.ignoring import IgnoreCommands
from eigenword.lsp.commands.languages import LanguageCommands
from eigenword.lsp.diagnostics import SOURCE, hover
from eigenword.lsp.document import Document
from eigenword.lsp.editor import Editor
from eigenword.lsp.engine_cache import EngineCache
from eigenword.lsp.folders import FolderChecker
from eigenword.lsp.menu import FIX_ALL, QUICK_FIX, Action, Menu, is_among
from eigenword.lsp.positions import IndexedText
from eigenword.lsp.rpc.connection import Connection
from eigenword.lsp.rpc.transport import Transport
from eigenword.lsp.scheduler import Scheduler
from eigenword.lsp.settings import SECTION, Settings
from eigenword.lsp.uris import path_of

_SECONDS_BETWEEN_LOOKS = 0.5


class Server:
    """One thread applies edits and publishes, and only ever for the present text, so no old version can overtake."""

    def __init__(self, transport: Transport) -> None:
        self._transport = transport
        connection = Connection(SOURCE, transport, lambda problem: self._editor.complain(problem))
        self._protocol = connection.protocol
        self._editor: Editor = Editor(self._protocol)
        self._settings, engines = Settings(), EngineCache(self._editor.complain)
        self._scheduler = Scheduler(self._editor, self._settings, engines, transport.wake)
        self._folders = FolderChecker(self._editor, self._settings, engines, self._scheduler.documents)
        self._editor_process: int | None = None
        self._settings_changes = 0
        self._are_settings_pushed = False

        handlers: dict[str, Callable[[Any], object]] = {
            types.INITIALIZE: self._initialize,
            types.INITIALIZED: self._initialized,
            types.TEXT_DOCUMENT_DID_OPEN: self._open,
            types.TEXT_DOCUMENT_DID_CHANGE: self._change,
            types.TEXT_DOCUMENT_DID_SAVE: self._save,
            types.TEXT_DOCUMENT_DID_CLOSE: self._close,
            types.TEXT_DOCUMENT_HOVER: self._hover,
            types.TEXT_DOCUMENT_CODE_ACTION: self._code_actions,
            types.WINDOW_WORK_DONE_PROGRESS_CANCEL: self._editor.progress.cancel,
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: self._change_configuration,
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: lambda _: self._follow_settings(),
            types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: self._change_folders,
        }
        options = {types.TEXT_DOCUMENT_CODE_ACTION: types.CodeActionOptions([QUICK_FIX, FIX_ALL])}
        for method, handler in handlers.items():
            connection.on_method(method, handler, options.get(method))
        commands = {
            **IgnoreCommands(self._editor, self._scheduler, self._settings, self._follow_settings).handlers,
            **FixCommands(self._editor, self._scheduler).handlers,
            **LanguageCommands(self._scheduler, self._settings).handlers,
            **self._folders.handlers,
        }
        for name, command in commands.items():
            connection.on_command(name, command)

    def run(self) -> int:
        """Messages come first, then open documents. The status is 0 only if the client asked for a shutdown."""
        protocol, next_look = self._protocol, 0.0
        while not protocol.has_exited:
            wait = _SECONDS_BETWEEN_LOOKS
            if protocol.is_serving:
                until_work = 0 if self._folders.has_work else self._scheduler.seconds_until_work()
                wait = max(min(until_work, next_look - time.monotonic()), 0)
            try:
                body = self._transport.receive(wait)
            except EOFError:
                break
            if body is not None:
                protocol.receive(body)
            elif self._editor_process and not _is_running(self._editor_process):
                break
            elif protocol.is_serving:
                if self._scheduler.seconds_until_work():
                    self._folders.step()
                else:
                    self._scheduler.step()
                if time.monotonic() >= next_look:
                    self._scheduler.look_for_changes(self._folders.specs)
                    self._folders.look_for_changes()
                    next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS
        return 0 if protocol.is_shut_down else 1

    def _initialize(self, params: types.InitializeParams) -> None:
        # In a container the editor's process cannot be seen, and then only the end of the input tells that it left.
        if params.process_id and _is_running(params.process_id):
            self._editor_process = params.process_id
        self._settings.folders = list(self._workspace_folders())
        self._settings.start(params.initialization_options)

    def _initialized(self, _: types.InitializedParams) -> None:
        for problem in self._settings.problems:
            self._editor.complain(problem)
        self._ask_for_settings()

    def _open(self, params: types.DidOpenTextDocumentParams) -> None:
        item = params.text_document
        document = Document(item.uri, item.language_id, item.version, IndexedText(item.text, self._editor.encoding))
        self._folders.give_up(document)
        self._scheduler.open(document)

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
            document.typing.stop()

    def _close(self, params: types.DidCloseTextDocumentParams) -> None:
        if document := self._scheduler.documents.get(params.text_document.uri):
            self._scheduler.close(document)
            self._folders.doubt([document.path] if document.path else [])

    def _hover(self, params: types.HoverParams) -> types.Hover | None:
        if not (document := self._scheduler.current(params.text_document.uri)):
            return None
        offset = document.content.offset(params.position.line, params.position.character)
        return hover(document, offset, self._editor.capabilities.shows_related_information)

    def _code_actions(self, params: types.CodeActionParams) -> Sequence[Action] | Future[Sequence[Action]]:
        if not (document := self._scheduler.current(params.text_document.uri)):
            return []
        menu = Menu(self._editor, document, has_project=self._settings.place_of(document.path) is not None)
        only, version = params.context.only, document.version
        if not only or not is_among(FIX_ALL, only):
            return menu.actions(*_span(document, params.range), only)
        answer: Future[Sequence[Action]] = Future()

        def fix_all() -> None:
            if answer.cancelled():
                return
            if self._scheduler.documents.get(document.uri) is document and document.version == version:
                answer.set_result(menu.actions(*_span(document, params.range), only))
            else:
                answer.set_exception(JsonRpcContentModified())

        self._scheduler.finish(document, fix_all)
        return answer

    def _change_configuration(self, params: types.DidChangeConfigurationParams) -> None:
        self._settings_changes += 1
        settings = Settings.ours(params.settings)
        self._are_settings_pushed = bool(settings) or not self._editor.capabilities.configuration
        if self._are_settings_pushed:
            self._take_settings({None: settings})
        else:
            self._ask_for_settings()

    def _ask_for_settings(self) -> None:
        """For each folder, and for what lies outside them. A lone folder's settings are the whole workspace's."""
        asked_after, folders = self._settings_changes, self._workspace_folders()
        scopes: list[tuple[Path | None, str | None]] = [*folders.items(), (None, None)]
        if len(folders) == 1:
            scopes = [(None, scopes[0][1])]

        def take(answer: object) -> None:
            if self._settings_changes == asked_after and isinstance(answer, list) and answer:
                sections = [Settings.ours({SECTION: section}) for section in answer]
                by_folder = {folder: section for (folder, _), section in zip(scopes, sections, strict=False)}
                self._take_settings({None: sections[0], **by_folder})

        if self._editor.capabilities.configuration:
            items = [types.ConfigurationItem(uri, SECTION) for _, uri in scopes]
            self._protocol.ask(types.WORKSPACE_CONFIGURATION, types.ConfigurationParams(items), take)

    def _take_settings(self, by_folder: Mapping[Path | None, Mapping[str, object]]) -> None:
        known = self._settings.problems
        self._settings.update(by_folder)
        for problem in self._settings.problems:
            if problem not in known:
                self._editor.complain(problem)
        self._follow_settings()

    def _change_folders(self, _: types.DidChangeWorkspaceFoldersParams) -> None:
        before, self._settings.folders = self._settings.folders, list(self._workspace_folders())
        self._folders.leave([folder for folder in before if folder not in self._settings.folders])
        if not self._are_settings_pushed:
            self._settings_changes += 1
            self._ask_for_settings()
        self._follow_settings()

    def _follow_settings(self) -> None:
        self._scheduler.follow_settings()
        self._folders.doubt()

    def _workspace_folders(self) -> dict[Path, str]:
        """Each with its URI, as the client spells it."""
        workspace = self._protocol.workspace
        uris = [folder.uri for folder in workspace.folders.values()] or [workspace.root_uri or ""]
        return {path: uri for uri in uris if (path := path_of(uri))}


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
