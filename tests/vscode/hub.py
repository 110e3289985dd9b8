"""A stand-in for Hugging Face on this machine, which gives the small model whichever one is asked for."""

import shutil
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from chromium import DEADLINE_SECONDS


class Hub(ThreadingHTTPServer):
    def __init__(self) -> None:
        super().__init__(("127.0.0.1", 0), _Handler)
        self.address = f"http://127.0.0.1:{self.server_port}"
        self.model: Path | None = None
        self.may_finish = threading.Event()
        """Until this is set, the weights stop half-way."""


class _Handler(BaseHTTPRequestHandler):
    def do_HEAD(self) -> Path | None:
        if "/resolve/" not in self.path:
            return self.send_error(404)
        revision, name = self.path.split("/")[-2:]
        file = self.server.model / name
        self.send_response(200)
        self.send_header("X-Repo-Commit", revision)
        self.send_header("ETag", f'"{file.resolve().name}"')
        self.send_header("Content-Length", str(file.stat().st_size))
        self.end_headers()
        return file

    def do_GET(self) -> None:
        if file := self.do_HEAD():
            with file.open("rb") as opened:
                if file.suffix == ".safetensors":
                    self.wfile.write(opened.read(file.stat().st_size // 2))
                    # A progress bar is redrawn only when more arrives.
                    for _ in range(DEADLINE_SECONDS):
                        if not self.server.may_finish.wait(1):
                            self.wfile.write(opened.read(4_000_000))
                shutil.copyfileobj(opened, self.wfile)

    def log_message(self, *_: object) -> None:
        pass


@contextmanager
def serve_hub() -> Iterator[Hub]:
    with Hub() as hub:
        threading.Thread(target=hub.serve_forever, daemon=True).start()
        yield hub
        hub.may_finish.set()
        hub.shutdown()
