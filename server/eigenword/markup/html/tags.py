"""HTML within a paragraph, which Markdown and documentation comments have too."""

import re
from html import unescape

from eigenword.markup.inline import ENTITY, Inline, Rule, between, comment, cut, drop, opaque, reads_as
from eigenword.markup.scanner import Scanner

BLOCK_TAGS = (
    "address|article|aside|blockquote|body|button|caption|center|dd|details|dialog|div|dl|dt|fieldset|figcaption"
    "|figure|footer|form|h[1-6]|head|header|hr|html|label|legend|li|main|nav|ol|option|p|pre|section|select|summary"
    "|table|tbody|td|tfoot|th|thead|title|tr|ul"
)
RAW_TAGS = "pre|script|style|svg|textarea|xmp"
"""Elements that hold no prose, and may hold blank lines."""

ATTRIBUTES = r"""(?=[\s/>])(?:[^<>"']++|"[^"]{0,2000}+"|'[^']{0,2000}+'|"[^"<>]*+"|["']){0,200}+>"""
BRACES = r"\{(?:[^{}]++|" * 7 + r"\{[^{}]*+\}" + r")*+\}" * 7
"""An expression of JSX or Svelte, eight levels deep at most."""
JSX_ATTRIBUTES = rf"""(?:[^<>{{"']++|"[^"<]*+"|(?<==)'[^'<]*+'|'|{BRACES})*+>"""
_CLIPPED_TAGS = re.compile("button|caption|dt|figcaption|h[1-6]|label|legend|li|option|summary|td|th|title")
_TAG = re.compile(r"<[^<>]*+>")
_ALT = re.compile(r"""\salt=(?:"([^"]++)"|'([^']++)')""", re.IGNORECASE)
_IN_ATTRIBUTE = Inline(ENTITY, ("{", BRACES, opaque))
_CONTENT = r"((?:[^<]++|<(?!/?\1[\s>]))*+)</\1\s*+>"


def in_attribute(scanner: Scanner, value: re.Match[str]) -> None:
    """Reads the last group that matched, which stands in quotes, apart from the sentence around its tag."""
    start, end = value.span(value.lastindex or 0)
    scanner.prose.begin_aside(clipped=True)
    if value.string[start - 1] == "'":
        scanner.prose.escapes = (_in_single_quotes, *scanner.prose.escapes)
    _IN_ATTRIBUTE.scan(scanner, value.string, start, end)
    scanner.prose.end_aside()


def _in_single_quotes(text: str) -> str:
    return text.replace("'", "&#39;")


def image(scanner: Scanner, match: re.Match[str]) -> None:
    scanner.put(*match.span())
    if alt := _ALT.search(match.string, *match.span()):
        in_attribute(scanner, alt)


def text_of(element: str) -> str:
    return unescape(_TAG.sub("", element))


def _code(scanner: Scanner, match: re.Match[str]) -> None:
    scanner.put_unknown(*match.span(), text_of(match[0]))


def _block(scanner: Scanner, match: re.Match[str]) -> None:
    """A paragraph that opens an item or a cell is as clipped as that."""
    prose = scanner.prose
    is_inside_clipped = prose.clipped and not prose.is_in_passage
    prose.end_passage()
    if match[2].lower() == "blockquote":
        scanner.end_quote() if match[1] else scanner.begin_quote(end_tag("blockquote"))
    is_clipped = not match[1] and (is_inside_clipped or bool(_CLIPPED_TAGS.fullmatch(match[2].lower())))
    prose.clipped = is_clipped or scanner.is_all_clipped


TAGS: tuple[Rule, ...] = (
    ("<", between("<!--", "-->"), comment),
    ("<", rf"(?i)<(code|kbd|samp|tt|var)(?=[\s>]){_CONTENT}", _code),
    ("<", rf"(?i)<(math|sub|sup|script|style|svg|pre)(?=[\s>]){_CONTENT}", opaque),
    ("<", rf"(?i)<(span|i|em|q|cite|a)(?=\s)(?>[^<>]*?[\s:]lang=){_CONTENT}", opaque),  # another language's words
    (
        "<",
        r"""(?i)<(span|a)\s(?>[^<>]*?(?:class="(?:math|pre|katex)\b|translate="?no))(?:[^<]++|<(?!/?\1\b))*+</\1>""",
        opaque,
    ),
    ("<", rf"(?i)<(/?)({BLOCK_TAGS}){ATTRIBUTES}", _block),
    ("<", r"(?i:<br\s*+/?>)(?=\s*+[a-z])", reads_as(" ")),
    ("<", r"(?i)<br\s*+/?>", cut),
    ("<", rf"(?i)<(?:img|image|input|area){ATTRIBUTES}", image),
    ENTITY,
)
PHRASE_TAG: Rule = (
    "<",
    r"(?i)</?(?:a|abbr|b|bdi|big|cite|del|dfn|em|font|i|ins|mark|q|s|small|span|strike|strong|time|u|wbr)" + ATTRIBUTES,
    drop,
)
TEMPLATES: tuple[Rule, ...] = (
    ("{", between(r"\{\{", r"\}\}"), opaque),
    ("{", between(r"\{%", r"%\}"), opaque),
)


def end_tag(name: str, following: str = "") -> re.Pattern[str]:
    return re.compile(rf"</{name.lower()}[ \t]*+>{following}", re.IGNORECASE)
