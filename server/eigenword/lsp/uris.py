"""Which file a document's URI stands for."""

import os
import sys
from pathlib import Path, PurePosixPath
from urllib.parse import unquote, urlsplit, urlunsplit

from pygls.uris import to_fs_path

_CELL = "vscode-notebook-cell"


def path_of(uri: str) -> Path | None:
    """The file on this machine, if there is one. A notebook's cell has its notebook's."""
    scheme, host, path, _, _ = urlsplit(uri)
    if scheme not in ("file", _CELL) or not path.startswith("/"):
        return None
    # A cell's authority names the machine that the editor has reached, where we run too, or on Windows a share.
    is_remote_editor = scheme == _CELL and (sys.platform != "win32" or "+" in unquote(host))
    host = "" if is_remote_editor or host.lower() == "localhost" else host
    file = to_fs_path(urlunsplit(("file", host, path, "", "")))
    # pygls lowers the letter of a drive, which would then show in messages and in the URIs that we publish.
    file = file and file[:1].upper() + file[1:]
    # A notebook may come from a file system that only the editor has.
    is_here = file and (scheme == "file" or os.path.isdir(Path(file).parent))  # noqa: PTH112 (never raises)
    return Path(file).absolute() if file and is_here else None


def is_cell(uri: str) -> bool:
    return uri.startswith(f"{_CELL}:")


def name_of(uri: str) -> str:
    return PurePosixPath(unquote(urlsplit(uri).path)).name or uri
