"""Org."""

import re

from eigenword.markup.inline import (
    QUOTED_SYMBOL,
    TEX_MATH,
    Inline,
    aside,
    between,
    code,
    comment,
    cut,
    descend,
    drop,
    macro,
    opaque,
    reads_as,
)
from eigenword.markup.latex.names import MATH_ENVIRONMENTS, RAW_ENVIRONMENTS
from eigenword.markup.scanner import AFTER_LONG_LINE, BLANK_LINES, Scanner, indentation

_LINE = re.compile(
    r"""
      (?P<heading>\*++[ ]++(?:(?:TODO|DONE|NEXT|WAIT(?:ING)?|HOLD|CANCELL?ED|COMMENT)\b[ ]*+)?(?:\[\#\w\][ ]*+)?)
    | [ \t]*+ (?:
        \#\+(?i:begin_(?P<raw>src|example|export|comment|latex|html))\b
      | \#\+(?i:(?P<quote>begin|end)_(?:quote|verse))\b
      | (?P<titled>\#\+(?i:title|subtitle|caption|description):)
      | (?P<comment>\#(?:[ ]|\Z))
      | (?P<drawer>:(?!(?i:END):)[\w-]++:\Z)
      | \\begin\{(?P<environment>[A-Za-z]++)\*?\}
      | (?P<row>\|)
      | (?P<item>(?:[-+*]|\d{1,3}[.)]|\[fn:[\w-]++\])[ \t]++(?:\[@\d++\][ ])?(?:\[[ xX-]\][ ])?)
      | (?P<nothing>\#\+|:(?:[ ]|\Z)|:[\w+-]++:(?:[ ]|\Z)|(?:SCHEDULED|DEADLINE|CLOSED|CLOCK):|[-+=]{5}|%%\(|\Z)
    )
    """,
    re.VERBOSE,
)
_TAGS = re.compile(r"[ \t]:[\w@#%:]++\Z")
_DRAWER_END = re.compile(r"^[ \t]*+:END:[ \t]*+$|\Z", re.MULTILINE | re.IGNORECASE)
_QUOTE_END = re.compile(r"#\+end_(?:quote|verse)", re.IGNORECASE)
_BEFORE = r"""(?<![^\s\u200b({\['"“‘—–/*_-])"""
_AFTER = r"""(?![^\s\u200b.,;:!?'"”’)}\]\[\\—–/*_-])"""


def _verbatim(mark: str) -> str:
    return rf"{_BEFORE}{mark}(?=\S)(.{{1,300}}?)(?<!\s){mark}{_AFTER}"


def _emphasis(mark: str) -> str:
    return rf"{_BEFORE}[{mark}](?=\S)([^{mark}]++)(?<!\s)[{mark}]{_AFTER}"


_INLINE = Inline(
    *((mark, _verbatim(mark), code) for mark in "=~"),
    *((mark, _emphasis(mark), descend) for mark in "*/_+"),
    ("[", r"\[\[[^\[\]]++\]\[([^\[\]]++)\]\]", descend),
    ("[", r"\[fn:[\w-]*+:((?:[^\[\]]++|\[\[[^\[\]]++\](?:\[[^\[\]]++\])?\])++)\]", aside),
    ("[", r"\[fn:[\w-]++\]|\[\d*+(?:%|/\d*+)\]", drop),
    ("[", r"\[\[[^\[\]]++\]\]|\[(?:cite[:/]|\d{4}-\d\d)[^\[\]]++\]", opaque),
    ("<", r"<<<?[^<>]++>>>?", drop),
    ("<", r"<(?:\d{4}-\d\d|\w++:)[^<>]++>", opaque),
    ("{", between(r"\{\{\{", r"\}\}\}"), macro),
    ("\u200b", "\u200b", drop),  # Org's way to put markup in the middle of a word
    QUOTED_SYMBOL,
    ("@", r"@@comment:([^@]*+)@@", comment),
    ("@", r"@@\w++:[^@]*+@@", opaque),
    ("sc", r"(?:src|call)_[\w-]++(?:\[[^\[\]]*+\])?(?:\{[^{}]*+\}|\([^()]*+\))", opaque),
    (":", r"(?<=\s)::(?!\S)", cut),
    *TEX_MATH,
    ("\\", between(r"\\\[", r"\\\]"), opaque),
    ("\\", r"\\\\|\\nbsp(?:\{\})?", reads_as(" ")),
    ("\\", r"\\[A-Za-z]++(?:\{[^{}]*+\})*+", macro),
)
_ROW = Inline(("|", r"\|", cut), *_INLINE.rules)


class OrgScanner(Scanner):
    block_end = re.compile(rf"\n(?:{BLANK_LINES}|{AFTER_LONG_LINE}|(?=\*++ ))")
    inline = _INLINE

    def read_block(self) -> None:
        item_indent = -1
        for start, line in self.lines():
            match = _LINE.match(line)
            if not match:
                if item_indent >= 0 and indentation(line) <= item_indent and not line[:1].islower():
                    self.end_paragraph()
                    item_indent = -1
                self.paragraph.append((start, line))
                continue
            kind, rest = match.lastgroup, line[match.end() :]
            if kind == "comment":
                self.comment(rest, start + len(line))
            elif kind == "environment":
                self._read_environment(match, start)
            elif kind in ("heading", "titled"):
                tags = _TAGS.search(rest)
                self.read_alone(start + match.end(), rest[: tags.start()] if tags else rest)
            elif kind == "row":
                self.read_alone(start, line, _ROW)
            else:
                self.end_paragraph()
                if kind == "item":
                    item_indent = indentation(line)
                    self.begin_clipped(start + match.end(), rest)
                    self.prose.clipped = "[fn:" not in match[0]
                elif kind == "raw":
                    closer = re.compile(rf"^[ \t]*+#\+end_{match[kind].lower()}.*", re.MULTILINE | re.IGNORECASE)
                    self.skip_to(closer, self.position)
                elif kind == "quote":
                    self.end_quote() if match[kind].lower() == "end" else self.begin_quote(_QUOTE_END)
                elif kind == "drawer":
                    self.skip_to(_DRAWER_END, self.position)

    def _read_environment(self, match: re.Match[str], start: int) -> None:
        name = match["environment"]
        if name in MATH_ENVIRONMENTS and self.paragraph:
            self.paragraph.append((start, match.string))
        else:
            self.end_paragraph()
            known = name in MATH_ENVIRONMENTS or name in RAW_ENVIRONMENTS
            self.skip_to(re.compile(rf"\\end\{{{name if known else '[A-Za-z]++'}\*?\}}.*"), start)
