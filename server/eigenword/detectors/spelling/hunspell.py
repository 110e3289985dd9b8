"""The system's and the user's Hunspell dictionaries, as far as accepting a word takes.

Affixes are stripped here, one prefix and two suffixes at most; compounds are left to our own analysis. A full port of
Hunspell takes seconds to load a dictionary, which is too long for an editor.
"""

import os
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

_USER_FOLDERS = (".local/share/hunspell", ".config/enchant/hunspell", "Library/Spelling")
_SYSTEM_FOLDERS = (
    "/usr/share/hunspell",
    "/usr/local/share/hunspell",
    "/usr/share/myspell",
    "/usr/share/myspell/dicts",
    "/Library/Spelling",
)
_ENTRY = re.compile(r"^([^\s/#]+)(?:/(\S*))?(?: \w\w:.*|\t.*| *)$", re.MULTILINE)


class _Affix(NamedTuple):
    flag: str
    stripped: str
    condition: str
    further: Sequence[str]
    combines: bool


class Hunspell:
    def __init__(self, affix_file: Path) -> None:
        data = affix_file.read_bytes().removeprefix(b"\xef\xbb\xbf")
        named = re.search(rb"^SET\s+(?:microsoft-)?(\S+)", data, re.MULTILINE)
        self.encoding = encoding = named[1].decode() if named else "latin-1"
        self._options: dict[str, str] = {}
        self._aliases: list[str] = []
        self._affixes: dict[str, defaultdict[str, list[_Affix]]] = {"PFX": defaultdict(list), "SFX": defaultdict(list)}
        self._read_affixes(data.decode(encoding, "replace"))
        self.stems: dict[str, str] = {}
        """The flags of each stem, those of homonyms apart by spaces."""
        entries = affix_file.with_suffix(".dic").read_text(encoding, "replace").partition("\n")[2]
        for stem, flags in _ENTRY.findall(entries):
            stem = stem.lower()
            self.stems[stem] = f"{self.stems[stem]} {flags}" if stem in self.stems else flags

    def __contains__(self, word: object) -> bool:
        if not isinstance(word, str):
            return False
        if any(self._options.get("FORBIDDENWORD") in flags for flags in self._homonyms(word)):
            return False
        unfinished = {self._options.get("NEEDAFFIX"), self._options.get("ONLYINCOMPOUND")}
        for stem, affixes in self._derivations(word):
            granted = {flag for affix in affixes for flag in affix.further}
            for flags in self._homonyms(stem):
                is_whole = unfinished.isdisjoint(affixes[-1].further if affixes else flags)
                innermost, outer = {a.flag for a in affixes[:1]}, {a.flag for a in affixes[1:]}
                if is_whole and innermost <= {*flags} and outer <= granted.union(flags):
                    return True
        return False

    def _derivations(self, word: str) -> Iterator[tuple[str, tuple[_Affix, ...]]]:
        """Stems that the word may come from, each with its affixes from the innermost out."""
        starts: list[tuple[str, tuple[_Affix, ...]]] = [
            (rest, (prefix,)) for rest, prefix in self._without("PFX", word)
        ]
        for rest, prefixes in [(word, ()), *starts]:
            yield rest, prefixes
            for stem, outer in self._without("SFX", rest):
                if all(prefix.combines and outer.combines for prefix in prefixes):
                    yield stem, (outer, *prefixes)
                    for root, inner in self._without("SFX", stem):
                        if outer.flag in inner.further:
                            yield root, (inner, outer, *prefixes)

    def _without(self, side: str, word: str) -> Iterator[tuple[str, _Affix]]:
        for size in range(len(word)):
            cut = size if side == "PFX" else len(word) - size
            start, end = word[:cut], word[cut:]
            for affix in self._affixes[side].get(start if side == "PFX" else end, ()):
                stem = affix.stripped + end if side == "PFX" else start + affix.stripped
                if re.search(affix.condition, stem):
                    yield stem, affix

    def _homonyms(self, stem: str) -> list[Sequence[str]]:
        return [self._flags(flags) for flags in self.stems[stem].split(" ")] if stem in self.stems else []

    def _flags(self, written: str) -> Sequence[str]:
        if written.isdecimal() and 0 < int(written) < len(self._aliases):
            written = self._aliases[int(written)]
        if self._options.get("FLAG") == "num":
            return written.split(",")
        return re.findall(".." if self._options.get("FLAG") == "long" else ".", written)

    def _read_affixes(self, text: str) -> None:
        combines: dict[tuple[str, str], bool] = {}
        for name, first, *rest in (fields for line in text.splitlines() if len(fields := line.split()) > 1):
            if name == "AF":  # the first such line is their count, so aliases are numbered from 1
                self._aliases.append(first)
            elif name not in self._affixes:
                self._options[name] = first
            elif (name, first) not in combines:
                combines[name, first] = rest[:1] == ["Y"]
            elif len(rest) >= 2:
                added, _, further = rest[1].partition("/")
                parts = re.findall(r"\[\^?[^]^][^]]*\]|.", rest[2] if len(rest) > 2 else ".")
                pattern = "".join(map(_as_pattern, parts))
                condition = f"^{pattern}" if name == "PFX" else f"{pattern}$"
                affix = _Affix(first, _letters(rest[0]), condition, self._flags(further), combines[name, first])
                self._affixes[name][_letters(added)].append(affix)


class Installed:
    """Every dictionary that this machine has for some locales, and the user's personal word lists for them."""

    def __init__(self, locales: Sequence[str]) -> None:
        self._dictionaries: list[Hunspell] = []
        self._personal: set[str] = set()
        # These files are other programs' business: one that cannot be read is passed over.
        for locale in locales:
            for file in _affix_files(locale):
                with suppress(OSError, LookupError, ValueError):
                    self._dictionaries.append(Hunspell(file))
                    break
            for file in _personal_lists(locale):
                with suppress(OSError):
                    self._personal.update(
                        line.partition("/")[0].lower() for line in file.read_text("utf-8", "replace").split()
                    )

    def __contains__(self, word: str) -> bool:
        return word in self._personal or any(word in dictionary for dictionary in self._dictionaries)

    def stems_among(self, words: set[str]) -> set[str]:
        listed = (words & dictionary.stems.keys() for dictionary in self._dictionaries)
        return {word for word in (words & self._personal).union(*listed) if word in self}


def files_for(locales: Sequence[str]) -> Iterator[Path]:
    """All that `Installed` may read, whether or not it exists."""
    for locale in locales:
        yield from (file.with_suffix(suffix) for file in _affix_files(locale) for suffix in (".aff", ".dic"))
        yield from _personal_lists(locale)


def _affix_files(locale: str) -> list[Path]:
    if "DICPATH" in os.environ:
        folders = [Path(folder) for folder in os.environ["DICPATH"].split(os.pathsep) if folder]
    else:
        folders = [*(_home() / folder for folder in _USER_FOLDERS), *map(Path, _SYSTEM_FOLDERS)]
    return [folder / f"{locale}.aff" for folder in folders]


def _personal_lists(locale: str) -> list[Path]:
    return [_home() / f".hunspell_{locale}", _home() / ".config" / "enchant" / f"{locale}.dic"]


def _home() -> Path:
    return Path(os.path.expanduser("~"))  # noqa: PTH111 (unlike Path.home, it cannot fail)


def _letters(written: str) -> str:
    return "" if written == "0" else written.lower()


def _as_pattern(part: str) -> str:
    if len(part) == 1:
        return part if part == "." else re.escape(part.lower())
    opening = "[^" if part[1] == "^" else "["
    return f"{opening}{re.escape(part[len(opening) : -1].lower())}]"
