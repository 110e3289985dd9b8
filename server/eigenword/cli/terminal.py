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
    is_able = stream.isatty() and os.environ.get("TERM") != "dumb" and _obeys_escapes(stream)
    return is_able or bool(os.environ.get("FORCE_COLOR"))


if sys.platform == "win32":
    import ctypes
    import msvcrt

    _ENABLE_VIRTUAL_TERMINAL_PROCESSING = 4

    def console_mode(stream: TextIO) -> int | None:
        """None if the stream is no console."""
        mode = ctypes.c_ulong()
        return mode.value if ctypes.windll.kernel32.GetConsoleMode(_handle(stream), ctypes.byref(mode)) else None

    def _obeys_escapes(stream: TextIO) -> bool:
        """The classic console prints them as they are until it is asked not to, and an old one refuses."""
        if (mode := console_mode(stream)) is None:
            return False
        return bool(ctypes.windll.kernel32.SetConsoleMode(_handle(stream), mode | _ENABLE_VIRTUAL_TERMINAL_PROCESSING))

    def _handle(stream: TextIO) -> ctypes.c_void_p:
        return ctypes.c_void_p(msvcrt.get_osfhandle(stream.fileno()))

else:

    def _obeys_escapes(stream: TextIO) -> bool:
        return True


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def paint(text: str, style: str) -> str:
    """`style` is a code of Select Graphic Rendition, or empty for none."""
    return f"\x1b[{style}m{text}\x1b[0m" if style and text else text
