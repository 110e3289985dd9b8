"""AsciiDoc."""

import re

from eigenword.markup.inline import (
    ENTITY,
    ESCAPE,
    Inline,
    aside,
    between,
    caption,
    code,
    cut,
    descend,
    drop,
    macro,
    opaque,
    reads_as,
)
from eigenword.markup.scanner import InlineReader, Scanner

_LINE = re.compile(
    r"""
      (?P<raw>(?:-{4,}+|\.{4,}+|\+{4,}+|/{4,}+|,===)\Z|```)
    | (?P<comment>//)
    | (?P<table>[|!]===++\Z)
    | (?P<delimiter>(?:[=*_~^]{4,}+|--|\+|'''|<<<)?\Z)
    | (?P<style>\[.*\]\Z)
    | (?P<titled>:(?:description|doctitle|navtitle):[ ]++|(?=image::))
    | (?P<attribute>:!?\w[\w-]*+!?:(?:[ ]|\Z))
    | (?P<macro>\w++::[^\s\[]*+\[.*\]\Z)
    | (?P<heading>[=\#]{1,6}[ ]++|\.(?=[^\s.]))
    | (?P<item>
        [ \t]*+(?:[-*•]++|\.++|\d{1,3}\.|[a-z]\.|<(?:\d++|\.)>)[ \t]++(?:\[[ x*]\][ ])?
      | (?:NOTE|TIP|IMPORTANT|WARNING|CAUTION):[ ]
      | [^\n]{1,200}?(?::{2,4}|;;)(?:[ \t]++|\Z)
    )
    """,
    re.VERBOSE,
)
_ADMONITION = re.compile(r"[A-Z]++: ")
_RAW_STYLE = re.compile(r"\[(?:source|listing|literal|pass|stem|latexmath|asciimath|comment|synopsis|plantuml|,)")
_ATTRIBUTES = r"\[[^\[\]]*+\]"
_IMAGE = r"""image::?[^\s\[\]]{1,500}+\[(?:alt=)?+(?:"([^"\[\]]++)"|([^\[\],="]++)(?!=))[^\[\]]*+\]"""
_LONGEST_DELIMITER = 40

_INLINE = Inline(
    ("\"'", r"""(?<![\w`])["']`""", reads_as('"')),
    ("`", r"(?<=\w)`(?='\w)", drop),
    ("`", r"""(?<=\S)`(?=["'](?!\w))""", drop),
    ("`", r"``[^`']++''|`[^`'\s]++'(?!\w*+`)", opaque),
    ("`", r"(``?+)\+?+((?:[^`+]++|\+(?!`))++)\+?\1", code),
    ("+", between(r"\+\+\+", r"\+\+\+") + r"|\+\+[^+\s][^+]*+\+\+|(?<![\w+])\+(?=\S)[^+]++(?<!\s)\+(?!\w)", opaque),
    ("+", r"(?<=\s)\+(?=\n|\Z)", drop),
    *((mark, rf"[{mark}]{{2}}([^{mark}]++)[{mark}]{{2}}", descend) for mark in "*_#"),
    *((mark, rf"(?<![\w{mark}])[{mark}](?=\S)([^{mark}]++)(?<!\s)[{mark}](?![^\W_])", descend) for mark in "*_#"),
    ("^~", r"([~^])[^\s~^]++\1", opaque),
    ("f", r"footnote:[\w-]*+\[([^\[\]]*+)\]", aside),
    ("hlxm", r"\b(?:https?:|link:|xref:|mailto:)[^\s\[\]]{0,500}+\[([^\[\]=^]++)[^\[\]]*+\]", descend),
    ("i", rf"\b{_IMAGE}", caption),
    ("abcehiklmpsx", rf"\b[a-z]{{3,12}}+:(?!:)[^\s\[\]]{{0,500}}+{_ATTRIBUTES}", opaque),
    ("<", r"<<[^<>,]++,\s*+([^<>]++)>>", descend),
    ("<", r"<<[^<>]++>>|<[\w-]++>", opaque),
    ("[", rf"\[{_ATTRIBUTES}\]|{_ATTRIBUTES}(?=[#*_`])", drop),
    ("(", between(r"\(\(\(", r"\)\)\)"), drop),
    ("(", r"\(\(([^()]++)\)\)", descend),
    ("{", r"\{(?:nbsp|sp)\}", reads_as(" ")),
    ("{", r"\{[\w:-]++\}(?:[^\s\[\]{]*+\[([^\[\]=^]++)[^\[\]]*+\])", descend),
    ("{", r"\{[\w:-]++\}", macro),
    ENTITY,
    ESCAPE,
)
_CELLS = Inline(("|", r"\|", cut), *_INLINE.rules)
_CELL_START = re.compile(r"[\d.+*<>^]*+[adehlmsv]?\|")


