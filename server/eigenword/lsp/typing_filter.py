"""Keeps the flags of a sentence steady while it is being typed.

Half a word is no evidence, and half a sentence often looks wrong: "better now that the old fence" wants "than" until
"has" arrives. So in that sentence a new finding waits for some words after it, and a flag that is up stays as it is.
Both end with the sentence, or when the writer pauses or goes elsewhere. The rule counts words and looks at no
likelihood, so it holds for any pack.
"""

import math
import re
import time
from bisect import bisect_left
from collections.abc import Sequence
from typing import NamedTuple

from eigenword.finding import Finding
from eigenword.lsp.edits import Change, carried
from eigenword.markup import Passage
from eigenword.text.tokens import OPAQUE, sentence_spans

_WORDS_AFTER = 4
"""Whole words that must follow a finding: room for the subject of a clause that the flagged word opens."""
_WORDS_AFTER_KIND = {"spelling": 0, "repetition": 1, "article": 1, "capital": 1, "punctuation": 1}
"""These are decided by the word itself, or by its neighbour."""
_UNDONE_BY_NEXT_KEY = ("capital", "punctuation")
"""A stop may not be the end that it seems: "on github." goes on to "github.com", and "in ." to "in .gitignore"."""
_PAUSE = 1.0
"""Seconds without a key, after which a sentence that has its end is at rest."""
_PAUSE_IN_MID_SENTENCE = 2.0
"""Writers stop to think of the next word, and a sentence without an end is seldom meant to stay so."""
_LONGEST_KEYSTROKE = 8
"""Some editors send the keys of a tenth of a second as one edit."""
_LONGEST_RUN = 200
"""Others send nothing until the keys stop. Also the reach of completion, and of an editor that wraps the line."""
_LONGEST_GAP = 2000
_PASSAGES_INSIDE = 8
"""The most footnotes that are looked past for the passage that they interrupt."""
_LETTERS = re.compile(r"[\w'’\u0300-\u036f]+")
_WORD = re.compile(rf"(?:[^\W_]|{OPAQUE})\S*")
_LAST_WORD = re.compile(r"(?<!\S)\S++ ?\Z")
_NEW_BLOCK = re.compile(r"\n[^\n\w]*[\n\w]")


class _OpenSentence(NamedTuple):
    """Its span in the source, which reaches to the cursor at least."""

    start: int
    end: int
    passage: Passage
    has_end: bool


