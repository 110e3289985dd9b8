"""pygls's server, on our transport and protocol, with handlers that may be bound methods."""

import logging
from collections.abc import Callable
from functools import partial
from typing import Any

from lsprotocol import types
from pygls.exceptions import FeatureRequestError
from pygls.lsp.server import LanguageServer

from eigenword.lsp.rpc.protocol import RpcProtocol
from eigenword.lsp.rpc.transport import Transport
from eigenword.lsp.rpc.wire import make_converter


class Connection(LanguageServer):
    protocol: RpcProtocol

    def __init__(self, name: str, transport: Transport, complain: Callable[[str], None]) -> None:
        """`complain` is told of the failures that no answer to a request reports."""
        super().__init__(name, None, protocol_cls=RpcProtocol, converter_factory=make_converter)  # type: ignore[arg-type]
        # pygls logs a traceback for each bad message, of which the client has been told already.
        logging.getLogger("pygls").setLevel(logging.CRITICAL)
        self.protocol.set_writer(transport)
        self._complain = complain

    def on_method(self, method: str, handler: Callable[[Any], object], options: object = None) -> None:
        # pygls sets attributes on each handler, which a bound method does not allow and a partial does.
        self.feature(method, options)(partial(handler))

    def on_command(self, name: str, handler: Callable[[types.ExecuteCommandParams], object]) -> None:
        self.command(name)(partial(handler))

    def report_server_error(self, error: Exception, source: object) -> None:
        if source is not FeatureRequestError:
            self._complain(str(error))
