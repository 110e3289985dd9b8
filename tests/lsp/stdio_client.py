"""A client that shares no code with the server or pygls, and can send any bytes. The benchmarks use it too."""

import json
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from queue import Empty, SimpleQueue
from threading import Thread
from typing import Any, Self

DEADLINE = 120
SERVER = (sys.executable, "-m", "eigenword", "lsp", "--stdio")
_CODECS = {"utf-8": ("utf-8", 1), "utf-16": ("utf-16-le", 2), "utf-32": ("utf-32-le", 4)}
_LITERALS = {"codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix", "source"]}}}}

Json = dict[str, Any]


def position(text: str, offset: int, encoding: str = "utf-16") -> Json:
    """Worked out the slow and obvious way, to hold the server's against."""
    *lines, last = re.split(r"\r\n|\r|\n", text[:offset])
    codec, size = _CODECS[encoding]
    return {"line": len(lines), "character": len(last.encode(codec)) // size}


def span(text: str, start: int, end: int, encoding: str = "utf-16") -> Json:
    return {"start": position(text, start, encoding), "end": position(text, end, encoding)}


def frame(body: bytes) -> bytes:
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


class StdioClient:
    def __init__(self, **process_options: Any) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115 (closed on exit)
        self.process = subprocess.Popen(
            SERVER, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors, **process_options
        )
        self.messages: list[str] = []
        """What the server has shown to the user."""
        self.versions: dict[str, int] = {}
        self.shown: dict[str, list[Json]] = {}
        """By URI, the latest diagnostics that have been read."""
        self._inbox: SimpleQueue[Json | None] = SimpleQueue()
        self._ids = count(1)
        self._held: bytes | None = None
        self._reader = Thread(target=self._read, daemon=True)
        self._reader.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        self._reader.join()
        self.process.stdout.close()
        self._errors.close()
        with suppress(BrokenPipeError):
            self.process.stdin.close()

    @property
    def stderr(self) -> str:
        self._errors.seek(0)
        return self._errors.read().decode(errors="replace")

    def write(self, data: bytes) -> None:
        if self._held is not None:
            self._held += data
        else:
            self.process.stdin.write(data)
            self.process.stdin.flush()

    @contextmanager
    def at_once(self) -> Iterator[None]:
        """Sends all that is written inside in one piece, so that the server finds it waiting."""
        self._held = b""
        yield
        data, self._held = self._held, None
        self.write(data)

    def send(self, **message: Any) -> None:
        self.write(frame(json.dumps({"jsonrpc": "2.0", **message}).encode()))

    def notify(self, method: str, params: object = None) -> None:
        self.send(method=method, params=params)

    def ask(self, method: str, params: object = None) -> int:
        self.send(id=(number := next(self._ids)), method=method, params=params)
        return number

    def answer(self, number: int | None) -> Json:
        return self.until(lambda message: "method" not in message and message["id"] == number)

    def request(self, method: str, params: object = None) -> Json:
        return self.answer(self.ask(method, params))

    def command(self, name: str, **argument: Any) -> Json:
        return self.request("workspace/executeCommand", {"command": f"eigenword.{name}", "arguments": [argument]})

    def next_of(self, method: str) -> Json:
        return self.until(lambda message: message.get("method") == method)

    def until(self, is_wanted: Callable[[Json], object]) -> Json:
        """The next message that is wanted. Those before it are dropped."""
        deadline = time.monotonic() + DEADLINE
        while True:
            try:
                message = self._inbox.get(timeout=max(deadline - time.monotonic(), 0))
            except Empty:
                raise TimeoutError(f"the server showed {self.messages} and wrote {self.stderr!r}") from None
            if message is None:
                raise EOFError(f"the server ended and wrote {self.stderr!r}")
            if message.get("method") == "window/showMessage":
                self.messages.append(message["params"]["message"])
            if uri := _published(message)[0]:
                self.shown[uri] = message["params"]["diagnostics"]
            if is_wanted(message):
                return message

    def start(self, encoding: str = "utf-16", capabilities: Json | None = None, **params: Any) -> Json:
        capabilities = {"general": {"positionEncodings": [encoding]}, "textDocument": _LITERALS, **(capabilities or {})}
        answer = self.request("initialize", {"capabilities": capabilities, **params})
        self.notify("initialized", {})
        return answer["result"]

    def open(self, uri: str, text: str, language: str = "") -> None:
        self.versions[uri] = 1
        item = {"uri": uri, "languageId": language, "version": 1, "text": text}
        self.notify("textDocument/didOpen", {"textDocument": item})

    def change(self, uri: str, *changes: Json) -> None:
        self.versions[uri] += 1
        document = {"uri": uri, "version": self.versions[uri]}
        self.notify("textDocument/didChange", {"textDocument": document, "contentChanges": changes})

    def close(self, uri: str) -> None:
        del self.versions[uri]
        self.notify("textDocument/didClose", {"textDocument": {"uri": uri}})

    def diagnostics(self, uri: str) -> list[Json]:
        """The next that are published for the document's latest version."""
        wanted = (uri, self.versions.get(uri))
        published = self.until(lambda message: _published(message) == wanted)
        return published["params"]["diagnostics"]

    def ask_fix_all(self, uri: str) -> int:
        context = {"diagnostics": [], "only": ["source.fixAll"]}
        params = {"textDocument": {"uri": uri}, "range": span("", 0, 0), "context": context}
        return self.ask("textDocument/codeAction", params)

    def publications(self, uri: str) -> list[Json]:
        """All that is still published for a document, until its check is whole: "fix all" is answered only then."""
        number, published = self.ask_fix_all(uri), []

        def is_answer(message: Json) -> bool:
            if _published(message)[0] == uri:
                published.append(message["params"])
            return "method" not in message and message["id"] == number

        self.until(is_answer)
        return published

    def _read(self) -> None:
        stream, length = self.process.stdout, 0
        while line := stream.readline():
            if line.startswith(b"Content-Length:"):
                length = int(line.split(b":")[1])
            elif line == b"\r\n" and len(body := stream.read(length)) == length:
                self._inbox.put(json.loads(body))
        self._inbox.put(None)


def _published(message: Json) -> tuple[str | None, int | None]:
    if message.get("method") != "textDocument/publishDiagnostics":
        return None, None
    return message["params"]["uri"], message["params"].get("version")
