"""Where the shipped packs lie, and where things are kept that can be worked out again."""

import os
import stat
import sys
from contextlib import suppress
from pathlib import Path

from eigenword.languages.codes import is_code, without_region

MANIFEST = "manifest.json"
PACKAGE = Path(__file__).parent
_MARKS = {".gitignore": "*\n", "CACHEDIR.TAG": "Signature: 8a477f597d28d172789f06886806bc55\n"}
"""What keeps git and backups away from a folder."""


def shipped_folder(language: str) -> Path | None:
    """Packs lie inside the installed package, and at the top of a checkout. One serves all regions of a language."""
    folders = (parent / "grammars" / without_region(language) for parent in (PACKAGE, PACKAGE.parent.parent))
    return next((folder for folder in folders if is_code(language) and (folder / MANIFEST).exists()), None)


def cache_folder(name: str) -> Path | None:
    """A folder in the user's cache that nobody else can read or write, or None if there can be no such folder."""
    try:
        folder = _cache_root() / name
        folder.parent.mkdir(0o700, parents=True, exist_ok=True)
        folder.mkdir(0o700, exist_ok=True)
        if sys.platform != "win32":
            if (status := folder.stat()).st_uid != os.geteuid():
                return None
            if stat.S_IMODE(status.st_mode) & 0o077:
                folder.chmod(0o700)
    except (OSError, RuntimeError):  # the second is for a user with no home
        return None
    for mark, text in _MARKS.items():
        with suppress(OSError), open(folder / mark, "x", encoding="ascii", opener=open_privately) as file:
            file.write(text)
    return folder


def open_privately(path: str, flags: int) -> int:
    """An `opener` for `open`."""
    return os.open(path, flags, 0o600)


def _cache_root() -> Path:
    if chosen := os.environ.get("EIGENWORD_CACHE_DIR"):
        return Path(chosen).expanduser().absolute()
    if (caches := Path(os.environ.get("XDG_CACHE_HOME", ""))).is_absolute():
        return caches / "eigenword"
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home() / "AppData" / "Local", "eigenword", "Cache")
    return Path.home() / ("Library/Caches" if sys.platform == "darwin" else ".cache") / "eigenword"
