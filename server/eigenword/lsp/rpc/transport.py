"""Messages in and out over stdio."""

import os
import re
import sys
from queue import Empty, SimpleQueue
from threading import Thread
from typing import BinaryIO

LARGEST_MESSAGE = 256 << 20
_LONGEST_HEADER = 1 << 16
# Searched for, not matched: after a message with a wrong length, its leftovers stand before the next header.
_LENGTH = re.compile(rb"content-length:[ \t]*(\d{1,18})\s*\Z", re.IGNORECASE)


def take_stdio() -> tuple[BinaryIO, BinaryIO]:
    """Input and output for messages alone: whatever a library prints goes to standard error."""
    streams = os.fdopen(os.dup(sys.stdin.fileno()), "rb"), os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return streams


class Transport:
    """Reads on a thread of its own, so that the server can see between two pieces of work whether more has come."""

    def __init__(self) -> None:
        stream, self._output = take_stdio()
        self._inbox: SimpleQueue[bytes | EOFError | None] = SimpleQueue()
        Thread(target=self._read, args=(stream,), daemon=True).start()

    def receive(self, timeout: float) -> bytes | None:
        """The next message's body, or None if none comes in time. Raises EOFError once the editor has gone."""
        try:
            body = self._inbox.get(timeout=timeout)
        except Empty:
            return None
        if isinstance(body, EOFError):
            raise body
        return body

    def wake(self) -> None:
        """Ends the wait in `receive`, from any thread."""
        self._inbox.put(None)

    def write(self, data: bytes) -> None:
        self._output.write(data)
        self._output.flush()

    def close(self) -> None:
        self._output.close()

    def _read(self, stream: BinaryIO) -> None:
        length = None
        try:
            while line := stream.readline(_LONGEST_HEADER):
                if header := _LENGTH.search(line):
                    length = int(header[1])
                elif length is not None and line.isspace():
                    # An oversized body is passed over as junk, and answered like any that cannot be parsed.
                    self._inbox.put(stream.read(length) if length <= LARGEST_MESSAGE else b"")
                    length = None
        finally:
            self._inbox.put(EOFError())
