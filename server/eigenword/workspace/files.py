"""Files as they are saved: from bytes to text, and back with nothing else changed."""

import codecs
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

from eigenword import markup
from eigenword.errors import EigenwordError
from eigenword.workspace.paths import failure

_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_SAMPLE = 8192
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_WELL_FORMED = re.compile("[^\x00-\x7f\udc80-\udcff]")
_CONTROL = re.compile("[\x00-\x06\x0e-\x19\x1c-\x1f\x7f]")

Edit = tuple[int, int, str]
"""A span of a document's text, and what to put there."""
ByteEdit = tuple[int, int, bytes]


class BinaryFileError(EigenwordError):
    """A walk through a folder passes over these, but to name one is an error."""


@dataclass(frozen=True)
class TextFile:
    text: str
    """Without the byte-order mark, and with the line ends as they are."""
    data: bytes
    encoding: str
    mark: bytes

    def can_hold(self, text: str) -> bool:
        return text.encode(self.encoding, "replace").decode(self.encoding) == text

    def in_bytes(self, edits: Iterable[Edit]) -> list[ByteEdit]:
        """Edits that are in order and apart, as changes to `data`."""
        exact = _decode_exactly(self.data[len(self.mark) :], self.encoding)
        changes, position, byte_end = [], 0, len(self.mark)
        for start, end, replacement in edits:
            byte_start = byte_end + len(exact[position:start].encode(self.encoding, "surrogateescape"))
            byte_end = byte_start + len(exact[start:end].encode(self.encoding, "surrogateescape"))
            changes.append((byte_start, byte_end, replacement.encode(self.encoding)))
            position = end
        return changes


def splice(data: bytes, edits: Iterable[ByteEdit], start: int = 0, end: int | None = None) -> bytes:
    """`data[start:end]` with the edits, which lie within it."""
    pieces = []
    for first, last, replacement in edits:
        pieces += [data[start:first], replacement]
        start = last
    return b"".join([*pieces, data[start:end]])


def read_document(path: Path) -> TextFile:
    try:
        with path.open("rb") as opened:
            return read_stream(opened, str(path))
    except OSError as error:
        raise failure(path, error) from error


def read_stream(stream: BinaryIO, name: str) -> TextFile:
    """Reads no more than it takes to see that a file is binary or too large."""
    data = stream.read(_SAMPLE)
    if len(data) == _SAMPLE:
        _recognise(data, name)
        most = 4 * (markup.MAX_CHARACTERS + 1)
        data += stream.read(most)
        if len(data) > most:
            raise _too_large(name)
    document = decode(data, name)
    if len(document.text) > markup.MAX_CHARACTERS:
        raise _too_large(name)
    return document


def decode(data: bytes, name: str) -> TextFile:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark; failing those, Windows-1252."""
    mark, encoding = _recognise(data, name)
    try:
        text = _decode_exactly(data[len(mark) :], encoding)
    except UnicodeDecodeError as error:
        raise EigenwordError(
            f"{name}: not valid {encoding[:6].upper()} at byte {len(mark) + error.start}: {error.reason}"
        ) from error
    if not text.isascii() and _STRAY_BYTE.search(text):
        # UTF-8 into which a few bytes of Windows-1252 were pasted is still UTF-8.
        if not mark and 4 * _WELL_FORMED.subn("", text)[1] < _STRAY_BYTE.subn("", text)[1]:
            encoding = "cp1252"
            text = _decode_exactly(data, encoding)
        text = _STRAY_BYTE.sub(lambda stray: bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace"), text)
    return TextFile(text, data, encoding, mark)


def _decode_exactly(data: bytes, encoding: str) -> str:
    """Text that encodes to the same bytes: each byte that makes no sense becomes one stand-in."""
    return data.decode(encoding, "surrogateescape" if encoding in ("utf-8", "cp1252") else "strict")


def _recognise(data: bytes, name: str) -> tuple[bytes, str]:
    """The byte-order mark and the encoding, as far as a file's beginning tells them."""
    sample = data[:_SAMPLE]
    mark, encoding = next(((m, e) for m, e in _MARKS if sample.startswith(m)), (b"", _unmarked_encoding(sample)))
    text = sample.decode(encoding, "replace")
    if "\0" in text or ("\ufffd" in text and _is_noise(text)) or text.startswith("%PDF-"):
        raise BinaryFileError(f"{name}: a binary file, not text")
    return mark, encoding


def _unmarked_encoding(sample: bytes) -> str:
    """In a Latin script, every other byte of UTF-16 is nearly always zero."""
    if b"\0" in sample:
        for encoding, high_bytes in (("utf-16-le", sample[1::2]), ("utf-16-be", sample[::2])):
            if high_bytes.count(0) > 0.7 * len(high_bytes) and not _is_noise(sample.decode(encoding, "replace")):
                return encoding
    return "utf-8"


def _is_noise(text: str) -> bool:
    return len(_CONTROL.findall(text)) > max(1, len(text) // 50)


def _too_large(name: str) -> EigenwordError:
    return EigenwordError(f"{name}: too large to check: the limit is {markup.MAX_CHARACTERS:,} characters")
