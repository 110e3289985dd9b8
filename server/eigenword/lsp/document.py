"""An open document: its text as the editor has it, and how far the engine has got with it."""

import math
import time
from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Collection, Sequence
from itertools import compress
from pathlib import Path, PurePosixPath

from pygls.uris import to_fs_path, urlparse

from eigenword.engine.engine import Engine, PassageResult
from eigenword.finding import Finding
from eigenword.lsp.deep.overlay import DeepOverlay
from eigenword.lsp.edits import Change, Span, difference, word_being_typed
from eigenword.lsp.positions import IndexedText
from eigenword.lsp.settings import Setup
from eigenword.markup import ParsedDocument, Passage, syntax_for

PAUSE = 1.0
"""Seconds after a keystroke has been checked, without another, after which its word counts as finished."""
_SPARE_RESULTS = 100
"""Results of texts that are gone are swept out only when there are this many, not at each keystroke."""


class Document:
    def __init__(self, uri: str, language_id: str, version: int, content: IndexedText) -> None:
        self.uri, self.language_id, self.version, self.content = uri, language_id, version, content
        file = to_fs_path(uri)
        self.path = Path(file) if file else None
        self.name = PurePosixPath(urlparse(uri)[2]).name or uri
        self.setup: Setup | None = None
        self.findings: list[Finding] = []
        self.shown: list[Finding] = []
        """The findings less those that wait for the writer to finish a word."""
        self.typing_until = 0.0
        self.unread: deque[int] = deque()
        """The numbers of the passages that have no reading, in the order in which they will be read."""
        self.unread_characters = 0
        self.overlay: DeepOverlay | None = None
        """None unless a second opinion is wanted."""
        self._fast: list[Finding] = []
        self._syntax = syntax_for(self.name, language_id) or "text"
        self._parsed: ParsedDocument | None = None
        self._unparsed: Change | None = None
        self._engine: Engine | None = None
        self._by_text: dict[str, PassageResult] = {}
        self._results: list[PassageResult | None] = []
        """One for each passage."""
        self._typed: Span | None = None
        self._shown_places: set[int] = set()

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
        removed = self.text[start:end]
        self.content.replace(start, end, new)
        change = Change(start, end, start + len(new))
        self._unparsed = self._unparsed.then(change) if self._unparsed else change
        self._typed = word_being_typed(self.text, change.new_end, removed, new)
        self.typing_until = math.inf
        if self.overlay:
            self.overlay.follow(change, self.text)

    def rewrite(self, text: str) -> None:
        start, old_end, new_end = difference(self.text, text)
        self.edit(start, old_end, text[start:new_end])

    def prepare(self, engine: Engine) -> None:
        """Parses what has changed, and lines up the passages that have no reading, from the change onwards."""
        # Until the parser has come through, nothing is kept that it may have left half changed.
        parsed, change, self._parsed, self._unparsed = self._parsed, self._unparsed, None, None
        if parsed is None:
            parsed = ParsedDocument(self.text, self._syntax)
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
        self.findings = []
        if self._parsed and self.setup:
            found = self._fast = self.found(self.setup.config.threshold, self.setup.config.kinds)
            if self.overlay:
                found = self.overlay.merged(found, self.passages)
            self.findings = self.setup.ignores.filter(found, self.text)
        self._hold_back_typed_word()

    def abandon(self) -> None:
        """Leaves the document unchecked, until it is prepared again."""
        self._parsed, self.unread, self.unread_characters = None, deque(), 0
        self.findings = self.shown = []

    def _hold_back_typed_word(self) -> None:
        """Half a word is no evidence against its neighbours either, but a flag that is up already does not blink."""
        self.shown, length = self.findings, len(self.text)
        self.typing_until = min(self.typing_until, time.monotonic() + PAUSE)
        if self._typed and time.monotonic() < self.typing_until:
            start, end = self._typed

            def waits(finding: Finding) -> bool:
                if finding.start < end and start < finding.end:
                    return True
                place = finding.start if finding.start < start else finding.start - length
                is_near = finding.environment.start < end and start < finding.environment.end
                return is_near and place not in self._shown_places

            self.shown = [finding for finding in self.findings if not waits(finding)]
        # Counted from both ends of the text: an edit leaves one of the two as it was.
        self._shown_places = {finding.start - origin for finding in self.shown for origin in (0, length)}
