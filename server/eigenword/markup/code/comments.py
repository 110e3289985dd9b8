"""The text of comments and docstrings, in which the conventions of many documentation tools meet."""

import re
from typing import ClassVar

from eigenword.markup.code.lines import looks_like_code
from eigenword.markup.html.tags import PHRASE_TAG, TAGS
from eigenword.markup.inline import QUOTED_SYMBOL, Inline, code, cut, drop, opaque
from eigenword.markup.plain import TextScanner
from eigenword.markup.rst import ROLES
from eigenword.markup.scanner import indentation

_LABEL = re.compile(
    r"""
      [@\\](?:t?param(?:\[[\w, ]++\])?|arg|prop(?:erty)?|throws|exception|raises?|retval|template)
        [ ]++(?:\{[^{}]*+\}[ ]++)?\S++(?:[ ]++\$\w++)?(?:[ ]++-)?
    | [@\\](?:returns?|brief|details|note|warning|deprecated|desc(?:ription)?|summary|todo|remarks?|doc)\b
        :?(?:[ ]++\{[^{}]*+\})?
    | :(?!r?type)\w[^:`]*+:(?!\S)
    | \.\.[ ](?:note|warning|seealso)::
    | (?:[@*]{0,2}\w++(?:[ ]?\([^()]*+\))?|See[ ]Also):(?!\S)
    """,
    re.VERBOSE,
)
_TAG_OF_CODE = re.compile(r"[@\\][a-zA-Z]{2,}+(?![^ ])|:r?type\b|\*{0,2}\w++(?:, \w++)*+ : |\.\. ")
_KNOWN_TAG = re.compile(
    r"[@\\](?:see|since|author|version|type|typedef|file|ingroup|license|copyright|export|link)\b|[:.\w*]"
)
_EXAMPLE_OPENS = re.compile(r"`{3,}+(?!.*`)|~~~|[@\\](?:code|verbatim)\Z|<pre>|<code>\Z")
_EXAMPLE_CLOSES = re.compile(r"```|~~~|[@\\]end(?:code|verbatim)|</pre>|</code>")
_FENCED, _TO_BLANK_LINE, _TO_NEXT_TAG = -1, -2, -3


class CommentScanner(TextScanner):
    inline = Inline(
        *ROLES,
        QUOTED_SYMBOL,
        *TextScanner.inline.rules,
        ("{", r"\{@code\s([^{}]*+)\}", code),
        ("{", r"\{[^{}]*+\}", opaque),
        ("[", r"\[`([^`]++)`\](?:\([^()\s]*+\))?", code),
        ("[", r"\[(?!sic\])[\w:.]++\](?!\()", opaque),
        ("[", r"\[(?=[^\[\]]++\]\()", drop),
        ("]", r"\]\([^()\s]*+\)", drop),
        ("\\@", r"[\\@][acep] \w++|\\\\\[[\w-]++\]|(?<!\w)[\\@]\w++", opaque),
        ("%", r"(?<!\w)%\w++", opaque),
        ("<", r"<(?:c>[^<]*+</c>|(?:see|paramref|typeparamref)\s[^<>]*+>)", opaque),
        *TAGS,
        PHRASE_TAG,
        ("<", r"</?(?:summary|param|returns|remarks|para|exception|value|typeparam)\b[^<>]*+>", cut),
        ("<", r"<[\w/ -]++>", opaque),
    )
    is_all_clipped = True
    carried: ClassVar[tuple[str, ...]] = ("example",)
    example: int | None = None
    """Within an example: how it ends, or the indentation that its lines exceed."""
    _last_indent = 0

    def end_comment(self) -> None:
        self.end_paragraph()
        self.example = None

    def read_comment_line(self, start: int, line: str) -> None:
        text, indent = line.lstrip(), indentation(line)
        start += len(line) - len(text)
        if self.comment(text, start + len(text)) or self._is_in_example(text, indent):
            return
        if _EXAMPLE_OPENS.match(text):
            self._begin_example(None if "</pre>" in text else _FENCED)
        elif text.startswith(">>>"):
            self._begin_example(_TO_BLANK_LINE)
        elif text.startswith(("@example", "@usage")):
            self._begin_example(_TO_NEXT_TAG)
        elif text.startswith((".. code", ".. math")) or text in ("Example:", "Examples:", "Usage:"):
            self._begin_example(indent)
        elif (label := _LABEL.match(text)) and not self._continues_sentence(text, indent):
            self.end_paragraph()
            self.paragraph.append((start + label.end(), text[label.end() :]))
        elif (_TAG_OF_CODE.match(text) and _KNOWN_TAG.match(text)) or looks_like_code(text):
            self.end_paragraph()
        else:
            self.read_line(start, text)
            if text.endswith("::"):
                self._begin_example(indent)
        self._last_indent = indent

    def _continues_sentence(self, text: str, indent: int) -> bool:
        """Whether what looks like a label is a word before a colon, at the start of a wrapped line."""
        is_after_full_line = bool(self.paragraph) and len(self.paragraph[-1][1]) > 55
        return (
            is_after_full_line
            and text[0].islower()
            and indent == self._last_indent
            and self.paragraph[-1][1][-1].isalpha()
        )

    def _begin_example(self, end: int | None) -> None:
        self.end_paragraph()
        self.example = end

    def _is_in_example(self, text: str, indent: int) -> bool:
        if self.example == _FENCED:
            self.example = None if _EXAMPLE_CLOSES.search(text) else _FENCED
            return True
        if self.example is None:
            return False
        if self.example == _TO_BLANK_LINE:
            goes_on = bool(text)
        elif self.example == _TO_NEXT_TAG:
            goes_on = not text.startswith("@")
        else:
            goes_on = not text or indent > self.example
        if not goes_on:
            self.example = None
        return goes_on
