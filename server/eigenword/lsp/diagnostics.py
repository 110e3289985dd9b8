"""A finding as the editor shows it: its diagnostic and its hover."""

from collections.abc import Sequence
from typing import Any

from lsprotocol import types

from eigenword.finding import Finding, percent
from eigenword.lsp.document import Document

SOURCE = "eigenword"
_SEVERITIES = {
    "error": types.DiagnosticSeverity.Error,
    "warning": types.DiagnosticSeverity.Warning,
    "information": types.DiagnosticSeverity.Information,
    "hint": types.DiagnosticSeverity.Hint,
}


def diagnostics(document: Document, findings: Sequence[Finding]) -> list[Any]:
    """As plain JSON: lsprotocol's nine objects for each finding of a book would take longer than checking an edit."""
    words = document.content.ranges((finding.start, finding.end) for finding in findings)
    environments = document.content.ranges((finding.environment.start, finding.environment.end) for finding in findings)
    reasons = (finding.environment.summary for finding in findings)
    return [
        {
            "range": word,
            "severity": _SEVERITIES[finding.severity],
            "code": finding.kind,
            "source": SOURCE,
            "message": finding.message,
            "relatedInformation": [{"location": {"uri": document.uri, "range": environment}, "message": reason}],
            "data": {
                "likelihood": finding.likelihood,
                "percent": percent(finding.likelihood),
                "replacements": finding.replacements,
                "safe": finding.safe,
                "environment": environment,
                "reason": reason,
                "meanings": finding.meanings,
            },
        }
        for finding, word, environment, reason in zip(findings, words, environments, reasons, strict=True)
    ]


def hover(document: Document, offset: int, is_reason_shown: bool) -> types.Hover | None:
    """`is_reason_shown` if the client puts a diagnostic's related information in the same popup."""
    for finding in touching(document.shown, offset, offset)[:1]:
        reason = "" if is_reason_shown else f" {finding.environment.summary}"
        meanings = (f"{quoted(word)}: {meaning}" for word, meaning in finding.meanings)
        text = "\n".join([finding.message, f"Likelihood {percent(finding.likelihood)}.{reason}", *meanings])
        [where] = document.content.ranges([(finding.start, finding.end)])
        # Not Markdown, which would make markup of the writer's words.
        return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, text), where)
    return None


def touching(findings: Sequence[Finding], start: int, end: int) -> list[Finding]:
    """A cursor at either end of a word is on it."""
    return [finding for finding in findings if finding.start <= end and start <= finding.end]


def quoted(words: str) -> str:
    return f"“{' '.join(words.split())}”"
