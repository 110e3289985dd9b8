"""HTML within a paragraph, which Markdown and documentation comments have too."""

import re

from eigenword.markup.inline import ENTITY, Rule, between, comment, cut, drop, opaque, reads_as

BLOCK_TAGS = (
    "address|article|aside|blockquote|body|button|caption|center|dd|details|dialog|div|dl|dt|fieldset|figcaption"
    "|figure|footer|form|h[1-6]|head|header|hr|html|label|legend|li|main|nav|ol|option|p|pre|section|select|summary"
    "|table|tbody|td|tfoot|th|thead|title|tr|ul"
)
RAW_TAGS = "pre|script|style|svg|textarea|xmp"
"""Elements that hold no prose, and may hold blank lines."""

ATTRIBUTES = r"""(?=[\s/>])(?:[^<>"']++|"[^"]{0,2000}+"|'[^']{0,2000}+'|"[^"<>]*+"|["']){0,200}+>"""
_CODE_TAGS = "code kbd samp tt var math sub sup script style svg pre".split()

TAGS: tuple[Rule, ...] = (
    ("<", between("<!--", "-->"), comment),
    ("<", rf"(?i)<({'|'.join(_CODE_TAGS)})(?=[\s>])(?:[^<]++|<(?!/?\1[\s>]))*+</\1\s*+>", opaque),
    (
        "<",
        r"""(?i)<(span|a)\s(?>[^<>]*?(?:class="(?:math|pre|katex)\b|translate="?no))(?:[^<]++|<(?!/?\1\b))*+</\1>""",
        opaque,
    ),
    ("<", rf"(?i)</?(?:{BLOCK_TAGS}){ATTRIBUTES}", cut),
    ("<", r"(?i:<br\s*+/?>)(?=\s*+[a-z])", reads_as(" ")),
    ("<", r"(?i)<br\s*+/?>", cut),
    ("<", rf"(?i)<(?:img|input){ATTRIBUTES}", opaque),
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
