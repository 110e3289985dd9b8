"""Markdown: CommonMark with GitHub's, Pandoc's and Quarto's extensions, and MDX."""

import re

from eigenword.markup.html.tags import RAW_TAGS, end_tag
from eigenword.markup.limits import check_nesting
from eigenword.markup.markdown.inline import MARKDOWN, TABLE_ROW
from eigenword.markup.scanner import AFTER_LONG_LINE, BLANK_LINES, Scanner, indentation

_FRONT_MATTER = re.compile(r"(?:---|\+\+\+)[ \t]*+\n(?![ \t]*+\n)")
_FRONT_MATTER_END = re.compile(r"^(?:---|\+\+\+|\.\.\.)[ \t]*+$", re.MULTILINE)
_CONTAINER = re.compile(
    r"[ \t]*+(?:(>) ?|(?:[-*+:]|(\d{1,9}|#)[.)]|(\[\^[^\s\]]++\]:))(?:[ \t]{1,4}(?![ \t])|[ \t]|\Z))"
)
_LEAF = re.compile(
    rf"""
      (?P<fence>`{{3,}}+(?!.*`)|~{{3,}}+)
    | (?P<heading>\#{{1,6}}[ \t]++)
    | (?P<comment><!--(?!.*?-->.)|\{{/\*(?!.*?\*/\}}.))
    | <(?P<raw>(?i:{RAW_TAGS}))(?![^\s>])
    | (?P<math>\$\$(?!.*\$\$))
    | \{{[%{{][-<%]?\s*+(?P<template>highlight|comment)\b
    | (?P<admonition>(?:!!!|\?\?\?\+?|===)[ ]["\w])
    | (?=.*["'={{])(?P<module>import\s(?:["'{{*]|\w++(?:,|\sfrom\s["']))|export\s(?:const|default|function|let|var|\{{))
    | (?P<row>\|)
    | (?P<nothing>:::|\[[^\]]++\]:[ \t]*+(?:<|\S++(?:\Z|\s++["'(]))|[-=+:*_ ]++\Z|\{{%.*%\}}\Z|\{{\{{[<%].*\}}\}}\Z)
    """,
    re.VERBOSE,
)
_LINK_COMMENT = re.compile(r"\[(?://|comment)\]:\s*+(?:#|<>)\s*+[(\"']")
_TASK = re.compile(r"\[[ xX]\][ \t]++")
_TABLE_RULE = re.compile(r"[ \t>]*+(?=[^|\n]*+\|)[|:]*+[ \t:]*+-[-|: \t]*+$", re.MULTILINE)
_QUOTED_FENCE_LINE = re.compile(r"[ \t]*+>[ \t>]*+")
_CLOSERS = {
    "<!--": re.compile("-->"),
    "{/*": re.compile(r"\*/\}"),
    "$$": re.compile(r"\$\$.*"),
    "highlight": re.compile(r"(?:end|/)highlight *+[->%]++\}.*"),
    "comment": re.compile(r"(?:end|/)comment *+[->%]++\}.*"),
}