class TypingFilter:
    def __init__(self) -> None:
        self.until = 0.0
        """When the writer will count as having stopped, by the monotonic clock."""
        self._cursor: int | None = None
        self._unseen: Change | None = None
        """All that was edited since findings were last shown."""
        self._word_start = -1

    def follow(self, change: Change, text: str) -> None:
        """Notes one edit, after which the text is `text`."""
        is_typing = _is_keystroke(change, text) or self._goes_on(change, text)
        self.until, self._cursor = math.inf if is_typing else 0.0, change.new_end
        self._unseen = self._unseen.then(change) if self._unseen else change

    def stop(self) -> None:
        self.until = 0.0

    def steadied(
        self, findings: list[Finding], shown: Sequence[Finding], passages: Sequence[Passage], text: str
    ) -> list[Finding]:
        """What to show of `findings`, where `shown` is what the last call returned."""
        change, self._unseen, cursor = self._unseen, None, self._cursor
        if cursor is None or time.monotonic() >= self.until:
            self.until, self._word_start = 0.0, -1
            return findings
        if not (sentence := _open_sentence(passages, text, cursor)):
            return self._after_stop(findings, shown, text, cursor)
        if self.until == math.inf:
            self.until = time.monotonic() + (_PAUSE if sentence.has_end else _PAUSE_IN_MID_SENTENCE)

        def is_inside(finding: Finding) -> bool:
            return sentence.start <= finding.start < sentence.end

        if change:
            growth = abs(change.new_end - change.old_end)
            near = (old for old in shown if sentence.start - growth <= old.start <= sentence.end + growth)
            shown = [kept for old in near if (kept := carried(old, change, text))]
        flags = list(filter(is_inside, shown))
        word_start = cursor
        while word_start > sentence.start and not text[word_start - 1].isspace():
            word_start -= 1
        if word_start != self._word_start:
            self._word_start = word_start
            ready = (new for new in filter(is_inside, findings) if _has_context(new, sentence.passage, word_start))
            flags += [new for new in ready if all(new.end <= up.start or up.end <= new.start for up in flags)]
        return sorted([*flags, *(other for other in findings if not is_inside(other))], key=lambda each: each.start)

    def _after_stop(self, findings: list[Finding], shown: Sequence[Finding], text: str, cursor: int) -> list[Finding]:
        """The sentence has ended, but a finding in its last word may still wait for the next key or a pause."""
        last_word = _LAST_WORD.search(text, max(0, cursor - _LONGEST_RUN), cursor)
        start, up = last_word.start() if last_word else cursor, {each.start for each in shown}
        ready = [
            each
            for each in findings
            if not (start < each.end <= cursor and each.kind in _UNDONE_BY_NEXT_KEY and each.start not in up)
        ]
        self._word_start = -1
        self.until = min(self.until, time.monotonic() + _PAUSE) if len(ready) < len(findings) else 0.0
        return ready

    def _goes_on(self, change: Change, text: str) -> bool:
        """Whether a larger edit belongs to the typing before it: more keys, a completion, or the wrapping of a line."""
        start, old_end, new_end = change
        if self._cursor is None or max(old_end, new_end) - start > _LONGEST_RUN:
            return False
        if time.monotonic() >= self.until:
            return start == old_end == self._cursor
        is_correction = start < old_end and _LETTERS.search(text, start, new_end)
        return start <= self._cursor <= old_end or (abs(start - self._cursor) <= _LONGEST_RUN and not is_correction)


def _is_keystroke(change: Change, text: str) -> bool:
    """A paste, a completion or a correction puts in whole words, and those are judged at once."""
    start, old_end, new_end = change
    removed, inserted = old_end - start, new_end - start
    if bool(removed) == bool(inserted) or removed + inserted > _LONGEST_KEYSTROKE:
        return False
    return inserted <= 1 or bool(start and _LETTERS.fullmatch(text, start - 1, new_end))


def _open_sentence(passages: Sequence[Passage], text: str, cursor: int) -> _OpenSentence | None:
    """The sentence at the cursor, unless the cursor stands after its end or outside the prose."""
    number = bisect_left(passages, cursor, key=lambda passage: passage.start)
    passage = max(passages[max(number - _PASSAGES_INSIDE, 0) : number], key=_end_of, default=None)
    if number and cursor <= _end_of(passages[number - 1]):
        passage = passages[number - 1]
    if not passage or cursor - _end_of(passage) > _LONGEST_GAP or _NEW_BLOCK.search(text, _end_of(passage), cursor):
        return None
    offset, length = passage.text_offset(cursor), len(passage.text)
    # Only what follows a full stop shows whether it ends a sentence, so a next one is made up.
    start, end = next(span for span in sentence_spans(f"{passage.text} A") if offset <= span[1])
    has_end = end <= length + 1
    if has_end and not passage.text[offset:end].strip():
        return None
    first, last = passage.source_span(start, min(end, length))
    return _OpenSentence(first, max(last, cursor), passage, has_end)


def _has_context(finding: Finding, passage: Passage, word_start: int) -> bool:
    after = passage.text[passage.text_offset(finding.end) : passage.text_offset(word_start)]
    words = len(_WORD.findall(after))
    return finding.end < word_start and words >= _WORDS_AFTER_KIND.get(finding.kind, _WORDS_AFTER)


def _end_of(passage: Passage) -> int:
    return passage.start + passage.ends[-1]
