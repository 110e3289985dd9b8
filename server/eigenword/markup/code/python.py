"""Python, whose docstrings are the strings that are a statement by themselves."""

import re

from eigenword.markup.code.scanner import CodeScanner
from eigenword.markup.escapes import in_literal_string
from eigenword.markup.inline import Inline, escaped

_DEFINITION = re.compile(r"^[ \t]*+(?:async def|def|class) ", re.MULTILINE)
_BEFORE_STATEMENT = re.compile(r"(?:\A|(?<!\\)(?<!\\ )\n|\):|\bclass \w++:)[ \t]*+[rRuU]?\Z")
_AFTER_STATEMENT = re.compile(r"[ \t]*+(?:#|\n|\Z)")
_LOOKBEHIND = 200


def _in_single_quotes(text: str) -> str:
    return text.replace("'", "\\'")


class PythonScanner(CodeScanner):
    inline = Inline(("\\", r"\\(['\"])", escaped), *CodeScanner.inline.rules)
    carried = (*CodeScanner.carried, "depth")
    depth = 0
    """How many brackets are open."""

    def pass_code(self, start: int, end: int) -> None:
        for definition in _DEFINITION.finditer(self.block, start, end):  # a bracket left open reaches no further
            self.depth, start = 0, definition.start()
        count = self.block[start:end].count
        self.depth = max(0, self.depth + sum(map(count, "([{")) - sum(map(count, ")]}")))

    def is_docstring(self, opener: re.Match[str]) -> bool:
        start = opener.start()
        return not self.depth and bool(_BEFORE_STATEMENT.search(self.block, max(0, start - _LOOKBEHIND), start))

    def read_short_string(self, string: re.Match[str]) -> None:
        if "\n" not in string[0] and _AFTER_STATEMENT.match(self.block, string.end()) and self.is_docstring(string):
            self.end_comment()
            is_raw = self.block.endswith(("r", "R"), 0, string.start())
            escape = in_literal_string if is_raw else _in_single_quotes
            self.prose.escapes = (escape,) if string[0][0] == "'" else ()
            self.read_comment_line(string.start() + 1, string[0][1:-1])
            self.end_comment()
            self.prose.escapes = ()
