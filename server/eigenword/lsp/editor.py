"""What the server says to the editor unasked: diagnostics, messages, questions and edits."""

import sys
from collections.abc import Callable, Mapping, Sequence

from lsprotocol import types

from eigenword.lsp.diagnostics import SOURCE, diagnostics
from eigenword.lsp.document import Document
from eigenword.lsp.progress import ProgressReporter
from eigenword.lsp.rpc.capabilities import Capabilities, dig
from eigenword.lsp.rpc.protocol import RpcProtocol
from eigenword.lsp.settings import EngineSpec
from eigenword.workspace.files import Edit

_LONGEST_MESSAGE = 1000


class Editor:
    def __init__(self, protocol: RpcProtocol) -> None:
        self._protocol = protocol
        self.progress = ProgressReporter(protocol, _inert)

    @property
    def capabilities(self) -> Capabilities:
        return self._protocol.capabilities

    @property
    def encoding(self) -> str:
        return types.PositionEncodingKind(self._protocol.workspace.position_encoding).value

    def publish(self, document: Document) -> None:
        version = {} if document.version is None else {"version": document.version}
        params = {"uri": document.uri, **version, "diagnostics": diagnostics(document, document.shown)}
        self._protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def clear(self, uri: str) -> None:
        self._protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, types.PublishDiagnosticsParams(uri, []))

    def complain(self, message: str) -> None:
        self._show(types.MessageType.Error, message)

    def inform(self, message: str) -> None:
        self._show(types.MessageType.Info, message)

    def log(self, message: str) -> None:
        self._protocol.notify(types.WINDOW_LOG_MESSAGE, types.LogMessageParams(types.MessageType.Error, message))

    def offer(self, question: str, choices: Mapping[str, Callable[[], object]]) -> None:
        """Runs what the user picks, if anything."""
        by_title = {_inert(title): choice for title, choice in choices.items()}

        def take(answer: object) -> None:
            if choice := by_title.get(str(dig(answer, "title"))):
                choice()

        items = [types.MessageActionItem(title) for title in by_title]
        params = types.ShowMessageRequestParams(types.MessageType.Info, _inert(f"{SOURCE}: {question}"), items)
        self._protocol.ask(types.WINDOW_SHOW_MESSAGE_REQUEST, params, take)

    def offer_to_install_deep(self, spec: EngineSpec, lacks_extra: bool) -> None:
        lacking = {"extra": lacks_extra, "model": spec.folder is None}
        self._protocol.notify(f"{SOURCE}/deepMissing", {**lacking, "language": spec.language, "python": sys.executable})

    def workspace_edit(self, document: Document, edits: Sequence[Edit]) -> types.WorkspaceEdit:
        ranges = document.content.ranges((start, end) for start, end, _ in edits)
        changes = [types.TextEdit(where, text) for where, (_, _, text) in zip(ranges, edits, strict=True)]
        if not self.capabilities.versioned_edits:
            return types.WorkspaceEdit(changes={document.uri: changes})
        identifier = types.OptionalVersionedTextDocumentIdentifier(uri=document.uri, version=document.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(identifier, changes)])

    def apply(self, document: Document, edits: Sequence[Edit], label: str) -> None:
        def take(answer: object) -> None:
            if dig(answer, "applied") is False:
                self.inform(f"{document.name}: nothing was fixed, as the text has changed or is read-only")

        params = types.ApplyWorkspaceEditParams(self.workspace_edit(document, edits), label)
        self._protocol.ask(types.WORKSPACE_APPLY_EDIT, params, take)

    def _show(self, kind: types.MessageType, message: str) -> None:
        self._protocol.notify(types.WINDOW_SHOW_MESSAGE, types.ShowMessageParams(kind, _inert(f"{SOURCE}: {message}")))


def _inert(message: str) -> str:
    """Messages quote names from the user's files, and VS Code would make a link that runs a command of `[a](b)`."""
    printable = "".join(letter if letter.isprintable() else " " for letter in message[:_LONGEST_MESSAGE])
    return printable.replace("](", "] (")
