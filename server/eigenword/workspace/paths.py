"""Where a document lies, and the small files that lie above it."""

import os
import stat
import sys
import tomllib
from pathlib import Path
from typing import Any

from eigenword.errors import EigenwordError

STORE_NAME = ".eigenword-ignore.toml"
_MAX_SETTINGS_BYTES = 10_000_000


def locate(path: Path) -> Path:
    """One spelling for a file, however its folder was reached. A link to a file stays where the link is."""
    return Path(os.path.realpath(path.parent), path.name)


def user_store() -> Path:
    settings = os.environ.get("XDG_CONFIG_HOME") or (os.environ.get("APPDATA") if sys.platform == "win32" else None)
    return Path(settings or os.path.expanduser("~/.config"), "eigenword", "ignore.toml")  # noqa: PTH111 (never raises)


def failure(path: object, error: OSError) -> EigenwordError:
    cause = error.strerror or str(error)
    return EigenwordError(f"{path}: {cause[:1].lower()}{cause[1:]}")


def read_if_present(folder: Path, name: str) -> bytes | None:
    """Settings are read each time and parsed only when their bytes change: a timestamp can miss a quick edit."""
    file = f"{folder}{os.sep}{name}"
    try:
        status = os.stat(file)  # noqa: PTH116 (this runs for each folder on each keystroke, and Path is slow)
    except (OSError, ValueError):
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    if status.st_size > _MAX_SETTINGS_BYTES:
        raise EigenwordError(f"{folder / name}: too large for a file of settings")
    try:
        return (folder / name).read_bytes()
    except OSError as error:
        raise failure(folder / name, error) from error


def parse_toml(file: Path, text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except ValueError as error:
        raise EigenwordError(f"{file}: not valid TOML: {error}") from error
    except RecursionError as error:
        raise EigenwordError(f"{file}: not valid TOML: nested too deeply") from error
