"""Texinfo."""

import re
import unicodedata

from eigenword.markup.inline import Inline, aside, code, comment, descend, drop, escaped, macro, opaque, reads_as
from eigenword.markup.latex.names import ACCENTS
from eigenword.markup.scanner import Scanner

_COMMAND = re.compile(r"[ \t]*+@([a-zA-Z]++)(?:[ \t]++|\Z)")
_RAW = frozenset(
    """detailmenu direntry displaymath docbook example html ignore latex linemacro lisp macro menu rmacro smallexample
    smalllisp tex verbatim xml""".split()
)
_LISTS = frozenset("enumerate ftable itemize multitable table vtable".split())
_QUOTES = ("quotation", "smallquotation")
_QUOTE_END = re.compile(r"@end[ \t]++(?:small)?quotation")
_NOTICES = ("caution", "important", "note", "tip", "warning")
"""After `@quotation`, these make an admonition of it."""
_TERM_STYLES = frozenset("@asis @b @dfn @emph @i @r @strong".split())
_PROSE, _TERM, _CODE = "prose", "term", "code"
_REMEMBERED_DEPTH = 16
_HEADING = re.compile(
    r"(?:appendix|unnumbered)?(?:sub)*(?:sec|section|heading|title)?|(?:center)?chap(?:ter|heading)?|part|top|settitle"
)
_UNSEEN = re.compile(r"[a-z]{0,3}index|anchor|noindent|indent|need|group|refill|set|clear")
"""Lines that may stand in the middle of a paragraph."""

_CONTENT = r"(?:[^{}@]++|@[^\w]|@|\{" * 4 + r"[^{}]*+" + r"\})*+" * 4
"""The argument of a command, with four levels of braces at most."""
_ARGUMENT = rf"\{{({_CONTENT})\}}"
_FIELD = r"(?:[^{},]++|\{[^{}]*+\})*+"
_SYMBOLS = {"dots": "…", "enddots": "…", "tie": " ", "comma": ",", "atchar": "@", "ss": "ß", "aa": "å", "ae": "æ"}
_SYMBOLS |= {"o": "ø", "AA": "Å", "AE": "Æ", "O": "Ø", "quotedblleft": "“", "quotedblright": "”"}


def _accent(scanner: Scanner, match: re.Match[str]) -> None:
    scanner.put(*match.span(), unicodedata.normalize("NFC", match[2].strip("{}") + ACCENTS[match[1]]))


def _caption(scanner: Scanner, match: re.Match[str]) -> None:
    scanner.prose.clipped = True
    descend(scanner, match)


def _cell(scanner: Scanner, match: re.Match[str]) -> None:
    scanner.prose.clipped = True
    scanner.prose.end_passage()


class TexinfoScanner(Scanner):
    inline = Inline(
        ("@", r"@c(?:omment)?(?![\w{])([^\n]*+)", comment),
        ("@", r"@tab\b", _cell),
        ("@", r"@verb\{(.)(.{0,500}?)\1\}", code),
        ("@", rf"@(?:code|command|env|file|kbd|option|samp|t){_ARGUMENT}", code),
        ("@", rf"@(?:asis|b|dfn|emph|i|r|sansserif|sc|slanted|strong|titlefont|w){_ARGUMENT}", descend),
        ("@", rf"@(?:uref|url|email)\{{{_FIELD},\s*+(?=[^\s,])({_FIELD})\}}", descend),
        ("@", rf"@footnote{_ARGUMENT}", aside),
        ("@", rf"@(?:short)?caption{_ARGUMENT}", _caption),
        ("@", rf"@anchor{_ARGUMENT}|@refill\b|@[-:/]", drop),
        ("@", rf"@(?:p?x?ref|cite|math|uref|url|email|image){_ARGUMENT}", opaque),
        ("@", rf"@({'|'.join(_SYMBOLS)})\{{\}}", lambda scanner, match: scanner.put(*match.span(), _SYMBOLS[match[1]])),
        ("@", r"""@([`'^~="])(\{[A-Za-z]\}|[A-Za-z])""", _accent),
        ("@", r"@([@{}.!?])", escaped),
        ("@", r"@[\s*]|@\Z", reads_as(" ")),
        ("@", r"@footnote\{", lambda scanner, match: scanner.prose.end_passage()),  # of several paragraphs
        ("@", rf"@[A-Za-z][\w-]*+(?:{_ARGUMENT}|\{{)?", macro),
        ("{}", r"[{}]", drop),
        ("`", r"``", reads_as("“")),
        ("'", r"''", reads_as("”")),
    )
    carried = ("items",)
    items: tuple[str, ...] = ()
    """For each open list or table, what follows its `@item` on the line."""

    def read_block(self) -> None:
        for start, line in self.lines():
            if command := _COMMAND.match(line):
                self._read_command(command[1], start + command.end(), line[command.end() :])
            elif line and not line.startswith("\\input"):
                self.paragraph.append((start, line))

    def _read_command(self, name: str, start: int, rest: str) -> None:
        if name in ("c", "comment"):
            self.comment(rest, start + len(rest))
        elif name in ("noindent", "indent") and rest:
            self.paragraph.append((start, rest))
        elif name in ("item", "itemx", "headitem", "tab"):
            item = self.items[-1] if self.items else _PROSE
            self.begin_clipped(start, "" if item == _CODE else rest)
            if item != _PROSE:
                self.end_paragraph()
        elif _HEADING.fullmatch(name) or name == "center":
            self.read_alone(start, rest)
        elif not _UNSEEN.fullmatch(name):
            self.end_paragraph()
            self._open_or_close(name, rest)

    def _open_or_close(self, name: str, rest: str) -> None:
        if name in _RAW:
            self.skip_to(re.compile(rf"^[ \t]*+@end[ \t]++{name}\b.*", re.MULTILINE), self.position)
        elif name in _QUOTES and rest.strip("@b{}:").lower() not in _NOTICES:
            self.begin_quote(_QUOTE_END)
        elif name == "end" and rest in _QUOTES:
            self.end_quote()
        elif name == "bye":
            self.skip_document()
        elif name in _LISTS:
            item = _PROSE if not name.endswith("table") or name == "multitable" else _CODE
            self.items = (*self.items[-_REMEMBERED_DEPTH:], _TERM if item == _CODE and rest in _TERM_STYLES else item)
        elif name == "end" and rest in _LISTS:
            self.items = self.items[:-1]
