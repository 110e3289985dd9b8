"""HTML."""

import re
from typing import ClassVar

from eigenword.markup.html.tags import ATTRIBUTES, RAW_TAGS, TAGS, TEMPLATES, end_tag, in_attribute
from eigenword.markup.inline import TEX_MATH, Inline, between, drop, opaque
from eigenword.markup.scanner import Scanner

_COMMENT_END = re.compile("-->")
_INSTRUCTION_END = re.compile(r"\?>")

_CONTENT = re.compile(r"""\scontent=(?:"([^"]++)"|'([^']++)')""", re.IGNORECASE)


class HtmlScanner(Scanner):
    """Elements are not matched with their end tags, so neither depth nor a missing tag is any trouble."""

    block_end = re.compile(r"\n(?=[ \t]*+<(?:p|div|h[1-6]|li|tr|dt|dd|section)[\s>])", re.IGNORECASE)

    carried: ClassVar[tuple[str, ...]] = ("opens_clipped",)
    opens_clipped = False
    """Whether the last block ended with the start tag of an item or a cell."""

    def read_block(self) -> None:
        self.prose.clipped = self.opens_clipped
        self.inline.scan(self, self.block, self.position)
        self.opens_clipped = self.prose.clipped and not self.prose.is_in_passage

    def _description(self, match: re.Match[str]) -> None:
        if content := _CONTENT.search(self.block, *match.span()):
            in_attribute(self, content)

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
        ("<", rf"""(?i)<meta(?=[^<>]*?name=["']?description\b){ATTRIBUTES}""", _description),
        *TAGS,
        ("<", between(r"<!\[CDATA\[", r"\]\]>"), drop),
        ("<", rf"</?[A-Za-z][\w:.-]*+{ATTRIBUTES}|<[!?][^<>]*+>", drop),
        ("<", r"</?[A-Za-z][^<>\n]*+", drop),  # a tag that is still being typed
        *TEMPLATES,
        *TEX_MATH,
        ("\\", between(r"\\\[", r"\\\]"), opaque),
    )
