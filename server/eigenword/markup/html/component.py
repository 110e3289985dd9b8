"""The single-file components of Vue and Svelte: their template's text, and the comments of their script and style."""

import re

from eigenword.markup.html.scanner import HtmlScanner
from eigenword.markup.html.tags import ATTRIBUTES, BLOCK_TAGS, BRACES, JSX_ATTRIBUTES, PHRASE_TAG, end_tag, image
from eigenword.markup.inline import Inline, cut, opaque

_TEMPLATE_LANGUAGE = r"""(?=[^<>]*?\slang=["']?(?:pug|jade|haml|slm))"""
_IS_BLOCK = re.compile(f"{BLOCK_TAGS}|template|slot|svelte:\\w+")
_IS_PHRASE = re.compile(PHRASE_TAG[1])
_LINE_START = re.compile(r"(?:\A|\n)[ \t]*+\Z")
_LINE_END = re.compile(r"[ \t]*+(?:\n|\Z|</?[A-Z])")


class ComponentScanner(HtmlScanner):
    def _script(self, match: re.Match[str]) -> int:
        self.prose.end_passage()
        return self.embed("typescript" if match[1] == "script" else "scss", end_tag(match[1]), match.end())

    def _tag(self, match: re.Match[str]) -> None:
        """A component may be a block or a few words of a sentence. Only the layout of the source tells which."""
        begins_line = _LINE_START.search(self.block, max(0, match.start() - 100), match.start())
        is_apart = _LINE_END.match(self.block, match.end()) if match[1] else begins_line
        if _IS_BLOCK.fullmatch(match[2]) or (is_apart and not _IS_PHRASE.match(f"<{match[2]}>")):
            self.prose.end_passage()
            self.prose.clipped = not match[1] and match[2] not in ("p", "div", "template")
        elif match[0].endswith("/>"):
            image(self, match)

    inline = Inline(
        ("<", rf"<(script|style){ATTRIBUTES}(?<!/>)", _script),
        (
            "<",
            rf"<(i18n|docs|route|graphql|template{_TEMPLATE_LANGUAGE}){ATTRIBUTES}(?<!/>)",
            lambda scanner, match: scanner.skip_to(end_tag(match[1]), match.end()),
        ),
        ("<", rf"<(/?)([A-Z][\w.]*+|\w++[-:][\w-]++|template|slot){ATTRIBUTES}(?<!=>)", _tag),
        (
            "<",
            rf"<()(?!img|input|code|pre|svg)([\w.:-]++)(?=[^<>{{\"]*+(?:\"[^\"<]*+\"[^<>{{\"]*+)*+\{{){JSX_ATTRIBUTES}",
            _tag,
        ),
        ("<", rf"<(?:img|input)\s{JSX_ATTRIBUTES}", image),
        ("{", rf"(?=\{{[#:/]){BRACES}", cut),
        ("{", BRACES, opaque),
        *(rule for rule in HtmlScanner.inline.rules if rule[0] not in "$\\"),
    )
