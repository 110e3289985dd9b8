"""A pack's `meanings.txt`: a line on each word of the sets that writers mix up."""

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.text.tokens import fold

MEANINGS = "meanings.txt"
_FORMAT = "format 1"


class Meanings:
    """The file has lines of `word, other form: meaning`. A blank line ends a set, and `#` opens a line of comment."""

    def __init__(self, file: Path) -> None:
        """A file that is not there has no meanings."""
        self._sets_of: defaultdict[str, list[dict[str, str]]] = defaultdict(list)
        of_set: dict[str, str] = {}
        for number, line in enumerate(map(str.strip, _read(file).split("\n")), 1):
            if not line:
                of_set = {}
            elif not line.startswith("#") and line != _FORMAT:
                words, meaning = _entry(line, f"{file}:{number}")
                for word in words:
                    of_set[word] = meaning
                    self._sets_of[word].append(of_set)

    def of(self, typed: str, replacements: Sequence[str]) -> tuple[tuple[str, str], ...]:
        """From the first set that tells the best replacement from the typed word. All words are folded."""
        for of_set in self._sets_of.get(typed, ()) if replacements else ():
            rivals = [word for word in replacements if of_set.get(word, of_set[typed]) != of_set[typed]]
            if rivals[:1] == [replacements[0]]:
                first_with: dict[str, str] = {}
                for word in (*rivals, typed):
                    first_with.setdefault(of_set[word], word)
                return tuple((word, meaning) for meaning, word in first_with.items())
        return ()


def _read(file: Path) -> str:
    try:
        return file.read_text(encoding="utf-8-sig")
    except FileNotFoundError:
        return ""
    except OSError as error:
        raise EigenwordError(f"{file}: {error.strerror}") from error
    except UnicodeError as error:
        raise EigenwordError(f"{file}: not a text file in UTF-8") from error


def _entry(line: str, place: str) -> tuple[list[str], str]:
    forms, colon, meaning = line.partition(":")
    if not colon and line.startswith("format "):
        raise EigenwordError(f"{place}: the file has {line}, but this eigenword reads {_FORMAT}; upgrade eigenword")
    words = [" ".join(fold(form).split()) for form in forms.split(",")]
    if not (all(words) and meaning):
        raise EigenwordError(f"{place}: a line needs a word, a colon and the word's meaning")
    return words, meaning.strip()