class MarkdownScanner(Scanner):
    block_end = re.compile(rf"\n(?:{BLANK_LINES}|{AFTER_LONG_LINE}|(?=#{{1,6}} |[-*] [A-Z\[]))")
    inline = MARKDOWN
    carried = ("margins",)
    margins: tuple[int, ...] = ()
    """The columns at which the text of the open list items begins."""

    def read_block(self) -> None:
        if self.is_first_block and _FRONT_MATTER.match(self.block + "x"):
            self.skip_to(_FRONT_MATTER_END, 4)
        self._margins = list(self.margins)
        self._quotes = 0
        self._in_table = False
        for start, line in self.lines():
            if line[:1].isalpha() and "|" not in line and not line.startswith(("import ", "export ")):
                if not self.paragraph:
                    self._margins.clear()
                self.paragraph.append((start, line))
            elif line.lstrip() == ">" and self.paragraph and self.paragraph[0][1].startswith("<"):
                self.paragraph.append((start, line))  # the end of a tag of several lines, not a quote
            elif (offset := self._enter_containers(start, line)) is not None:
                self._read_leaf(start + offset, line[offset:])
        self.margins = tuple(self._margins)

    def _enter_containers(self, start: int, line: str) -> int | None:
        """Where the line's own text begins, after the marks of quotes and lists. None if it is indented code."""
        if not line:
            return None
        indent = indentation(line, 4)
        marker = _CONTAINER.match(line)
        if marker and marker[2] and len(marker[2]) > 2 and self.paragraph and not self._margins:
            marker = None  # a year at the start of a wrapped line
        if marker or not self.paragraph:
            while self._margins and self._margins[-1] > indent:
                self._margins.pop()
        is_line_start = start == 0 or self.block[start - 1] == "\n"
        if is_line_start and not self.paragraph and self._is_code(indent, self._margins[-1] if self._margins else 0):
            return None
        offset = quotes = depth = 0
        column = 0
        while marker:
            offset = marker.end()
            column += len(marker[0].expandtabs(4))
            if marker[1]:
                quotes += 1
            else:
                self.end_paragraph()
                self._in_table = False
                if not quotes:
                    self._margins.append(indent + 4 if marker[3] else column)
            depth += 1
            check_nesting(depth)
            marker = _CONTAINER.match(line, offset)
        if quotes > self._quotes:
            self.end_paragraph()
        self._quotes = quotes
        rest = line[offset:]
        if depth and not self.paragraph and self._is_code(indentation(rest, 4), 0):
            return None
        task = _TASK.match(rest) if depth else None
        return offset + (task.end() if task else len(rest) - len(rest.lstrip()))

    def _is_code(self, indent: int, margin: int) -> bool:
        return indent >= margin + 4 and self.syntax != "mdx"

    def _read_leaf(self, start: int, text: str) -> None:
        leaf = _LEAF.match(text)
        kind = leaf and leaf.lastgroup
        if kind == "module" and self.paragraph:
            self.paragraph.append((start, text))
        elif leaf and kind == "comment":
            end = self.skip_to(_CLOSERS[leaf[0]], start + 2)
            self.comment(self.block[start:end], end)
        elif leaf and kind == "math":
            self._skip_math(start)
        elif leaf and kind not in ("row", "heading"):
            self.end_paragraph()
            self._skip(leaf, start)
        elif leaf and kind == "heading":
            self.read_alone(start + leaf.end(), text[leaf.end() :].rstrip("# "))
        elif kind == "row" or ("|" in text and (self._in_table or _TABLE_RULE.match(self.block, self.position))):
            self._in_table = True
            self.read_alone(start, text, TABLE_ROW)
        elif text:
            self.paragraph.append((start, text))
        else:
            self.end_paragraph()

    def _skip_math(self, start: int) -> None:
        if any("$$" in text for _, text in self.paragraph[-20:]):  # this closes mathematics that began in mid-line
            self.paragraph.append((start, self.block[start : self.position].rstrip()))
            self.end_paragraph()
        else:
            self.end_paragraph()
            self.skip_to(_CLOSERS["$$"], start + 2)

    def _skip(self, leaf: re.Match[str], start: int) -> None:
        if fence := leaf["fence"]:
            self._skip_fence(fence[0], min(len(fence), 12))
        elif leaf["raw"]:
            self.skip_to(end_tag(leaf["raw"], ".*"), start)
        elif leaf["template"]:
            self.skip_to(_CLOSERS[leaf["template"]], start)
        elif leaf["admonition"]:
            self._margins.append((self._margins[-1] if self._margins else 0) + 4)
        elif leaf["module"]:
            self.skip_block()
        elif link_comment := _LINK_COMMENT.match(leaf.string):
            self.comment(leaf.string[link_comment.end() :], start + len(leaf.string))

    def _skip_fence(self, mark: str, length: int) -> None:
        closer = re.compile(rf"^[ \t>]*+{mark}{{{length},}}+[ \t]*+$", re.MULTILINE)
        if not self._quotes:
            self.skip_to(closer, self.position)
            return
        for start, line in self.lines():
            if not _QUOTED_FENCE_LINE.match(line):
                self.position = start
                break
            if closer.match(line):
                break
