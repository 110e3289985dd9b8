"""The language server: a thin caller of the engine that keeps up with an editor's edits."""

import atexit
import gc
import os
from contextlib import suppress


def serve() -> int:
    """Serves one editor over stdio until it leaves, and returns the exit status."""
    # Imports make many objects and no garbage, so collecting during them only delays the first diagnostics.
    gc.disable()
    from eigenword.lsp.rpc.lazy_types import import_types_lazily

    import_types_lazily()
    from eigenword.lsp.rpc.transport import Transport
    from eigenword.lsp.server import Server

    gc.freeze()
    # An edit to a book replaces thousands of objects, which by default sets off collections that find nothing.
    gc.set_threshold(20_000)
    gc.enable()
    status = 1
    with suppress(BrokenPipeError):
        status = Server(Transport()).run()
    # All is written. Eglot warns of a server that is still taking its documents apart a tenth of a second later.
    atexit.register(os._exit, status)
    return status
