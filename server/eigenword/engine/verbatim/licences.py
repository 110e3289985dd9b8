"""The wording of common licences, known by the hashes of its shingles: runs of a few words.

Case, punctuation, numbers and wrapping do not count. A word that an author has changed, added or dropped lies in no
known shingle, so a slip there is still found. `tools/fingerprint_licences.py` writes the file.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from zlib import crc32

import numpy as np

from eigenword.arrays import Ints
from eigenword.errors import EigenwordError

FILE = Path(__file__).with_name("licences.bin")
HEADER = b"eigenword licences 1\n\0\0\0"
"""The sorted CRC-32 of each shingle follows, as 4 bytes, least significant first."""

_SHINGLE = 5
"""As many words as "to deal in the Software" has."""
_WORD = re.compile(r"[^\W\d_]++(?:[-'’\u00ad\u2010\u2011][^\W\d_]++)*+")
_JOINER = re.compile(r"\W")
_REACH = 120
_KINDS_OF_ONE_WORD = ("spelling", "capital")
"""The words beside these have no say in them."""


def words_of(text: str) -> list[str]:
    return [_JOINER.sub("", word).replace("licence", "license") for word in _WORD.findall(text.lower())]


def fingerprints(words: Sequence[str]) -> Iterator[int]:
    for start in range(len(words) - _SHINGLE + 1):
        yield crc32(" ".join(words[start : start + _SHINGLE]).encode(errors="replace"))


def is_in_licence(before: str, text: str, after: str, span: tuple[int, int], kind: str) -> bool:
    """Whether a licence has the words of a span of `text` with their neighbours.

    `before` and `after` are the passages beside it, since a header's odd wrapping can cut a sentence into several.
    """
    start, end = span
    for word in _WORD.finditer(text, max(0, start - _REACH), end + _REACH):
        if word.start() < end and start < word.end():
            start, end = min(start, word.start()), max(end, word.end())
    left, right = words_of(text[max(0, start - _REACH) : start]), words_of(text[end : end + _REACH])
    own = words_of(text[start:end])
    if kind not in _KINDS_OF_ONE_WORD:
        # "The authors makes no representations" is the author's slip, though "makes" begins a licence's words.
        if left and not _ends_sentence(text[max(0, start - 3) : start]):
            own.insert(0, left.pop())
        if right and not _ends_sentence(text[end : end + 3]):
            own.append(right.pop(0))
    spare = max(0, _SHINGLE - len(own))
    left = (words_of(before[-_REACH:]) + left)[-spare:] if spare else []
    right = (right + words_of(after[:_REACH]))[:spare]
    asked = np.fromiter(fingerprints([*left, *own, *right]), np.uint32)
    known = _known()
    is_known = known.take(known.searchsorted(asked), mode="clip") == asked
    return bool(own) and bool(is_known.any() if spare else is_known.all())


def _ends_sentence(marks: str) -> bool:
    return ". " in marks


@cache
def _known() -> Ints:
    try:
        data = FILE.read_bytes()
    except OSError:
        data = b""
    if not data.startswith(HEADER) or len(data) % 4 or data == HEADER:
        raise EigenwordError(f"{FILE}: missing or damaged; install eigenword again")
    return np.frombuffer(data, "<u4", offset=len(HEADER))
