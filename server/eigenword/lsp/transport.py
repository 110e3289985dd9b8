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


class Transport:
    """Reads on a thread of its own, so that the server can see between two pieces of work whether more has come."""

    def __init__(self) -> None:
        self._output = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
        # Whatever a library prints must not land among the messages.
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        self._inbox: SimpleQueue[bytes | None] = SimpleQueue()
        Thread(target=self._read, args=(os.fdopen(os.dup(sys.stdin.fileno()), "rb"),), daemon=True).start()

    def receive(self, timeout: float) -> bytes | None:
        """The next message's body, or None if none comes in time. Raises EOFError once the editor has gone."""
        try:
            body = self._inbox.get(timeout=timeout)
        except Empty:
            return None
        if body is None:
            raise EOFError
        return body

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
            self._inbox.put(None)
