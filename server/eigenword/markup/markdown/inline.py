"""Markdown within a paragraph."""

from eigenword.markup.html.tags import ATTRIBUTES, BRACES, JSX_ATTRIBUTES, PHRASE_TAG, TAGS, TEMPLATES, image
from eigenword.markup.inline import (
    CODE_SPAN,
    ESCAPE,
    TEX_MATH,
    Inline,
    aside,
    between,
    caption,
    comment,
    cut,
    drop,
    macro,
    opaque,
)
from eigenword.markup.sphinx import role

_LABEL = r"\[((?:[^\[\]]++|\[[^\[\]]*+\])*+)\]"
_TARGET = r"(?:\((?:[^()]++|\([^()]*+\))*+\)|\[[^\[\]]*+\])"

MARKDOWN = Inline(
    CODE_SPAN,
    ("`", r"`++", drop),
    *TEX_MATH,
    ("\\", between(r"\\\[\s", r"\\\]"), opaque),
    ("\\", r"\\ *+(?=\n)", drop),
    ("\\(", r"\\@ref\([^()\s]++\)|\((?:ref:|\\?#)[\w:./-]++\)", opaque),  # bookdown's references
    ESCAPE,
    ("\\", r"\\[A-Za-z]++(?:\{[^{}]*+\})++", macro),
    ("!", rf"!{_LABEL}{_TARGET}", caption),
    ("^", r"\^\[([^\[\]]++)\]", aside),
    ("[", r"\[(?:\^[^\s\[\]]++|![A-Z]++)\]", drop),  # a footnote's mark, an alert
    ("[", r"\[\[[^\[\]|]++\|", drop),
    (
        "[",
        r"\[\[[^\[\]]++\]\]|\[(?:[^\[\]@]*+(?<!\w)@[^\[\]]++|[\d, –-]*+)\](?![(\[])",
        opaque,
    ),  # wiki links, citations
    ("[", r"(?<=\w)(?:\[[^\[\]\s]*+\])++(?!\()", opaque),
    ("[", r"\[++", drop),
    ("]", rf"\]{_TARGET}?", drop),
    ("@", r"(?<![\w/])@\w++(?:[-:./]\w++)*+", opaque),
    ("_", r"(?<!\w)_++[^\W_]\w*+(?<!_)(?=[^_]*+\Z)", opaque),  # _private
    ("*", r"(?<![\w*])\*\*?+\.?\w++(?=[^*]*+\Z)", opaque),  # *args
    ("*", r"(?<![\s*\d])\*++|(?<!\*)\*++(?![\s\d])|(?<=\d)\*++(?!\d)|(?<![\d*])\*++(?=\d)|\A\*++", drop),
    ("_", r"(?<!\w)_++(?=\S)|(?<=[^\s_])_++(?!\w)", drop),
    ("~=", r"~~|(?<!\S)==(?=\w)|(?<=\w)==(?![\w=])", drop),
    ("+", r"(?<![\w+])\+\+[a-z][\w+-]*+(?<=\+\+)", opaque),  # PyMdown's keys
    (":", r"(?<!\S):[a-z][a-z0-9_+-]*+:(?![\w`])", opaque),  # an emoji
    ("<", r"<(?:[A-Za-z][\w+.-]*+:|[\w.+-]++@)[^\s<>]*+>", opaque),
    *TAGS,
    PHRASE_TAG,
    ("<", rf"<[A-Za-z][\w.-]*+(?=[\s/]){JSX_ATTRIBUTES}(?<=/>)", image),
    ("<", rf"<(?:audio|iframe|video)(?=\s){JSX_ATTRIBUTES}", cut),
    ("<", rf"</[A-Za-z][\w.-]*+>|<[A-Z]++[a-z][\w.]*+(?=[\s>]){JSX_ATTRIBUTES}", drop),
    ("<", rf"<[a-z][\w.-]*+(?=\s[^<>{{]*+(?<==)\{{){JSX_ATTRIBUTES}", drop),
    ("<", rf"<[A-Za-z][\w.-]*+{ATTRIBUTES}", opaque),  # most often a <placeholder>
    ("{", between(r"\{/\*", r"\*/\}"), comment),
    *TEMPLATES,
    ("{", r"\{([\w:+-]++)\}`([^`]++)`", role),
    ("{", r"\{(?::|\s*+[#.][\w-]|[\w-]++=|-\})[^{}]*+\}?", drop),  # attributes
    ("{", BRACES, opaque),
)
TABLE_ROW = Inline(("|", r"\|", cut), *MARKDOWN.rules)
