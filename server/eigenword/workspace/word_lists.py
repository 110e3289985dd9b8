"""The files of `word-lists`: one word a line, or a Hunspell dictionary."""

import re
import stat
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path

from eigenword.detectors.spelling.hunspell import Hunspell
from eigenword.errors import EigenwordError
from eigenword.finding import Finding
from eigenword.text.accepted import AcceptedWords
from eigenword.workspace.files import decode
from eigenword.workspace.paths import failure

_MAX_BYTES = 50_000_000
_SETTLED_AFTER = 2.0
"""Seconds. A file that is younger can change again and keep its timestamp, so it is known by its bytes."""
_ENTRY = re.compile(r"^[ \t]*+([^\s#*!/][^\r\n\t#/]*+)", re.MULTILINE)
"""Less flags and comments. `*` and `!` mark the words that Hunspell and cspell forbid."""
_MORPHOLOGY = re.compile(r" \w\w:.*")
_ASPELL_HEADER = re.compile(r"\Apersonal_ws-.*")

_Stamp = tuple[int, ...] | bytes


@dataclass(frozen=True)
class _WordList:
    file: Path
    stamps: tuple[_Stamp, _Stamp | None]
    """Of the file, and of its affix file."""
    words: AcceptedWords = field(compare=False)


@dataclass(frozen=True)
class WordLists:
    lists: tuple[_WordList, ...]

    def filter(self, findings: Iterable[Finding]) -> list[Finding]:
        """The findings that are not about the spelling or the capitals of a listed word."""
        for each in self.lists:
            findings = [finding for finding in findings if not each.words.answer(finding.kind, finding.text)]
        return list(findings)


def load_word_lists(files: Iterable[Path], problems: list[str] | None = None) -> WordLists:
    """Cheap, and always current: compare results to see a change. A bad list raises, or is noted in `problems`."""
    lists = []
    for file in files:
        try:
            lists.append(_load(file))
        except EigenwordError as error:
            if problems is None:
                raise
            problems.append(str(error))
    return WordLists(tuple(lists))


def _load(file: Path) -> _WordList:
    try:
        stamp = _stamp(file)
        has_affixes = file.suffix == ".dic" and file.with_suffix(".aff").is_file()
        return _read(file, stamp, _stamp(file.with_suffix(".aff")) if has_affixes else None)
    except OSError as error:
        raise EigenwordError(f"{failure(error.filename or file, error)} (named in word-lists)") from error
    except EigenwordError as error:
        raise EigenwordError(f"{error} (named in word-lists)") from error


def _stamp(file: Path) -> _Stamp:
    status = file.stat()
    if not stat.S_ISREG(status.st_mode):
        raise EigenwordError(f"{file}: not a file")
    if status.st_size > _MAX_BYTES:
        raise EigenwordError(f"{file}: larger than {_MAX_BYTES:,} bytes")
    if abs(time.time() - status.st_mtime) < _SETTLED_AFTER:
        return file.read_bytes()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size, status.st_ino


@lru_cache(maxsize=64)
def _read(file: Path, stamp: _Stamp, of_affixes: _Stamp | None) -> _WordList:
    if of_affixes is None:
        text = _ASPELL_HEADER.sub("", decode(file.read_bytes(), str(file)).text)
        return _WordList(file, (stamp, None), AcceptedWords(_entries(text)))
    try:
        dictionary = Hunspell(file.with_suffix(".aff"))
    except (LookupError, ValueError) as error:
        raise EigenwordError(f"{file.with_suffix('.aff')}: not a valid affix file: {error}") from error
    stems = _entries(file.read_text(dictionary.encoding, "replace"))
    words = AcceptedWords((stem for stem in stems if " " in stem or stem.lower() in dictionary), dictionary)
    return _WordList(file, (stamp, of_affixes), words)


def _entries(text: str) -> list[str]:
    """A dictionary's first line is its count of words, which does no harm as an entry."""
    return [entry.rstrip() for entry in _ENTRY.findall(_MORPHOLOGY.sub("", text.replace("\r", "\n")))]