class AsciidocScanner(Scanner):
    inline = _INLINE
    carried = ("in_table", "next_is_raw", "after_term", "quote_end")
    quote_end: str | None = None
    """The line that will end the open block quote. Empty if it is a single paragraph, or has not begun."""
    in_table = False
    next_is_raw = False
    after_term = False
    """Whether the last line was the term of a list, whose description may be indented."""

    def read_block(self) -> None:
        if self.is_first_block and self.block.startswith("-----BEGIN PGP"):  # the other thing that is named .asc
            self.skip_document()
        for start, line in self.lines():
            match = _LINE.match(line)
            if self.in_table and (cell := _CELL_START.match(line)) and not (match and match["table"]):
                self.end_paragraph()
                self.paragraph.append((start + cell.end(), line[cell.end() :]))
            elif match and not (self.next_is_raw and match.lastgroup == "item"):
                self._read_marked(match, start)
            elif self.next_is_raw or (line[0] in " \t" and not (self.paragraph or self.after_term or self.in_table)):
                self.next_is_raw = False
                self.skip_block()
            else:
                self.after_term = False
                self.paragraph.append((start, line))

    def end_paragraph(self, inline: InlineReader | None = None) -> None:
        self.prose.clipped |= self.in_table and bool(self.paragraph)
        super().end_paragraph(_CELLS if self.in_table else inline)

    def is_paragraph_quoted(self) -> bool:
        is_quoted = self.quote_end is not None or self.paragraph[0][1].startswith("> ")
        self.quote_end = self.quote_end or None
        return is_quoted

    def _follow_quote(self, line: str) -> None:
        if self.quote_end:
            self.quote_end = None if line == self.quote_end else self.quote_end
        elif line.startswith(("[quote", "[verse")):
            self.quote_end = ""
        elif line.startswith("____") or (line == "--" and self.quote_end == ""):
            closer = re.compile(rf"^{re.escape(line[:_LONGEST_DELIMITER])}[ \t]*+$", re.MULTILINE)
            self.quote_end = line if len(line) <= _LONGEST_DELIMITER and self.occurs(closer) else None

    def _read_marked(self, match: re.Match[str], start: int) -> None:
        kind, line = match.lastgroup, match.string
        if kind == "comment":
            self.comment(line, start + len(line))
            return
        is_underline = len(self.paragraph) == 1 and abs(len(self.paragraph[0][1]) - len(line)) <= 1
        is_underline = (
            is_underline and line.startswith(tuple("-+=~^")) and not self.paragraph[0][1].endswith((":", "."))
        )
        self.prose.clipped |= is_underline
        self.end_paragraph()
        if kind in ("style", "delimiter"):
            self._follow_quote(line)
        if line:
            self.after_term = kind == "item" and line.endswith(("::", ";;"))
        if (kind == "raw" and not is_underline) or (kind == "delimiter" and self.next_is_raw and len(line) > 1):
            self.next_is_raw = False
            self._skip_listing(match[0])
        elif kind == "table":
            self.in_table = not self.in_table
        elif kind == "style":
            self.next_is_raw = self.next_is_raw or bool(_RAW_STYLE.match(line))
        elif kind in ("heading", "titled"):
            self.in_table = self.in_table and line[0] not in "=#"
            self.read_alone(start + match.end(), line[match.end() :])
        elif kind == "item":
            self.begin_clipped(start + match.end(), line[match.end() :])
            self.prose.clipped = not _ADMONITION.match(line)
        elif kind == "attribute":
            while line.endswith("\\"):
                _, line = next(self.lines(), (0, ""))

    def _skip_listing(self, delimiter: str) -> None:
        """It ends at a line just like its first. Failing that any length will do, as it did before Asciidoctor."""
        closer = re.compile(rf"^{re.escape(delimiter[:_LONGEST_DELIMITER])}[ \t]*+$", re.MULTILINE)
        if len(delimiter) > 3 and not self.occurs(closer):
            closer = re.compile(rf"^{re.escape(delimiter[:4])}++[ \t]*+$", re.MULTILINE)
        self.skip_to(closer, self.position)
