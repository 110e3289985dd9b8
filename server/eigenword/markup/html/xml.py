"""DocBook and DITA. Their elements' names seldom clash, so one scanner knows both."""

import re

from eigenword.markup.html.tags import ATTRIBUTES, text_of
from eigenword.markup.inline import ENTITY, Inline, between, drop, opaque
from eigenword.markup.scanner import Scanner

_ROOTS = frozenset(
    """appendix article book bookmap chapter colophon concept dedication dita glossary glossentry glossgroup map para
    part partintro preface qandaset refentry reference refsect1 refsect2 refsection sect1 sect2 sect3 sect4 section set
    simplesect task topic troubleshooting variablelist""".split()
)
_IN_ANY_XML = frozenset("description documentation p para simpara summary title".split())
"""All that is read of a file that is neither DocBook nor DITA."""
_PHRASES = frozenset(
    """abbrev acronym b cite citetitle em emphasis firstterm glossterm i line-through link olink ph phrase q strong term
    tm u ulink xref""".split()
)
_OF_CODE = frozenset(
    """apiname classname cmdname code codeph command computeroutput constant envar filename filepath function literal
    methodname option parameter parmname property replaceable structfield structname symbol systemoutput tt type
    userinput varname""".split()
)
_RAW = frozenset(
    """address author authorgroup bibliography biblioentry classsynopsis cmdsynopsis codeblock comment copyright
    draft-comment foreign funcsynopsis informalequation keywords keywordset lines literallayout metadata msgblock pre
    programlisting prolog refmeta refname remark required-cleanup screen synopsis syntaxdiagram""".split()
)
_SILENT = frozenset("anchor co data footnoteref indexterm superscript".split())
_ASIDES = {"footnote": False, "fn": False, "alt": True}
"""Whether each is clipped."""
_CLIPPED = frozenset(
    """bridgehead caption choice cmd dt entry li linktext listitem member navtitle pt refpurpose seg sli stentry
    subtitle td term textobject th title titleabbrev""".split()
)
_BLOCKS = _CLIPPED | frozenset(
    """blockquote dd dl example fig figure info informalexample informaltable itemizedlist lq mediaobject note ol
    orderedlist p para procedure section shortdesc simpara simplelist sl stepresult stepxmp table ul variablelist
    warning""".split()
)
_OF_TEXT = frozenset("cmd p para refpurpose shortdesc simpara term title".split())
_QUOTES = ("blockquote", "epigraph", "lq")
_QUOTE_END = re.compile(rf"</(?:\w++:)?(?:{'|'.join(_QUOTES)})[ \t]*+>")
_COMMENT_END, _DATA_END = re.compile("-->"), re.compile(r"\]\]>")
_LONGEST_PHRASE = 1000


class XmlScanner(Scanner):
    """As in HTML, elements are not matched with their end tags, so neither depth nor a missing tag is any trouble."""

    block_end = re.compile(r"\n(?=[ \t]*+<(?:p|para|title|section|sect\d|listitem|li|row|step|varlistentry)[\s>])")
    carried = ("is_document", "opens_clipped")
    is_document: bool | None = None
    """Whether the root element is one of DocBook or DITA, once that has come."""
    opens_clipped = False

    def read_block(self) -> None:
        self._is_wanted = False
        self._last_block = ""
        self.prose.clipped = self.opens_clipped
        self.inline.scan(self, self.block, self.position)
        self.opens_clipped = self.prose.clipped and not self.prose.is_in_passage

    def words(self, start: int, text: str) -> None:
        if self._is_wanted or self.is_document or self.syntax != "xml":
            super().words(start, text)

    def _start_tag(self, match: re.Match[str]) -> int:
        name, is_empty = match[2], match[0].endswith("/>")
        if self.is_document is None:
            self.is_document = name in _ROOTS
        if name in _QUOTES and not is_empty:
            self.begin_quote(_QUOTE_END)
        if name in _RAW and not is_empty:
            self.prose.end_passage()
            return self.skip_to(re.compile(rf"</(?:\w++:)?{name}[ \t]*+>"), match.end())
        if name in _ASIDES and not is_empty:
            self.prose.begin_aside(clipped=_ASIDES[name])
        elif name == "quote":
            self.put(*match.span(), "“")
        elif name in _SILENT:
            return match.end() if is_empty else self._end_of(match) or match.end()
        elif self._is_block(name):
            is_inside_clipped = self.prose.clipped and not self.prose.is_in_passage
            self.prose.end_passage()
            self.prose.clipped = name in _CLIPPED or is_inside_clipped
            self._is_wanted = name in _IN_ANY_XML and not is_empty
            self._last_block = name
        elif is_empty or self.block.startswith("</", match.end()):
            self.put_unknown(*match.span())
        elif (name not in _PHRASES or "lang=" in match[0]) and (end := self._end_of(match)):
            self.put_unknown(match.start(), end, text_of(self.block[match.start() : end]) if name in _OF_CODE else None)
            return end
        return match.end()

    def _is_block(self, name: str) -> bool:
        """An element that we do not know is a block, unless it stands in the middle of a sentence."""
        if name == "term":  # the term of a list in DocBook, and a phrase in DITA
            return self._last_block in ("varlistentry", "term")
        return name in _BLOCKS or not (name in _PHRASES or name in _OF_CODE or self._is_in_paragraph())

    def _is_in_paragraph(self) -> bool:
        return self.prose.is_in_passage or self._last_block in _OF_TEXT

    def _end_of(self, start_tag: re.Match[str]) -> int | None:
        closer = f"</{start_tag[1]}>"
        found = self.block.find(closer, start_tag.end(), start_tag.end() + _LONGEST_PHRASE)
        return found + len(closer) if found >= 0 else None

    def _end_tag(self, match: re.Match[str]) -> None:
        name = match[2]
        if name in _QUOTES:
            self.end_quote()
        if name in _ASIDES:
            self.prose.end_aside()
        elif name == "quote":
            self.put(*match.span(), "”")
        elif name not in _PHRASES or name == self._last_block:
            self.prose.end_passage()
            self.prose.clipped = self._is_wanted = False
            self._last_block = "term" if name == "term" else ""

    def _comment(self, match: re.Match[str]) -> int:
        end = self.skip_to(_COMMENT_END, match.end())
        self.comment(self.block[match.start() : end], end)
        return end

    def _data(self, match: re.Match[str]) -> int:
        self.put(*match.span())
        return self.skip_to(_DATA_END, match.end())

    inline = Inline(
        ("<", r"<!--", _comment),
        ("<", r"<!\[CDATA\[", _data),
        ("<", rf"<((?:\w++:)?([A-Za-z_][\w.-]*+)){ATTRIBUTES}", _start_tag),
        ("<", r"</((?:\w++:)?([\w.-]++))\s*+>", _end_tag),
        ("<", between(r"<\?", r"\?>") + r"|<![^<>]*+>?|</?[A-Za-z][^<>\n]*+", drop),
        ENTITY,
        ("&", r"&[\w.:-]++;", opaque),
    )
