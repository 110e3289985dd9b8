"""The fields of YAML or TOML front matter that readers see, such as the title."""

import re

from eigenword.markup.escapes import Escape, in_double_quotes, in_literal_string
from eigenword.markup.inline import Inline, escaped, reads_as
from eigenword.markup.markdown.inline import MARKDOWN
from eigenword.markup.scanner import Scanner

OPENER = re.compile(r"(?:---|\+\+\+)[ \t]*+\n(?![ \t]*+\n)")
CLOSER = re.compile(r"^(?:---|\+\+\+|\.\.\.)[ \t]*+$", re.MULTILINE)

_FIELD = re.compile(
    r"""^(?:(?P<long>abstract|excerpt|summary)|title|subtitle|description|tagline|caption)[ ]*+(?::(?!\S)|=)
    (?: [ ]*+[|>][-+\d]{0,2}+[ ]*+(?=\n)(?P<block>(?:\n(?:[ \t].*)?)*+)
      | [ ]*+(?P<triple>"{3}|'{3})(?P<multiline>(?s:.){0,5000}?)(?P=triple)
      | (?:[ ]*+\n[ ])?[ ]*+
        (?: "(?P<double>(?:[^"\\]|\\(?s:.))*+)"
          | '(?P<single>(?:[^']|'')*+)'
          | (?![\w-]++:\s)(?P<plain>[^\s\[{&*!|>\#"'-](?:[^\s]|[ \t](?!\#)|\n(?=[ \t]))*+)
        )
    )""",
    re.VERBOSE | re.MULTILINE | re.IGNORECASE,
)
_COMMENT = re.compile(r"(?<!\S)#.*")
_INDENTED = re.compile(r"(?:[ \t].*\n?|\n)++")


def _in_single_quotes(text: str) -> str:
    return text.replace("'", "''")


_IN_DOUBLE_QUOTES = Inline(
    ("\\", r"\\[nt]", reads_as(" ")),
    ("\\", r"\\u([0-9a-cA-C]\w{3})(?<=[0-9a-fA-F]{4})", lambda s, match: s.put(*match.span(), chr(int(match[1], 16)))),
    ("\\", r'\\(")', escaped),
    *MARKDOWN.rules,
)
_IN_SINGLE_QUOTES = Inline(("'", "''", reads_as("'")), *MARKDOWN.rules)


class FrontMatterScanner(Scanner):
    inline = MARKDOWN
    carried = ("in_block_scalar",)
    in_block_scalar = False

    def read_block(self) -> None:
        continued = _INDENTED.match(self.block) if self.in_block_scalar else None
        if continued:
            self._read_paragraphs(0, continued[0], is_clipped=False)
        self.in_block_scalar = bool(continued and continued.end() == len(self.block))
        for field in _FIELD.finditer(self.block):
            kind = field.lastgroup or ""
            escapes: tuple[Escape, ...] = ()
            if kind == "single":
                escapes = (_in_single_quotes if ":" in field[0].partition("'")[0] else in_literal_string,)
            elif kind == "double":
                escapes = (in_double_quotes,)
            self.inline = {"double": _IN_DOUBLE_QUOTES, "single": _IN_SINGLE_QUOTES}.get(kind, MARKDOWN)
            self.prose.escapes = escapes
            self._read_paragraphs(field.start(kind), field[kind], is_clipped=not field["long"])
            self.inline, self.prose.escapes = MARKDOWN, ()
            self.in_block_scalar = kind == "block" and field.end() == len(self.block)
        for comment in _COMMENT.finditer(self.block):
            self.comment(comment[0], comment.end())

    def _read_paragraphs(self, start: int, text: str, *, is_clipped: bool) -> None:
        for paragraph in re.finditer(r"\S(?:.|\n(?![ \t]*+(?:\n|- |\Z)))*+", text):
            self.prose.clipped = is_clipped
            self.paragraph.append((start + paragraph.start(), paragraph[0]))
            self.end_paragraph()
