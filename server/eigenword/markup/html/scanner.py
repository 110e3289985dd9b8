"""HTML."""

import re

from eigenword.markup.html.tags import ATTRIBUTES, RAW_TAGS, TAGS, TEMPLATES, end_tag
from eigenword.markup.inline import TEX_MATH, Inline, between, drop, opaque
from eigenword.markup.scanner import Scanner

_COMMENT_END = re.compile("-->")
_INSTRUCTION_END = re.compile(r"\?>")


class HtmlScanner(Scanner):
    """Elements are not matched with their end tags, so neither depth nor a missing tag is any trouble."""

    block_end = re.compile(r"\n(?=[ \t]*+<(?:p|div|h[1-6]|li|tr|dt|dd|section)[\s>])", re.IGNORECASE)

    def read_block(self) -> None:
        self.inline.scan(self, self.block, self.position)

    def _raw_element(self, match: re.Match[str]) -> int:
        if match[1].lower() in ("pre", "textarea"):
            self.prose.end_passage()
        return self.skip_to(end_tag(match[1]), match.end())

    def _comment(self, match: re.Match[str]) -> int:
        end = self.skip_to(_COMMENT_END, match.end())
        self.comment(self.block[match.start() : end], end)
        return end

    inline = Inline(
        ("<", r"<!--", _comment),
        ("<", rf"(?i)<({RAW_TAGS})(?=[\s>])(?![^<>]*+(?<=/)>)", _raw_element),
        ("<", r"<\?(?:php|=)", lambda scanner, match: scanner.skip_to(_INSTRUCTION_END, match.end())),
        *TAGS,
        ("<", between(r"<!\[CDATA\[", r"\]\]>"), drop),
        ("<", rf"</?[A-Za-z][\w:.-]*+{ATTRIBUTES}|<[!?][^<>]*+>", drop),
        ("<", r"</?[A-Za-z][^<>\n]*+", drop),  # a tag that is still being typed
        *TEMPLATES,
        *TEX_MATH,
        ("\\", between(r"\\\[", r"\\\]"), opaque),
    )
