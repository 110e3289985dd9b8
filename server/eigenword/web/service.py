"""What the page asks of the checker, as JSON."""

import re
import threading
from pathlib import Path

from eigenword.checker import Checker
from eigenword.display.report import Report
from eigenword.errors import EigenwordError
from eigenword.finding import Finding, percent
from eigenword.markup import SYNTAXES, outside_block_quotes, parse
from eigenword.workspace.config import Config
from eigenword.workspace.ignores import load_ignores
from eigenword.workspace.word_lists import load_word_lists

PASTED = Path("-")
"""Text in the page has the settings and the ignores of a file of this name in the working folder."""

_DEFAULT_SYNTAX = "text"
_HALF_A_CHARACTER = re.compile("[\ud800-\udfff]")


class Service:
    def __init__(self, config: Config, judge: str | None) -> None:
        self._config = config
        self._checker = Checker(
            language=config.language, packs=config.packs, judge=judge, deep=config.deep, model=config.model
        )
        self._one_at_a_time = threading.Lock()

    def settings(self) -> dict[str, object]:
        return {
            "language": self._config.language,
            "threshold": self._config.threshold,
            "syntax": _DEFAULT_SYNTAX,
            "syntaxes": SYNTAXES,
        }

    def check(self, request: object) -> dict[str, object]:
        """Raises `EigenwordError` for a request of the wrong shape."""
        if not isinstance(request, dict) or not isinstance(request.get("text"), str):
            raise EigenwordError("the request must be an object whose text is a string")
        if not isinstance(syntax := request.get("syntax", _DEFAULT_SYNTAX), str):
            raise EigenwordError("the request's syntax must be a string")
        config = self._config.overridden({"threshold": request.get("threshold", self._config.threshold)}, "the request")
        text = _HALF_A_CHARACTER.sub("\ufffd", request["text"])
        with self._one_at_a_time:
            found = self._checker.check(text, syntax=syntax, threshold=config.threshold, kinds=config.kinds)
        found = load_word_lists(config.word_lists).filter(found)
        if found and not config.quotations:
            found = outside_block_quotes(found, parse(text, syntax))
        report = Report(str(PASTED), text, load_ignores(PASTED).filter(config.capped(found), text))
        return {"findings": [report.as_json(finding) | _evidence(finding) for finding in report.findings]}


def _evidence(finding: Finding) -> dict[str, object]:
    counts = [{"word": word, "count": count} for word, count in finding.environment.counts]
    return {"percentage": percent(finding.likelihood), "pattern": finding.environment.pattern, "counts": counts}
