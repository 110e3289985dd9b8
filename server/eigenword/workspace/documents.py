"""Which of a folder's files are documents, and the format that each is read in."""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from eigenword import markup
from eigenword.errors import EigenwordError
from eigenword.workspace.config import Config, find_config
from eigenword.workspace.walk import walk

_BYTES_FOR_A_SCRIPT = 200


def documents_in(
    folder: Path, config_for: Callable[[Path], Config] = find_config, unknown: Counter[str] | None = None
) -> Iterator[Path | EigenwordError]:
    """Those of a known format that are not excluded. `unknown` counts the other files, by suffix."""

    def is_wanted(path: Path, is_folder: bool) -> bool:
        config = config_for(path)
        if config.excludes(path, is_folder):
            return False
        is_known = is_folder or syntax_of(path, config) or markup.syntax_for_script(_beginning(path))
        if not is_known and unknown is not None:
            unknown[path.suffix.lower()] += 1
        return bool(is_known)

    return walk(folder, is_wanted)


def syntax_of(path: Path, config: Config, text: str = "") -> str | None:
    """By the settings, the name or the `#!` line. None for a file of unknown type."""
    return config.syntax_of(path) or markup.syntax_for(path.name) or markup.syntax_for_script(text)


def _beginning(path: Path) -> str:
    try:
        with path.open("rb") as opened:
            return opened.read(_BYTES_FOR_A_SCRIPT).decode(errors="replace")
    except OSError:
        return ""
