"""Single keys from the terminal, without Enter."""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

if sys.platform == "win32":
    import msvcrt

    from eigenword.cli.terminal import console_mode

    def has_keyboard() -> bool:
        # The null device passes for a terminal too.
        return sys.stdin is not None and console_mode(sys.stdin) is not None

    @contextmanager
    def single_keys() -> Iterator[None]:
        yield

    def read_key() -> str:
        """Empty for a key that is no character, such as an arrow."""
        key = msvcrt.getwch()
        if key == "\x03":
            raise KeyboardInterrupt
        if key == "\0" or (key == "\xe0" and msvcrt.kbhit()):
            msvcrt.getwch()
            return ""
        return key

else:
    import select
    import termios
    import tty

    _SECONDS_WITHIN_A_KEY = 0.05

    def has_keyboard() -> bool:
        return os.isatty(0)

    @contextmanager
    def single_keys() -> Iterator[None]:
        """Keys are not echoed meanwhile, and those that were never read do not reach the shell."""
        before = termios.tcgetattr(0)
        tty.setcbreak(0, termios.TCSANOW)
        try:
            yield
        finally:
            with suppress(termios.error):  # the terminal has been closed
                termios.tcsetattr(0, termios.TCSAFLUSH, before)

    def read_key() -> str:
        """Empty for a key that is no character, such as an arrow. The end of input reads as Ctrl-D."""
        # A shell resets the terminal at Ctrl-Z.
        tty.setcbreak(0, termios.TCSANOW)
        key = os.read(0, 1) or b"\x04"
        if key != b"\x1b":
            return key.decode("ascii", "ignore")
        # Delete sends ESC [ 3 ~, whose digit must not choose a replacement.
        rest = b""
        while select.select([0], [], [], _SECONDS_WITHIN_A_KEY)[0] and (more := os.read(0, 1)):
            rest += more
            if rest not in (b"[", b"O") and more >= b"@":
                break
        return ""
