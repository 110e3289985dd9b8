"""The list of a collection's sources: which archive each is, and which of its text is read."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path

from eigenword.errors import EigenwordError

PARTS = ("fit", "score")
REGISTRIES = ("pypi", "npm", "debian")
_FORMAT = 1


@dataclass(frozen=True)
class PinnedSource:
    name: str
    part: str
    genre: str
    registry: str
    package: str
    version: str
    sha256: str
    files: tuple[str, ...]
    """Patterns of paths in the archive. Files are read in the order of the patterns, and then of their paths."""
    characters: int
    """Reading stops at the last blank line within so many, which no change to a scanner can move."""
    syntax: str = ""
    """For files whose names do not tell it."""
    containing: str = ""
    """A regular expression. Files without a match are passed over."""
    excerpts: str = ""
    """A regular expression with one group. A file's text is then its matches, each as a paragraph."""

    def __post_init__(self) -> None:
        for key, known in (("part", PARTS), ("registry", REGISTRIES)):
            if getattr(self, key) not in known:
                raise ValueError(f"the {key} of {self.name} is not one of {', '.join(known)}")
        # These become file names and the arguments of commands.
        for key in ("name", "package", "version", "sha256"):
            if not re.fullmatch(r"(?:@[\w.-]+/)?\w[\w.+:~-]*", getattr(self, key)):
                raise ValueError(f"the {key} of {self.name} has characters that no {key} has")
        re.compile(self.containing)
        if self.excerpts and re.compile(self.excerpts).groups != 1:
            raise ValueError(f"the excerpts of {self.name} need exactly one group")


def read_sources(path: Path) -> list[PinnedSource]:
    try:
        table = tomllib.loads(path.read_text(encoding="utf-8"))
        if table.get("format") != _FORMAT:
            raise ValueError(f"its format is {table.get('format')}, and this version reads format {_FORMAT}")
        rows = table.get("sources", {}).items()
        return [PinnedSource(name, **{**row, "files": tuple(row.get("files", ()))}) for name, row in rows]
    except OSError as error:
        raise EigenwordError(f"{path}: {error.strerror}") from error
    except (ValueError, TypeError, re.error) as error:
        raise EigenwordError(f"{path}: {error}") from error
