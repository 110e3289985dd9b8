"""A file's name for git and for the services that host a repository, which all start from its top."""

from pathlib import Path

from eigenword.cli.tasks import STDIN
from eigenword.workspace.git import top_of
from eigenword.workspace.paths import locate


def name_in_repository(name: str | Path) -> str | None:
    """In the repository of the current folder if that holds the file, or else in the file's own."""
    if name == STDIN:
        return None
    path = locate(Path(name))
    tops = (top_of(Path.cwd().resolve()), top_of(path.parent))
    return next((path.relative_to(top).as_posix() for top in tops if top and path.is_relative_to(top)), None)
