"""Writing other people's text to a terminal, where it must stay text."""

import os
import re
import sys
from typing import TextIO

# Controls, line separators, the marks that reorder text, and the stand-ins for undecodable bytes of a file's name.
_UNSAFE = re.compile("[\x00-\x1f\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


def printable(text: str) -> str:
    """The text on one line, with every character that a terminal would obey spelt out."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def complain(message: str) -> None:
    print(f"eigenword: {printable(message)}", file=sys.stderr)


def wants_colour(stream: TextIO) -> bool:
    if os.environ.get("NO_COLOR"):
        return False
    return bool(os.environ.get("FORCE_COLOR")) or (stream.isatty() and os.environ.get("TERM") != "dumb")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def paint(text: str, style: str) -> str:
    """`style` is a code of Select Graphic Rendition, or empty for none."""
    return f"\x1b[{style}m{text}\x1b[0m" if style and text else text
