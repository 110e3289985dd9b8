"""pygls's protocol, made to answer every malformed request and to keep no copy of the documents."""

import json
from collections.abc import Callable
from concurrent.futures import Future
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

from eigenword.lsp.rpc.capabilities import Capabilities, dig

_SYNCHRONISATION = (types.TEXT_DOCUMENT_DID_OPEN, types.TEXT_DOCUMENT_DID_CHANGE, types.TEXT_DOCUMENT_DID_CLOSE)
_USED_OF_INITIALIZE = ("processId", "rootPath", "rootUri", "workspaceFolders", "initializationOptions")


class RpcProtocol(LanguageServerProtocol):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.capabilities = Capabilities()
        self.has_exited = False
        # pygls would rewrite the whole text at each edit, and it takes form feeds and U+2028 for line ends.
        for method in _SYNCHRONISATION:
            del self.fm.builtin_features[method]
        # pygls would give a command its arguments alone, and not the token for its progress.
        self.fm.builtin_features[types.WORKSPACE_EXECUTE_COMMAND] = self._execute_command

    @property
    def is_shut_down(self) -> bool:
        return self._shutdown

    @property
    def is_serving(self) -> bool:
        return self._workspace is not None and not self._shutdown

    def ask(self, method: str, params: object, then: Callable[[Any], None]) -> None:
        """Sends a request. `then` gets the result as plain JSON, and is not called if the client refuses."""
        sent = self.send_request(method, params)
        sent.add_done_callback(lambda _: None if sent.cancelled() else then(sent.result()))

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
        elif method == types.TEXT_DOCUMENT_CODE_ACTION and isinstance(params, dict):
            # The context holds other servers' diagnostics too, and one malformed would cost the whole request.
            params = {**params, "context": {"diagnostics": [], "only": dig(params, "context", "only")}}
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
        number: Any = message.get("id")
        if number not in self._request_futures:
            return
        if message.get("error") is None:
            self._handle_response(number, message.get("result"))
        else:
            self._request_futures.pop(number).cancel()
        self._result_types.pop(number, None)

    def _execute_command(self, params: types.ExecuteCommandParams) -> object:
        if params.command not in self.fm.commands:
            raise JsonRpcInvalidParams(f"there is no command {params.command!r}")
        return self.fm.commands[params.command](params)

    def _reduce_initialize(self, params: dict[str, Any]) -> dict[str, Any]:
        self.capabilities = Capabilities.read(params.get("capabilities"))
        encodings = dig(params, "capabilities", "general", "positionEncodings")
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
