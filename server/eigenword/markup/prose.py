"""Collecting the pieces of prose that a format finds into passages."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from zlib import crc32

from eigenword.markup.addresses import address_spans
from eigenword.markup.escapes import Escape
from eigenword.markup.passage import SOFT_HYPHEN, Passage, Piece, assemble, start_of
from eigenword.text.tokens import OPAQUE, sentence_spans

_SINGLY_SPACED = re.compile(r"[^ ]++(?: [^ ]++)*+")
_HYPHEN_AT_LINE_END = re.compile(r"(?<=[^\W\d_])[-\u2010\u00ad][ \t]*+\n[ \t]*+(?=[^\W\d_])")
_FIRST_HALF = re.compile(r"(?<![\w./-])[^\W\d_]{2,}+\Z")
_SECOND_HALF = re.compile(r"[^\W\d_]{2,}+(?![\w/-])")
_LONGEST_HALF = 30
_BROKEN_WORD = re.compile(
    rf"""
      {OPAQUE}(?!s\b)\w[\w{SOFT_HYPHEN}]*+{OPAQUE}?         # the rest of a name, but for a plural
    | (?<!\w)\w*+{SOFT_HYPHEN}{OPAQUE}\w*+ | {OPAQUE}{SOFT_HYPHEN}\w*+
    | (?<!\w)(?:\w*+\[[^\W\d]{{1,3}}\]\w++ | \w++\[[^\W\d]{{1,3}}\])   # "[T]he", in a quotation
    """,
    re.VERBOSE,
)
_START_OF_WORD = re.compile(rf"(?<!\w)\w++{OPAQUE}")
_LONG_PASSAGE = 8000
_SENTENCES_IN_A_PART = 8
LETTER = re.compile(r"[^\W\d_]")


@dataclass(slots=True)
class _Draft:
    """A passage that is being written. Positions are in the source."""

    pieces: list[Piece] = field(default_factory=list)
    gap: int = -1
    """Where white space began, if no text has followed it yet."""
    gap_end: int = -1
    """Where the last entity or macro ended that began such a gap."""
    code: dict[int, str] = field(default_factory=dict)
    macros: list[int] = field(default_factory=list)
    word_parts: set[int] = field(default_factory=set)
    """The opaque tokens that may be the end of a word."""


class Prose:
    """The passages of one block, and the one being written. Any run of white space reads as one space."""

    def __init__(self) -> None:
        self.passages: list[Passage] = []
        self.clipped = False
        self.escapes: tuple[Escape, ...] = ()
        """This and `clipped` are given to each passage as it ends."""
        self.quote_depth = 0
        """How many block quotes are open."""
        self._draft = _Draft()
        self._interrupted: list[tuple[_Draft, bool, tuple[Escape, ...]]] = []

    @property
    def is_in_passage(self) -> bool:
        return bool(self._draft.pieces)

    def add(self, start: int, text: str) -> None:
        """Adds text that stands in the source as it is."""
        done = 0
        for hyphen in _HYPHEN_AT_LINE_END.finditer(text) if "\n" in text else ():
            self._add_words(start + done, text[done : hyphen.start()])
            self.put(start + hyphen.start(), start + hyphen.end(), SOFT_HYPHEN if _breaks_a_word(hyphen) else "-")
            done = hyphen.end()
        self._add_words(start + done, text[done:])

    def _add_words(self, start: int, text: str) -> None:
        draft = self._draft
        text = text.replace("\n", " ").replace("\t", " ")
        bare = text.strip(" ")
        if draft.gap < 0 and text.startswith(" "):
            draft.gap = start
        if "  " in bare:
            for run in _SINGLY_SPACED.finditer(text):
                self.put(start + run.start(), start + run.end(), run[0])
                draft.gap = start + run.end() if run.end() < len(text) else -1
        elif bare:
            start += text.find(bare[0])
            self.put(start, start + len(bare), bare)
            draft.gap = start + len(bare) if text[-1] == " " else -1

    def put(self, start: int, end: int, text: str) -> None:
        """Adds text that a span of the source stands for."""
        draft = self._draft
        if draft.gap >= 0 and draft.pieces:
            draft.pieces.append((draft.gap, max(draft.gap + 1, draft.gap_end), " "))
        draft.gap = -1
        draft.pieces.append((start, end, text))

    def put_unknown(self, start: int, end: int, code: str | None = None) -> None:
        """Adds code or a macro. Unlike a citation, it may be the rest of the word that it touches."""
        self.put(start, end, OPAQUE)
        self._draft.word_parts.add(start)
        if code:
            self._draft.code[start] = code

    def mark_macro(self, position: int) -> None:
        self._draft.macros.append(position)

    def space(self, start: int, end: int) -> None:
        if self._draft.gap < 0:
            self._draft.gap, self._draft.gap_end = start, end

    def end_passage(self) -> None:
        draft = self._draft
        if not draft.pieces:
            draft.macros.clear()
            return
        self._draft = _Draft()
        passage = assemble(draft.pieces)
        passage.clipped, passage.escapes = self.clipped, self.escapes
        passage.quoted = self.quote_depth > 0
        if draft.code:
            passage.code = tuple([(passage.text_offset(start), code) for start, code in draft.code.items()])
        if draft.macros:
            passage.macros = tuple(sorted(set(map(passage.text_offset, draft.macros))))
        if addresses := list(address_spans(passage.text)):
            passage = passage.hiding(addresses)
        if draft.word_parts:
            words = _START_OF_WORD.finditer(passage.text)
            starts = [w.span() for w in words if passage.source_span(w.end() - 1, w.end())[0] in draft.word_parts]
            passage = passage.hiding(starts) if starts else passage
        passage = without_broken_words(passage)
        if len(passage.text) > _LONG_PASSAGE:
            self.passages += _parts(passage)
        elif LETTER.search(passage.text):
            self.passages.append(passage)

    def begin_aside(self, *, clipped: bool = False) -> None:
        """Begins a footnote or the like, after which the sentence that it interrupts goes on."""
        self._interrupted.append((self._draft, self.clipped, self.escapes))
        self._draft, self.clipped = _Draft(), clipped

    def end_aside(self) -> None:
        self.end_passage()
        if self._interrupted:
            self._draft, self.clipped, self.escapes = self._interrupted.pop()

    def take(self) -> list[Passage]:
        """Ends whatever is open, and hands over the passages in order."""
        while self._interrupted:
            self.end_aside()
        self.end_passage()
        passages, self.passages = self.passages, []
        if len(passages) > 1:
            passages.sort(key=start_of)
        return passages


def without_broken_words(passage: Passage) -> Passage:
    """What is left of a word beside an opaque token is opaque too, so that it is not taken for a word."""
    if OPAQUE not in passage.text and "[" not in passage.text:
        return passage
    spans = [word.span() for word in _BROKEN_WORD.finditer(passage.text)]
    return passage.hiding(spans) if spans else passage


def _breaks_a_word(hyphen: re.Match[str]) -> bool:
    """Whether a hyphen at the end of a line may be the typesetter's, unlike those of "x-ray" and "up-to-date"."""
    first = _FIRST_HALF.search(hyphen.string, max(0, hyphen.start() - _LONGEST_HALF), hyphen.start())
    second = _SECOND_HALF.match(hyphen.string, hyphen.end())
    return bool(first and second and first[0][1:].islower() and second[0].islower())


def _parts(passage: Passage) -> Iterator[Passage]:
    """Cuts a passage that is too long to read at every keystroke.

    Each sentence decides by its own words whether a part ends with it, so an edit moves no other cut.
    """
    text, part_start = passage.text, 0
    for start, end in sentence_spans(text):
        if end == len(text) or crc32(text[start:end].encode(errors="replace")) % _SENTENCES_IN_A_PART == 0:
            yield passage.part(part_start, end - text.endswith(" ", 0, end))
            part_start = end
