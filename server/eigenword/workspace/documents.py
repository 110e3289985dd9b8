"""Which of a folder's files are documents, and the format that each is read in."""

from collections import Counter
from collections.abc import Callable, Iterator
from pathlib import Path

from eigenword import markup
from eigenword.errors import EigenwordError
from eigenword.workspace.config import Config, find_config
from eigenword.workspace.walk import walk


def documents_in(
    folder: Path, config_for: Callable[[Path], Config] = find_config, unknown: Counter[str] | None = None
) -> Iterator[Path | EigenwordError]:
    """Those of a known format that are not excluded. `unknown` counts the other files, by suffix."""

    def is_wanted(path: Path, is_folder: bool) -> bool:
        config = config_for(path)
        if config.excludes(path, is_folder):
            return False
        is_known = is_folder or syntax_of(path, config)
        if not is_known and unknown is not None:
            unknown[path.suffix.lower()] += 1
        return bool(is_known)

    return walk(folder, is_wanted)


def syntax_of(path: Path, config: Config) -> str | None:
    """By the settings or the name. None for a file of unknown type."""
    return config.syntax_of(path) or markup.syntax_for(path.name)
