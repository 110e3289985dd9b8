"""Commit messages."""

import re

from eigenword.markup.plain import TextScanner
from eigenword.markup.scanner import indentation

_END = re.compile(r"\S -++ ?>8 ?-++\Z|diff --git ")
_TRAILER = re.compile(r"(?:[A-Z][a-z]*+(?:-[A-Za-z]++)++|Fixes|Closes|Refs|Link|Cc|Bug): |\(cherry picked from ")
_SUBJECT_PREFIX = re.compile(r"(?:(?:fixup|squash|amend)! |\[[^\[\]]*+\] ?|[\w./,-]++(?:\([^()]*+\))?!?: )*+")


class CommitScanner(TextScanner):
    def read_block(self) -> None:
        for start, line in self.lines():
            text = line.lstrip()
            if _END.match(line):
                self.skip_document()
            elif line.startswith("#"):
                self.comment(line, start + len(line))
            elif line.startswith(">") or _TRAILER.match(line) or (indentation(line) >= 4 and self._is_apart(text)):
                self.end_paragraph()
            elif self.is_first_block and start == 0 and (prefix := _SUBJECT_PREFIX.match(line)):
                self.read_line(prefix.end(), line[prefix.end() :])
                self.prose.clipped = bool(self.paragraph)
            else:
                self.read_line(start + len(line) - len(text), text)

    def _is_apart(self, text: str) -> bool:
        """Whether an indented line is quoted code or output, not part of a list."""
        return not text.startswith(("- ", "* ")) and (not self.paragraph or self.paragraph[-1][1].endswith(":"))
