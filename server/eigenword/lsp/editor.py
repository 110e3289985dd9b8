"""What the server says to the editor unasked: diagnostics, trouble and progress."""

from collections.abc import Hashable, Sequence
from itertools import count
from typing import Any

from lsprotocol import types

from eigenword.finding import Finding
from eigenword.lsp.document import Document
from eigenword.lsp.rpc.protocol import RpcProtocol

SOURCE = "eigenword"
_LONGEST_MESSAGE = 1000
_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "information": types.DiagnosticSeverity.Information,
    "hint": types.DiagnosticSeverity.Hint,
}


class Editor:
    def __init__(self, protocol: RpcProtocol) -> None:
        self._protocol = protocol
        self._numbers = count()
        self._progress_tokens: dict[Hashable, str] = {}
        self._begun: set[str] = set()

    def publish(self, document: Document) -> None:
        found = diagnostics(document, document.shown)
        params = {"uri": document.uri, "version": document.version, "diagnostics": found}
        self._protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def clear(self, document: Document) -> None:
        self._protocol.notify(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, types.PublishDiagnosticsParams(document.uri, []))

    def complain(self, message: str) -> None:
        params = types.ShowMessageParams(types.MessageType.Error, _inert(f"{SOURCE}: {message}"))
        self._protocol.notify(types.WINDOW_SHOW_MESSAGE, params)

    def log(self, message: str) -> None:
        self._protocol.notify(types.WINDOW_LOG_MESSAGE, types.LogMessageParams(types.MessageType.Error, message))

    def show_progress(self, work: Hashable, title: str, share: float) -> None:
        token = self._progress_tokens.get(work)
        if token in self._begun:
            self._send_progress(token, types.WorkDoneProgressReport(percentage=int(100 * share)))
        elif token is None and self._protocol.abilities.progress:
            self._progress_tokens[work] = token = f"{SOURCE}-{next(self._numbers)}"
            self._protocol.send_request(
                types.WINDOW_WORK_DONE_PROGRESS_CREATE,
                types.WorkDoneProgressCreateParams(token),
                lambda _: self._begin_progress(work, title, token),
            )

    def end_progress(self, work: Hashable) -> None:
        if (token := self._progress_tokens.pop(work, None)) in self._begun:
            self._begun.remove(token)
            self._send_progress(token, types.WorkDoneProgressEnd())

    def _begin_progress(self, work: Hashable, title: str, token: str) -> None:
        if self._progress_tokens.get(work) == token:
            self._begun.add(token)
            self._send_progress(token, types.WorkDoneProgressBegin(_inert(title), percentage=0))

    def _send_progress(self, token: str, value: object) -> None:
        self._protocol.notify(types.PROGRESS, types.ProgressParams(token, value))


def diagnostics(document: Document, findings: Sequence[Finding]) -> list[Any]:
    """As plain JSON: lsprotocol's nine objects for each finding of a book would take longer than checking an edit."""
    words = document.content.ranges((finding.start, finding.end) for finding in findings)
    environments = document.content.ranges((finding.environment.start, finding.environment.end) for finding in findings)
    return [
        {
            "range": word,
            "severity": _SEVERITIES[finding.severity],
            "code": finding.kind,
            "source": SOURCE,
            "message": finding.message,
            "relatedInformation": [
                {"location": {"uri": document.uri, "range": environment}, "message": finding.environment.summary}
            ],
            "data": {
                "likelihood": finding.likelihood,
                "replacements": finding.replacements,
                "environment": environment,
            },
        }
        for finding, word, environment in zip(findings, words, environments, strict=True)
    ]


def _inert(message: str) -> str:
    """Messages quote names from the user's files, and VS Code would make a link that runs a command of `[a](b)`."""
    printable = "".join(letter if letter.isprintable() else " " for letter in message[:_LONGEST_MESSAGE])
    return printable.replace("](", "] (")
