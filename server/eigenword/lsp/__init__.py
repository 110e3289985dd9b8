"""The language server: a thin caller of the proofreader that keeps up with an editor's edits."""

import gc
from contextlib import suppress


def serve() -> int:
    """Serves one editor over stdio until it leaves, and returns the exit status."""
    # Imports make many objects and no garbage, so collecting during them only delays the first diagnostics.
    gc.disable()
    from eigenword.lsp.lazy_types import import_types_lazily

    import_types_lazily()
    from eigenword.lsp.server import Server
    from eigenword.lsp.transport import Transport

    gc.freeze()
    gc.enable()
    with suppress(BrokenPipeError):
        return Server(Transport()).run()
    return 1
