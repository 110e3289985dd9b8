"""One document to check, and the way from it to its findings."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from pathlib import Path
from typing import TYPE_CHECKING

from eigenword import markup
from eigenword.cli import cache
from eigenword.cli.notebooks import NotebookReport
from eigenword.display.report import Report
from eigenword.errors import EigenwordError
from eigenword.finding import Finding
from eigenword.workspace import ignores
from eigenword.workspace.config import Config, find_config
from eigenword.workspace.files import TextFile, read_document
from eigenword.workspace.saving import signals_deferred
from eigenword.workspace.store import Entry
from eigenword.workspace.word_lists import load_word_lists

if TYPE_CHECKING:
    from eigenword.engine.engine import Engine
    from eigenword.workspace.changes import Earlier

STDIN = "<stdin>"


class ForeignDocumentError(EigenwordError):
    """The document names a language that there is no pack for. The message is that language's code."""


@dataclass(frozen=True)
class Task:
    name: str
    path: Path
    """For standard input without a name, a file that would lie in the current folder."""
    syntax: str | None
    """None leaves it to the text."""
    config: Config
    judge: str | None
    is_language_given: bool = False
    """By a flag, which outranks what the document says of itself."""
    size: int = 0
    walked_from: Path | None = None
    piped: TextFile | None = None
    is_excluded: bool = False
    """Only standard input comes this far, since `--fix` has to pass it on."""
    earlier: "Earlier | None" = None
    """Lines that it has too are not reported."""
    is_regular: bool = False
    """Whether it is a file that can be read twice."""
    uses_cache: bool = False
    workers: int = 1
    """How many processes share its passages."""

    def read(self) -> TextFile:
        return self.piped or read_document(self.path)

    def may_be_data(self, text: str) -> bool:
        """Whether we read as prose what could be a program's keys or strings."""
        is_known = self.syntax or self.name == STDIN or markup.syntax_for_script(text)
        return not (is_known or markup.is_plain_prose(text))

    @property
    def is_deep(self) -> bool:
        return self.config.deep and not self.judge

    def is_cached(self) -> bool:
        if not self.uses_cache:
            return False
        try:
            text = self.read().text
            key = self._key(text, *self._reading(text))
        except Exception:  # the check will meet it too, and report it in its turn
            return False
        return key is not None and cache.has(key)

    def engine(self, config: Config) -> "Engine":
        try:
            return _engine(config.language, config.packs, self.judge, config.deep, config.model)
        except EigenwordError as error:
            raise find_config(self.path).owning(error) from error

    def report(self, text: str, progress: Callable[[float], object] | None = None) -> Report:
        """The findings that the user is to see."""
        whole = self.whole_report(text, progress)
        findings = self.config.capped(ignores.load_ignores(self.path).filter(whole.findings, text))
        if findings and self.earlier:
            from eigenword.workspace.changes import on_changed_lines

            findings = on_changed_lines(findings, text, self.earlier.text())
        if findings and self.may_be_data(text):
            findings = [replace(finding, safe=False) for finding in findings]
        return replace(whole, source=text if findings else "", findings=findings)

    def whole_report(self, text: str, progress: Callable[[float], object] | None = None) -> Report:
        """With the findings that are ignored."""
        syntax, config = self._reading(text)
        key = self._key(text, syntax, config)
        if key is None or (found := cache.load(key)) is None:
            found = self._check(text, syntax, config, progress)
            if found and not config.quotations:
                found = markup.outside_block_quotes(found, markup.parse(text, syntax))
            if key is not None:
                cache.save(key, found)
        found = load_word_lists(config.word_lists).filter(found)
        return (NotebookReport if syntax == "notebook" else Report)(self.name, text, found)

    def _reading(self, text: str) -> tuple[str, Config]:
        """The format and the settings, after what the document says of itself."""
        syntax = self.syntax or markup.syntax_for_script(text) or "text"
        named = None if self.is_language_given else markup.document_language(text, syntax)
        if not (config := self.config.for_language(named)):
            raise ForeignDocumentError(named)
        return syntax, config

    def _key(self, text: str, syntax: str, config: Config) -> str | None:
        return cache.key_of(text, syntax, config, self.judge) if self.uses_cache else None

    def _check(
        self, text: str, syntax: str, config: Config, progress: Callable[[float], object] | None
    ) -> list[Finding]:
        engine, reader = self.engine(config), None
        if self.workers > 1:
            from eigenword.cli.sharing import read_in_workers

            loading = partial(_engine, config.language, config.packs, self.judge, config.deep, config.model)
            reader = partial(read_in_workers, loading, config, self.workers)
        try:
            return engine.check(text, syntax, config.threshold, config.kinds, progress, reader)
        except EigenwordError as error:
            raise EigenwordError(f"{self.name}: {error}") from error

    def passages(self) -> tuple[Config, list[str]]:
        """The settings that it is checked with, and its prose."""
        syntax, config = self._reading(text := self.read().text)
        return config, [passage.text for passage in markup.parse(text, syntax)]

    def store(self, scope: ignores.Scope) -> Path:
        return ignores.store_for(self.path, scope, workspace=Path.cwd())

    def entry_for(self, text: str, finding: Finding, scope: ignores.Scope) -> Entry:
        """What would have this finding ignored."""
        return ignores.finding_entry(self.store(scope), self.path, text, finding.start, finding.end)


@lru_cache(maxsize=4)
def _engine(language: str, packs: tuple[Path, ...], judge: str | None, deep: bool, model: Path | None) -> "Engine":
    # numpy turns a Ctrl-C during its import into a page about broken installations.
    with signals_deferred():
        from eigenword.engine.engine import Engine

    return Engine(language, packs, judge, deep, model)
