"""Words that are also a name: the label of a reference, or a title that links lead to."""

import re
from collections import Counter
from functools import lru_cache
from unicodedata import normalize
from urllib.parse import unquote

from eigenword.markup.code.lexicon import LEXICONS
from eigenword.markup.fixes.splices import Excerpt
from eigenword.markup.fixes.verdict import FixVerdict, Risk
from eigenword.markup.fixes.widths import is_underline
from eigenword.markup.passage import Passage
from eigenword.markup.syntaxes import MARKDOWNS

_COLLAPSED_REFERENCE = re.compile(r"\[([^\[\]]++)\]\[\]")
_SHORTCUT_REFERENCE = re.compile(r"(?<![\]\\])\[([^\[\]]++)\](?!\(|\[(?!\^))")
_DEFINITION = re.compile(r"\[([^\[\]]++)\]:|#[ \t]++(.++)")
"""Pandoc takes a heading for one too."""
_RST_REFERENCE = re.compile(r"`([^`<>]++)`_(?!_)|(?<![\w`.+-])([^\W_]++(?:[._+-][^\W_]++)*+)_(?!\w)")
_RST_NAMED_LINK = re.compile(r"`([^`<>]++)<[^`<>]++>`_(?!_)")
_RADIO_TARGET = re.compile(r"<<<([^<>\n]++)>>>")

_ANCHOR, _IN_BRACKETS, _IN_ANGLES = r"""#([^\s#()<>"'\[\]\\,]++)""", r"\[([^\[\]]++)\](?!\()", r"<([^<>]++)>"
_LINKS = {
    **dict.fromkeys(MARKDOWNS, (_ANCHOR, _IN_BRACKETS, _IN_ANGLES, r"\}`([^`<>]++)`", r"\]\(([^\s()]++)\)")),
    "rst": (_RST_REFERENCE.pattern, _ANCHOR, _IN_ANGLES, r":`([^`<>]++)`"),
    "org": (_IN_BRACKETS,),
    "asciidoc": (_ANCHOR, r"<<([^<>]++)>>", r"<<([^<>,]++),", r"xref:([^\[\n]++)\["),
    "texinfo": (r"@node[ \t]([^,\n]++)",),
}
"""What names a title, in each format in which a title has a name without being given one."""
_BEFORE_TITLE = {
    **dict.fromkeys(MARKDOWNS, re.compile(r"[^\w\n]*?#+\s")),
    "rst": re.compile(r"[\s*]*+\Z"),  # a term of a glossary too
    "org": re.compile(r"\*++ "),
    "asciidoc": re.compile(r"[=#]++ |\."),
    "texinfo": re.compile(r"@(?!item|tab|headitem)"),
}
_LONGEST_LABEL = 1000
"""CommonMark's limit."""


def judge_labels(change: Excerpt, passage: Passage, document: str) -> FixVerdict:
    """`document` is where the other end of a reference is sought."""
    syntax = passage.syntax
    if syntax == "rst":
        if _lost(_RST_REFERENCE, change):
            return FixVerdict(Risk.DAMAGE)
        if names := _lost(_RST_NAMED_LINK, change):
            return _verdict_on(names, _names(document, (_RST_REFERENCE.pattern,)), Risk.UNSAFE, Risk.NONE)
    elif syntax == "org":
        if targets := _radio_targets(document):
            return FixVerdict(Risk.UNSAFE if _lost(targets, change) else Risk.NONE, is_local=False)
    elif syntax in MARKDOWNS or (syntax in LEXICONS and "[" in passage.text):  # not the brackets of the code
        if _lost(_COLLAPSED_REFERENCE, change):
            return FixVerdict(Risk.DAMAGE)
        if labels := _lost(_SHORTCUT_REFERENCE, change):
            # Markdown may have the definition in a file that includes this one.
            undefined = Risk.UNSAFE if syntax in MARKDOWNS else Risk.NONE
            return _verdict_on(labels, _names(document, (_DEFINITION.pattern,)), Risk.DAMAGE, undefined)
    return FixVerdict(Risk.NONE)


def judge_title(source: str, passage: Passage, document: str) -> FixVerdict:
    """A title is not safe to change if the document links to it by its words, or by an anchor made of them."""
    if passage.syntax not in _LINKS or not passage.clipped or len(passage.text) > _LONGEST_LABEL:
        return FixVerdict(Risk.NONE)
    before = re.split("[\r\n\ufeff]", source[max(0, passage.start - _LONGEST_LABEL) : passage.start])[-1]
    end = passage.start + passage.ends[-1]
    following = source[end : end + _LONGEST_LABEL].splitlines()[1:2]
    if not (_BEFORE_TITLE[passage.syntax].match(before) or any(map(is_underline, following))):
        return FixVerdict(Risk.NONE)
    title = "".join(passage.code_at(index) or each for index, each in enumerate(passage.text))
    names = [title, source[passage.start : end]]
    return _verdict_on(names, _names(document, _LINKS[passage.syntax]), Risk.UNSAFE, Risk.NONE)


def _verdict_on(labels: list[str], names: frozenset[str], if_named: Risk, otherwise: Risk) -> FixVerdict:
    return FixVerdict(otherwise if names.isdisjoint(map(_slug, labels)) else if_named, is_local=False)


def _lost(pattern: re.Pattern[str], change: Excerpt) -> list[str]:
    """The labels that the change would alter. Their case and their white space do not count."""
    left, right = max(0, change.start - _LONGEST_LABEL), max(0, len(change.old) - change.end - _LONGEST_LABEL)
    old, new = (
        Counter(
            " ".join(match[match.lastindex or 0].casefold().split())
            for match in pattern.finditer(text, left, len(text) - right)
        )
        for text in change[:2]
    )
    return list(old - new)


@lru_cache(maxsize=2)
def _names(document: str, patterns: tuple[str, ...]) -> frozenset[str]:
    """The slugs of all that the patterns find, with and without the name of a file before them."""
    found = {match[match.lastindex or 0] for pattern in patterns for match in re.finditer(pattern, document)}
    return frozenset(_slug(part) for name in found for part in (name, name.partition(":")[2]))


@lru_cache(maxsize=1)
def _radio_targets(document: str) -> re.Pattern[str] | None:
    """Org makes a link of these words wherever they stand."""
    targets = [r"\s++".join(map(re.escape, target.split())) for target in _RADIO_TARGET.findall(document)]
    return re.compile(rf"\b(?:{'|'.join(targets)})\b", re.IGNORECASE) if targets else None


def _slug(name: str) -> str:
    """The letters alone, which every way of making an anchor keeps."""
    return "".join(filter(str.isalpha, normalize("NFKD", unquote(name)).casefold()))
