"""Confusion sets: those that a person lists, and those that the papers' models of confusion propose."""

from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.text.tokens import fold


def read_sets(file: Path) -> list[tuple[str, ...]]:
    """One set on each line, words apart by spaces; `#` starts a comment."""
    try:
        lines = file.read_text(encoding="utf-8-sig").split("\n")
    except OSError as error:
        raise EigenwordError(f"{file}: {error.strerror}") from error
    except UnicodeError as error:
        raise EigenwordError(f"{file}: not a text file in UTF-8") from error
    sets: dict[frozenset[str], tuple[str, ...]] = {}
    for number, line in enumerate(lines, 1):
        if words := tuple(dict.fromkeys(map(fold, line.partition("#")[0].split()))):
            if len(words) < 2:
                raise EigenwordError(f"{file}:{number}: a confusion set needs two different words, apart by spaces")
            sets.setdefault(frozenset(words), words)
    if not sets:
        raise EigenwordError(f"{file}: the file lists no confusion set")
    return list(sets.values())
