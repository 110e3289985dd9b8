"""Go, whose comments open with the name that they describe, and indent their examples."""

import re

from eigenword.markup.code.scanner import CodeScanner
from eigenword.markup.scanner import indentation

_OPENING_NAME = re.compile(r"[ \t]*+(?:(?:An?|The|Package|Command)[ ])?(\w++)[ ]")
_NEXT_CODE = re.compile(r".*\n(?:[ \t]*+//.*\n)*+(.*)")
_DECLARED = re.compile(r"[ \t]*+(?:(?:func(?: \([^()]*+\))?|type|var|const|package) )?(\w++)(?!\.| :=)")
_STATEMENTS = frozenset("break case continue default defer else for go if import return select switch".split())
_CALL = re.compile(r"[ \t]*+[a-z]\w*+(?:\(.*\)\s*+\Z| [-+]?= |\+\+|\[)")
_ITEM = re.compile(r"[ \t]*+(?:[-*+•]|\d{1,3}[.)])[ \t]")


class GoScanner(CodeScanner):
    carried = (*CodeScanner.carried, "_margin", "_in_list")
    _name: re.Pattern[str] | None = None
    _name_start = -1
    _margin: int | None = None
    """The indentation of the comment's first line."""
    _in_list = False

    def read_block(self) -> None:
        self._name = None
        super().read_block()
        self.end_paragraph()

    def end_comment(self) -> None:
        super().end_comment()
        self._name, self._margin, self._in_list = None, None, False

    def read_comment_line(self, start: int, line: str) -> None:
        indent = indentation(line)
        if line and self._margin is None and self.block.endswith("//", 0, start):
            self._margin = 1 if line[0] == "\t" else max(1, indent)
            self._find_name(start, line)
        elif line and self._margin is None and self.block.endswith("\n", 0, start):
            self._margin = indent
        if line and self._margin is not None:
            self._in_list = bool(_ITEM.match(line)) or (self._in_list and indent > self._margin)
            runs_on = bool(self.paragraph) and line[0] == " " and self.paragraph[-1][1][-1:] not in ":."
            if indent > self._margin and not (self._in_list or runs_on):
                self.comment(line, start + len(line))
                self.end_paragraph()
                return
        super().read_comment_line(start, line)

    def _find_name(self, start: int, line: str) -> None:
        opening = _OPENING_NAME.match(line)
        if not opening:
            return
        before = self.block[self.block.rfind("\n", 0, start) + 1 : start - 2]
        following = None if before.strip() else _NEXT_CODE.match(self.block, start)
        code = following[1] if following else before
        declared = None if _CALL.match(code) else _DECLARED.match(code)
        if declared and declared[1] not in _STATEMENTS and declared[1].lower() == opening[1].lower():
            self._name, self._name_start = re.compile(rf"(?<![\w.]){opening[1]}(?!\.?\w)"), start + opening.start(1)

    def words(self, start: int, text: str) -> None:
        """An exported name is code throughout its comment. Any other may also be a plain word there."""
        done = 0
        for name in self._name.finditer(text) if self._name else ():
            if name[0][0].isupper() or self.in_block(start + name.start()) == self._name_start:
                super().words(start + done, text[done : name.start()])
                self.put_unknown(start + name.start(), start + name.end(), name[0])
                done = name.end()
        super().words(start + done, text[done:])
