"""HTTP for the page: who may ask, how much, and the routes."""

import json
import os
import re
import socketserver
import sys
import traceback
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from importlib.resources import files
from typing import Any

from eigenword.errors import EigenwordError
from eigenword.web.service import Service

LOOPBACK = "127.0.0.1"
LARGEST_REQUEST = 1_000_000
_LARGEST_DISCARDED = 64 * LARGEST_REQUEST
# Any other name that reaches us is one that a stranger's DNS points here. A tunnel may change the port.
_OUR_HOST = re.compile(r"(?:127\.0\.0\.1|localhost)(?::\d+)?")
_MEDIA_TYPES = {
    "css": "text/css",
    "html": "text/html",
    "js": "text/javascript",
    "json": "application/json",
    "svg": "image/svg+xml",
}
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


class WebServer(socketserver.ThreadingTCPServer):
    """Not an `HTTPServer`, which looks up the machine's name in DNS as it starts."""

    daemon_threads = True
    request_queue_size = 64
    # On Windows this option would let a second server take a port that is in use.
    allow_reuse_address = os.name != "nt"

    def __init__(self, service: Service, port: int) -> None:
        self.service = service
        self.static_files = {f"/{file.name}": file.read_bytes() for file in (files(__package__) / "static").iterdir()}
        try:
            super().__init__((LOOPBACK, port), _Handler)
        except OSError as error:
            raise EigenwordError(f"cannot listen on {LOOPBACK}:{port}: {error.strerror}") from error

    @property
    def url(self) -> str:
        return f"http://{LOOPBACK}:{self.server_address[1]}/"

    def handle_error(self, request: Any, client_address: Any) -> None:
        if not isinstance(sys.exception(), ConnectionError):
            super().handle_error(request, client_address)


class _Refusal(Exception):
    def __init__(self, status: HTTPStatus, cause: str) -> None:
        super().__init__(cause)
        self.status = status


class _Handler(BaseHTTPRequestHandler):
    server: WebServer
    timeout = 30

    def do_GET(self) -> None:
        try:
            path = self._admitted_path()
            if path == "/settings":
                self._send_json(HTTPStatus.OK, self.server.service.settings())
            elif path in self.server.static_files:
                self._send(HTTPStatus.OK, path.rpartition(".")[2], self.server.static_files[path])
            else:
                raise _Refusal(HTTPStatus.NOT_FOUND, "there is no such page")
        except _Refusal as refusal:
            self._refuse(refusal)

    def do_POST(self) -> None:
        try:
            if self._admitted_path() != "/check":
                raise _Refusal(HTTPStatus.NOT_FOUND, "there is no such page")
            body = self._read_body()
        except _Refusal as refusal:
            self._refuse(refusal)
            self._discard_body()
        else:
            self._send_json(*self._check(body))

    def log_message(self, format: str, *arguments: Any) -> None:
        """Every pause in typing is a request, which is no news."""

    def _check(self, body: bytes) -> tuple[HTTPStatus, object]:
        try:
            request = json.loads(body)
        except (ValueError, RecursionError):
            return HTTPStatus.BAD_REQUEST, {"error": "the request is not JSON"}
        try:
            return HTTPStatus.OK, self.server.service.check(request)
        except EigenwordError as error:
            return HTTPStatus.BAD_REQUEST, {"error": str(error)}
        except Exception:
            traceback.print_exc()
            return HTTPStatus.INTERNAL_SERVER_ERROR, {"error": "the checker failed; its terminal says why"}

    def _admitted_path(self) -> str:
        host = ",".join(self.headers.get_all("Host", [])).lower()
        if not _OUR_HOST.fullmatch(host):
            raise _Refusal(HTTPStatus.FORBIDDEN, f"this server answers only to {LOOPBACK} and localhost")
        if self.headers.get("Origin", f"http://{host}") != f"http://{host}":
            raise _Refusal(HTTPStatus.FORBIDDEN, "this server answers only its own page")
        path = self.path.partition("?")[0]
        return "/index.html" if path == "/" else path

    def _read_body(self) -> bytes:
        if (length := self._declared_length()) is None:
            raise _Refusal(HTTPStatus.LENGTH_REQUIRED, "the request has no valid Content-Length")
        if length > LARGEST_REQUEST:
            cause = f"the text is longer than {LARGEST_REQUEST / 1e6:g} MB; check it in parts, or with eigenword check"
            raise _Refusal(HTTPStatus.REQUEST_ENTITY_TOO_LARGE, cause)
        # A browser asks before it sends JSON to another origin, and we never consent.
        if self.headers.get_content_type() != _MEDIA_TYPES["json"]:
            raise _Refusal(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "the request must be application/json")
        return self.rfile.read(length)

    def _discard_body(self) -> None:
        """Closing a socket with unread data resets it, and then the sender may never see why it was refused."""
        left = min(self._declared_length() or 0, _LARGEST_DISCARDED)
        while left and (chunk := self.rfile.read(min(left, 1 << 16))):
            left -= len(chunk)

    def _declared_length(self) -> int | None:
        declared = self.headers.get("Content-Length", "")
        return int(declared) if re.fullmatch("[0-9]{1,18}", declared) else None

    def _refuse(self, refusal: _Refusal) -> None:
        self._send_json(refusal.status, {"error": str(refusal)})

    def _send_json(self, status: HTTPStatus, answer: object) -> None:
        self._send(status, "json", json.dumps(answer).encode())

    def _send(self, status: HTTPStatus, extension: str, body: bytes) -> None:
        self.send_response(status)
        described = {"Content-Type": f"{_MEDIA_TYPES[extension]}; charset=utf-8", "Content-Length": str(len(body))}
        for name, value in (described | _HEADERS).items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(body)
