"""The language that a document says it is in."""

import re
from collections.abc import Iterator

from eigenword.markup.latex.names import LANGUAGES

_HEAD = 20_000
_CODE = r"""["']?([A-Za-z]{2,3}(?:[-_][A-Za-z0-9]{2,8})*+)(?![\w-])"""
_FRONT_MATTER = r"\A(?:---|\+\+\+)[ \t]*+\n(?:(?!---|\+\+\+|\.\.\.|\[).*\n)*?"
_IN_MARKDOWN = rf"""{_FRONT_MATTER}(?:lang|language)[ ]*+[:=][ ]*+{_CODE}["']?[ \t]*+(?:#.*)?$"""
_IN_ROOT = rf"\A(?:\s|<\?[^<>]*+>|<!--(?s:.*?)-->|<!DOCTYPE[^<>\[]*+(?:\[[^\]]*+\])?\s*+>)*+<[^<>]*?[\s:]lang={_CODE}"
_ARGUMENTS = r"(?:[^()]|\([^()]*+\))*?"
_PATTERNS = {
    **dict.fromkeys(("markdown", "mdx", "quarto"), _IN_MARKDOWN),
    **dict.fromkeys(("xml", "docbook", "dita"), _IN_ROOT),
    "html": rf"<html\s[^<>]*?(?<=[\s:])lang={_CODE}",
    "org": rf"^#\+language:[ \t]*+{_CODE}",
    "asciidoc": rf"^:lang:[ \t]++{_CODE}",
    "rst": rf"\A(?:(?::\w.*)?\n)*?:(?:lang|language):[ \t]++{_CODE}",
    "texinfo": rf"^@documentlanguage[ \t]++{_CODE}",
    "mail": rf"\A(?:[ \t]*+\S.*+\n)*?Content-Language:[ \t]*+{_CODE}[ \t]*+$",
    "typst": rf"""^#set text\((?={_ARGUMENTS}\blang:\s*+{_CODE})(?:{_ARGUMENTS}\bregion:\s*+"(\w\w)")?""",
}
_OPTIONS = r"\s*+\[([^\[\]]*+)\]\s*+"
_VARIANTS = {"uk": "british", "us": "american"}


def document_language(source: str, syntax: str) -> str | None:
    """A code such as "da" or "en-GB", if the head of the document names one. There may be no pack for it."""
    head = source[:_HEAD].removeprefix("\ufeff").replace("\r\n", "\n")
    if syntax == "latex":
        return next(_of_latex(re.sub(r"(?<!\\)%.*", "", head).partition("\\begin{document}")[0]), None)
    match = re.search(_PATTERNS[syntax], head, re.MULTILINE | re.IGNORECASE) if syntax in _PATTERNS else None
    if not match:
        return None
    language, *rest = re.split("[-_]", "-".join(filter(None, match.groups())))
    if syntax in ("markdown", "mdx", "quarto") and len(language) > 2:  # `language: sql` on a page about SQL
        return None
    return "-".join([language.lower(), *(part.upper() if len(part) == 2 else part for part in rest)])


def _of_latex(preamble: str) -> Iterator[str]:
    """The surest first. Of several languages that babel is given, the last is the main one."""
    for match in re.finditer(rf"\\set(?:main|default)language(?:{_OPTIONS})?\{{(\w++)\}}", preamble):
        variant = re.search(r"variant\s*+=\s*+(\w++)", match[1] or "")
        yield from _codes(_VARIANTS.get(variant[1], variant[1]) if variant else "", match[2])
    if babel := re.search(rf"\\usepackage(?:{_OPTIONS})?\{{(?:[^{{}}]*,)?babel\b", preamble):
        of_class = re.search(rf"\\documentclass{_OPTIONS}", preamble)
        options = f"{of_class[1] if of_class else ''},{babel[1] or ''}"
        yield from _codes(*re.findall(r"main\s*+=\s*+(\w++)", options), *reversed(re.findall(r"\w++", options)))


def _codes(*names: str) -> Iterator[str]:
    return (LANGUAGES[name] for name in names if name in LANGUAGES)
