"""An open document: its text as the editor has it, and how far the engine has got with it."""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import compress

from eigenword.engine.engine import Engine, PassageResult
from eigenword.errors import EigenwordError
from eigenword.finding import Finding
from eigenword.lsp.deep.overlay import DeepOverlay
from eigenword.lsp.edits import Change, difference
from eigenword.lsp.positions import IndexedText
from eigenword.lsp.settings import EngineSpec, Setup
from eigenword.lsp.typing_filter import TypingFilter
from eigenword.lsp.uris import is_cell, name_of, path_of
from eigenword.markup import (
    ParsedDocument,
    Passage,
    document_language,
    is_plain_prose,
    outside_block_quotes,
    syntax_for,
    syntax_for_script,
)
from eigenword.workspace.config import Config

_SPARE_RESULTS = 100
"""Results of texts that are gone are swept out only when there are this many, not at each keystroke."""


class NoPackError(EigenwordError):
    """A document names a language that cannot be checked. That is worth saying, but it is nobody's fault."""


class Document:
    def __init__(self, uri: str, language_id: str, version: int | None, content: IndexedText) -> None:
        """A file that is not open in the editor has no version."""
        self.uri, self.language_id, self.version, self.content = uri, language_id, version, content
        self.path, self.name = path_of(uri), name_of(uri)
        self.setup: Setup | None = None
        self.syntax = "text"
        self.spec: EngineSpec | None = None
        """None while the document is not to be checked."""
        self.findings: list[Finding] = []
        self.ignorable: list[Finding] = []
        """The findings before the ignores are applied."""
        self.shown: list[Finding] = []
        """The findings, but for the sentence that is being typed."""
        self.typing = TypingFilter()
        self.unread: deque[int] = deque()
        """The numbers of the passages that have no reading, in the order in which they will be read."""
        self.unread_characters = 0
        self.overlay: DeepOverlay | None = None
        """None unless a second opinion is wanted."""
        self._fast: list[Finding] = []
        self._parsed_as = self.syntax
        self._is_of_unknown_type = False
        self._parsed: ParsedDocument | None = None
        self._unparsed: Change | None = None
        self._engine: Engine | None = None
        self._by_text: dict[str, PassageResult] = {}
        self._results: list[PassageResult | None] = []
        """One for each passage."""

    @property
    def text(self) -> str:
        return self.content.text

    @property
    def is_checked(self) -> bool:
        return self._parsed is not None

    @property
    def passages(self) -> Sequence[Passage]:
        return self._parsed.passages if self._parsed else ()

    def edit(self, start: int, end: int, new: str) -> None:
        """Only notes the change, so that edits that come in a burst are parsed and checked once."""
        self.content.replace(start, end, new)
        change = Change(start, end, start + len(new))
        self._unparsed = self._unparsed.then(change) if self._unparsed else change
        self.typing.follow(change, self.text)
        if self.overlay:
            self.overlay.follow(change, self.text)

    def rewrite(self, text: str) -> None:
        start, old_end, new_end = difference(self.text, text)
        self.edit(start, old_end, text[start:new_end])

    def set_up(self, setup: Setup, language: str | None = None) -> None:
        """Chooses the syntax and the engine as the command does, unless the user has chosen a `language`."""
        self.setup, self.spec = setup, None
        if setup.is_excluded:
            return
        known = self._syntax_under(setup.config)
        self.syntax, self._is_of_unknown_type = known or "text", bool(self.path) and not known
        language = language or document_language(self.text, self.syntax)
        self.spec = setup.spec_for(language)
        if self.spec is None:
            raise NoPackError(f"not checked, since there is no pack for its language {language!r}")

    def prepare(self, engine: Engine) -> None:
        """Parses what has changed, and lines up the passages that have no reading, from the change onwards."""
        # Until the parser has come through, nothing is kept that it may have left half changed.
        parsed, change, self._parsed, self._unparsed = self._parsed, self._unparsed, None, None
        if parsed is None or self._parsed_as != self.syntax:
            parsed, self._parsed_as = ParsedDocument(self.text, self.syntax), self.syntax
        elif change:
            parsed.edit(change.start, change.old_end, self.text[change.start : change.new_end])
        self._parsed = parsed

        if engine is not self._engine:
            self._engine, self._by_text = engine, {}
        passages, by_text = parsed.passages, self._by_text
        self._results = results = [by_text.get(passage.text) for passage in passages]
        if len(by_text) > len(passages) + _SPARE_RESULTS:
            self._by_text = {passage.text: kept for passage, kept in zip(passages, results, strict=True) if kept}
        self.unread = deque([number for number, result in enumerate(results) if result is None])
        self.unread_characters = sum(len(passages[number].text) for number in self.unread)
        if change:
            edited = bisect_right(passages, change.start, key=lambda passage: passage.start) - 1
            self.unread.rotate(-bisect_left(self.unread, edited))
            if self.overlay:
                self.overlay.reopen(change, passages)

    def read(self, characters: int) -> None:
        """Reads the passages that are next in line: as many as fit, and one at least."""
        if not (self._parsed and self._engine and self.unread):
            return
        passages = self._parsed.passages
        texts: dict[int, str] = {}
        while self.unread and (not texts or len(passages[self.unread[0]].text) <= characters):
            number = self.unread.popleft()
            texts[number] = text = passages[number].text
            characters -= len(text)
            self.unread_characters -= len(text)
        new = list({text: None for text in texts.values() if text not in self._by_text})
        self._by_text.update(zip(new, self._engine.read(new), strict=True))
        for number, text in texts.items():
            self._results[number] = self._by_text[text]

    def found(self, threshold: float, kinds: Collection[str] | None) -> list[Finding]:
        """The findings in the passages that have been read."""
        if not (self._parsed and self._engine):
            return []
        passages = list(compress(self.passages, self._results)) if self.unread else self.passages
        return self._engine.findings(self.text, passages, list(filter(None, self._results)), threshold, kinds)

    def take_overlay(self, findings: Sequence[Finding], unread: Collection[int]) -> None:
        if self.overlay:
            self.overlay.take(findings, unread, self._fast, self.passages)

    def conclude(self) -> None:
        """Settles what is to be shown."""
        self.findings = self.ignorable = []
        if self._parsed and self.setup:
            config = self.setup.config
            found = self._fast = self.found(config.threshold, config.kinds)
            if self.overlay:
                found = self.overlay.merged(found, self.passages)
            found = self.setup.word_lists.filter(found)
            if not config.quotations:
                found = outside_block_quotes(found, self.passages)
            if self._is_of_unknown_type and any(finding.safe for finding in found) and not is_plain_prose(self.text):
                found = [replace(finding, safe=False) for finding in found]
            self.ignorable = config.capped(found)
            self.findings = self.setup.ignores.filter(self.ignorable, self.text)
        self.shown = self.typing.steadied(self.findings, self.shown, self.passages, self.text)

    def abandon(self) -> None:
        """Leaves the document unchecked, until it is prepared again."""
        self._parsed, self.unread, self.unread_characters = None, deque(), 0
        self.findings = self.ignorable = self.shown = []

    def _syntax_under(self, config: Config) -> str | None:
        """A cell has its notebook's path, which says nothing of the cell. Plain text is often an editor's guess."""
        if is_cell(self.uri):
            return syntax_for(None, self.language_id) or "text"
        if chosen := config.syntax_of(self.path):
            return chosen
        known = syntax_for(self.name, self.language_id)
        return known if known not in (None, "text") or syntax_for(self.name) else syntax_for_script(self.text)
