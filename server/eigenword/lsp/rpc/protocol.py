"""pygls's protocol, made to answer every malformed request and to keep no copy of the documents."""

import json
from concurrent.futures import Future
from dataclasses import dataclass
from functools import partial
from typing import Any

from lsprotocol import types
from pygls.exceptions import (
    JsonRpcException,
    JsonRpcInvalidParams,
    JsonRpcInvalidRequest,
    JsonRpcMethodNotFound,
    JsonRpcParseError,
    JsonRpcServerNotInitialized,
)
from pygls.protocol import LanguageServerProtocol

_SYNCHRONISATION = (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE)
_USED_OF_INITIALIZE = ("processId", "rootPath", "rootUri", "workspaceFolders", "initializationOptions")


@dataclass(frozen=True)
class Abilities:
    """What the server needs to know of the client's capabilities."""

    versioned_edits: bool = False
    configuration: bool = False
    progress: bool = False


class RpcProtocol(LanguageServerProtocol):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.abilities = Abilities()
        self.has_exited = False
        # pygls would rewrite the whole text at each edit, and it takes form feeds and U+2028 for line ends.
        for method in _SYNCHRONISATION:
            del self.fm.builtin_features[method]

    @property
    def is_shut_down(self) -> bool:
        return self._shutdown

    @property
    def is_serving(self) -> bool:
        return self._workspace is not None and not self._shutdown

    def receive(self, body: bytes) -> None:
        """Handles one message, whatever it holds."""
        try:
            message = json.loads(body.decode(errors="replace"))
        except (ValueError, RecursionError):
            return self._refuse(None, JsonRpcParseError())
        if not isinstance(message, dict) or not isinstance(message.get("id"), int | str | None):
            return self._refuse(None, JsonRpcInvalidRequest())
        if message.get("id") is None:
            message.pop("id", None)
        try:
            self._dispatch({**message, "jsonrpc": self.VERSION})
        except JsonRpcException as error:
            if "id" in message or not isinstance(message.get("method"), str):
                self._refuse(message.get("id"), error)
            elif isinstance(error, JsonRpcInvalidParams):
                self._server.report_server_error(error, JsonRpcInvalidParams)
        return None

    def _dispatch(self, message: dict[str, Any]) -> None:
        method = message.get("method")
        if method is None and ("result" in message or "error" in message):
            return self._take_response(message)
        if not isinstance(method, str):
            raise JsonRpcInvalidRequest
        if method == types.EXIT:
            self.has_exited = True
            return None
        self._admit(method, is_request="id" in message)
        params = message.get("params")
        if method == types.INITIALIZE and isinstance(params, dict):
            params = self._reduce_initialize(params)
        message["params"] = None if method == types.SHUTDOWN else params or {}
        try:
            structured = self.structure_message(message)
        except JsonRpcException as error:
            raise JsonRpcInvalidParams(f"the editor sent a malformed {method}: {error.__cause__!r:.200}") from error
        self.handle_message(structured)
        return None

    def _admit(self, method: str, is_request: bool) -> None:
        is_initialized = self._workspace is not None
        if not is_initialized and method != types.INITIALIZE:
            raise JsonRpcServerNotInitialized
        if self._shutdown or (is_initialized and method == types.INITIALIZE):
            raise JsonRpcInvalidRequest
        if method not in (*self.fm.features, *self.fm.builtin_features, types.CANCEL_REQUEST):
            raise JsonRpcMethodNotFound.of(method)
        if is_request != (self.get_result_type(method) is not None):
            raise JsonRpcInvalidRequest

    def _take_response(self, message: dict[str, Any]) -> None:
        # Nothing that the server asks is vital, so an answer that it cannot read counts as none.
        if message.get("id") in self._request_futures:
            self._handle_response(message["id"], message.get("result"))

    def _reduce_initialize(self, params: dict[str, Any]) -> dict[str, Any]:
        """Structuring all of a client's capabilities is slow, and fails if a single one is out of line."""
        offered = params.get("capabilities")
        self.abilities = Abilities(
            versioned_edits=bool(_dig(offered, "workspace", "workspaceEdit", "documentChanges")),
            configuration=bool(_dig(offered, "workspace", "configuration")),
            progress=bool(_dig(offered, "window", "workDoneProgress")),
        )
        encodings = _dig(offered, "general", "positionEncodings")
        capabilities = {"general": {"positionEncodings": encodings}} if isinstance(encodings, list) else {}
        return {key: params[key] for key in _USED_OF_INITIALIZE if key in params} | {"capabilities": capabilities}

    def _send_handler_result(self, future: Future[Any], *, msg_id: int | str) -> None:
        """A handler may return a future, to answer later. Until then the client can cancel the request."""
        if not future.cancelled() and not future.exception() and isinstance(later := future.result(), Future):
            self._request_futures[msg_id] = later
            later.add_done_callback(partial(self._send_handler_result, msg_id=msg_id))
        else:
            super()._send_handler_result(future, msg_id=msg_id)

    def _refuse(self, request: int | str | None, error: JsonRpcException) -> None:
        self._send_data({"jsonrpc": self.VERSION, "id": request, "error": error.to_response_error()})


def _dig(value: object, *keys: str) -> object:
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    return value
