"""Plain text, whose only markup is its layout. Mail, commit messages and comments build on it."""

import re

from eigenword.markup.code.lines import is_plainly_code, looks_like_code
from eigenword.markup.inline import Inline, code, descend, opaque
from eigenword.markup.scanner import AFTER_LONG_LINE, BLANK_LINES, Scanner

_MARKER = re.compile(r"(?:[-*+•‣◦▪–]|#{1,6}|\d{1,3}(?:\.\d{1,3})*+[.)]|\(?[a-z]\)|\(\d{1,3}\))[ \t]++(?:\[[ xX]\] )?")
_NOT_PROSE = re.compile(r"[^\w\ufffc]{3,}+\Z|_{3,}+\Z|\$ [a-z./]")
_UNDERLINE = re.compile(r"([-=~*^])\1{2,}+\Z")
_FENCE_END = re.compile(r"```.*")
_QUOTE_MARKS = re.compile(r"[ \t>]*+")
_WIDEST_MARGIN = 80
_FULL_LINE = 50
"""A line that stops short of this, with room for the next word, was ended on purpose."""


def _quotation(scanner: Scanner, match: re.Match[str]) -> None:
    """Typewriters opened a quotation with a backtick."""
    scanner.words(match.start(), match[0].replace("`", "'"))


class TextScanner(Scanner):
    block_end = re.compile(rf"\n(?:{BLANK_LINES}|{AFTER_LONG_LINE})")
    inline: Inline = Inline(
        ("`", r"`[^`'\s]++'(?![\w`])|``[^`']++''", _quotation),
        ("`", r"(?<!`)(``?+)(?!`)([^`]++)\1", code),
        ("<", r"<(?:\w++://|[\w.+-]++@)[^\s<>]++>", opaque),
        ("*_", r"(?<![^\s(])(\*\*?+|_)([^\W_][^*_]*+)(?<!\s)\1(?!\w)", descend),
    )

    def read_block(self) -> None:
        for start, line in self.lines():
            marks = _QUOTE_MARKS.match(line)
            assert marks
            if self.paragraph and ">" in marks[0] and not self.is_paragraph_quoted():
                self.end_paragraph()
            self.read_line(start + marks.end(), line[marks.end() :])

    def is_paragraph_quoted(self) -> bool:
        start = self.paragraph[0][0]
        margin = self.block[max(0, start - _WIDEST_MARGIN) : start].rpartition("\n")[2]
        return margin.lstrip().startswith(">")

    def read_line(self, start: int, text: str) -> None:
        """Reads a line, less its indentation, as the start of a paragraph or as more of one."""
        if self.comment(text, start + len(text), alone=True):
            return
        if text.startswith("```") and "`" not in text.lstrip("`"):
            self.end_paragraph()
            self.skip_to(_FENCE_END, self.position)
        elif not text or _NOT_PROSE.match(text) or self._is_code(start, text):
            self.prose.clipped |= len(self.paragraph) == 1 and bool(_UNDERLINE.match(text))
            self.end_paragraph()
        elif marker := _MARKER.match(text):
            self.begin_clipped(start + marker.end(), text[marker.end() :])
            if text.startswith("#"):
                self.end_paragraph()
        else:
            if self.paragraph and not _runs_on(self.paragraph[-1][1], text):
                self.prose.clipped |= len(self.paragraph) == 1 and self.paragraph[0][1][-1:].isalnum()  # a heading
                self.end_paragraph()
            self.paragraph.append((start, text))

    def _is_code(self, start: int, text: str) -> bool:
        return is_plainly_code(text) or (self.block.endswith(("\t", "  "), 0, start) and looks_like_code(text))


def _runs_on(line: str, following: str) -> bool:
    first_word = following.partition(" ")[0]
    if first_word.endswith(":") and following[0].isupper():
        return False
    if not following[0].isupper() or first_word == "I" or (line[-2:-1].isalpha() and line[-1] == "-"):
        return True
    # A short line is a heading, a greeting or an address, unless it breaks off in the middle of a sentence.
    return len(line) + len(first_word) >= _FULL_LINE or (len(line) >= 30 and line.rpartition(" ")[2].islower())
