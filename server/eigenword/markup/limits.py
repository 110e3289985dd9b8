"""How large and how deeply nested a document may be."""

from eigenword.errors import EigenwordError

MAX_CHARACTERS = 25_000_000
MAX_NESTING = 250_000


def check_size(characters: int) -> None:
    if characters > MAX_CHARACTERS:
        raise EigenwordError(f"too large to check: {characters:,} characters, and the limit is {MAX_CHARACTERS:,}")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise EigenwordError(f"nested too deeply to check: the limit is {MAX_NESTING:,} levels")
