"""Mail: stored messages, with their MIME parts, and the buffers in which Emacs composes them."""

import codecs
import re
from functools import cache

from eigenword.markup.escapes import Escape
from eigenword.markup.inline import Inline, drop, opaque
from eigenword.markup.plain import TextScanner
from eigenword.markup.scanner import InlineReader, Scanner

_HEADER = re.compile(
    r"From \S++ .*\d\d:\d\d|(?:From|To|Cc|Subject|Date|Received|[a-z]++(?:-\w++)++):|\w++:.*\n[\w-]++: ", re.I
)
_SEPARATOR = "--text follows this line--"
_SUBJECT = re.compile(r"^Subject:(?:\s*+(?:[a-z]{2,3}(?:\[\d\])?:|\[[^\[\]\n]*+\]))*+(.*(?:\n[ \t].*)*+)", re.I | re.M)
_IN_HEADER = Inline(("=", r"=\?[\w-]++\?[bBqQ]\?[^?\s]*+\?=", opaque), *TextScanner.inline.rules)
_CONTENT_TYPE = re.compile(r"^Content-Type:\s*+([\w/]++)", re.I | re.M)
_PROSE_TYPE = re.compile(r"text/(?:plain|markdown|asciidoc)")
_NOT_TO_READ = re.compile(r"^Content-(?:Transfer-Encoding:\s*+base64|Disposition:\s*+attachment)", re.I | re.M)
_QUOTED_PRINTABLE = re.compile(r"^Content-Transfer-Encoding:\s*+quoted-printable", re.I | re.M)
_BOUNDARY = re.compile(r"""\bboundary=(?:"([^"\n]{1,70})"|([^\s;"]{1,70}))""", re.I)
_CHARSET = re.compile(r"""\bcharset="?(?:(iso-8859-1\b|windows-1252)|[\w-]+)""", re.I)
_END_OF_OWN_TEXT = re.compile(
    r"--\Z|-{2,}+ ?(?:Original|Forwarded) message|_{20,}+\Z|diff --git |Begin forwarded", re.I
)
_NOT_OWN_TEXT = re.compile(
    r"[ \t]*+(?:[>|]|[A-Z]{1,4}>)|<#/?\w|.*(?:\bwrote|\bwrites|@.*>[^>]*+)(?::|=3A)\Z|On .*\d:\d\d.*[<>@]"
)
_MOST_BOUNDARIES = 16


class MailScanner(TextScanner):
    block_end = Scanner.block_end  # not after a long line, which may be a header
    carried = ("boundaries", "is_skipping", "encoding")
    boundaries: tuple[str, ...] = ()
    is_skipping = False
    """Whether the rest of this part is a signature, an attachment or someone else's text."""
    encoding: str | None = None
    """The character set of a part that is quoted-printable."""

    def read_block(self) -> None:
        if self.is_first_block and (_HEADER.match(self.block) or _SEPARATOR in self.block):
            self._read_headers()
            if subject := _SUBJECT.search(self.block, 0, self.position):
                self.read_alone(subject.start(1), subject[1], _IN_HEADER)
        for start, line in self.lines():
            if line in self.boundaries:
                self.end_paragraph()
                self._read_headers()
            elif self.is_skipping:
                continue
            elif line.removesuffix("--") in self.boundaries or _END_OF_OWN_TEXT.match(line.replace("=20", "")):
                self.end_paragraph()
                self.is_skipping = True
            elif _NOT_OWN_TEXT.match(line[:300]):
                self.end_paragraph()
                while self.encoding and line.endswith("="):
                    _, line = next(self.lines(), (0, ""))
            elif self.encoding and self.paragraph and self.paragraph[-1][1].endswith("=") and line:
                self.paragraph.append((start, line))
            else:
                self.read_line(start + len(line) - len(line.lstrip()), line.lstrip())

    def end_paragraph(self, inline: InlineReader | None = None) -> None:
        self.inline = self._quoted_printable if self.encoding else TextScanner.inline
        self.prose.escapes = (_encoder(self.encoding),) if self.encoding and inline is not _IN_HEADER else ()
        super().end_paragraph(inline)

    def _read_headers(self) -> None:
        start = self.position
        for _, line in self.lines():
            if line in ("", _SEPARATOR):
                break
        headers = self.block[start : self.position]
        content_type = _CONTENT_TYPE.search(headers)
        kind = content_type[1].lower() if content_type else "text/plain"
        self.is_skipping = not _PROSE_TYPE.fullmatch(kind) or bool(_NOT_TO_READ.search(headers))
        if kind.startswith("multipart") and (boundary := _BOUNDARY.search(headers)):
            self.boundaries = (*self.boundaries[-_MOST_BOUNDARIES:], "--" + (boundary[1] or boundary[2]))
        charset = _CHARSET.search(headers)
        self.encoding = ("cp1252" if charset and charset[1] else "utf-8") if _QUOTED_PRINTABLE.search(headers) else None

    def _decode(self, match: re.Match[str]) -> None:
        """Puts each character in the place of its own escapes, so that a fix to one word leaves the next alone."""
        decoder = codecs.getincrementaldecoder(self.encoding or "utf-8")("replace")
        start = match.start()
        for escape in re.finditer(r"=(\w\w)", match[0]):
            if text := decoder.decode(bytes.fromhex(escape[1])):
                self.put(start, match.start() + escape.end(), text)
                start = match.start() + escape.end()

    _quoted_printable = Inline(
        ("=", r"=(?:\n *+|\Z)", drop),
        ("=", r"=[0-9A-F]{2}(?:(?:=\n *+)?=[0-9A-F]{2})*+", _decode),
        *TextScanner.inline.rules,
    )


@cache
def _encoder(encoding: str) -> Escape:
    """Writes quoted-printable. There is one for each encoding, so that equal passages compare equal."""

    def escape(text: str) -> str:
        data = text.encode(encoding, "replace")
        return "".join(chr(byte) if byte < 127 and byte != ord("=") else f"={byte:02X}" for byte in data)

    return escape
