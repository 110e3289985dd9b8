"""`eigenword.toml`, or `[tool.eigenword]` in `pyproject.toml`: the nearest one above a file governs it."""

import os
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from eigenword import markup
from eigenword.errors import EigenwordError
from eigenword.finding import DEFAULT_THRESHOLD, KINDS, SEVERITIES, Finding, Severity
from eigenword.folders import shipped_folder
from eigenword.languages.codes import is_code, normalise, region_of, serves, without_region
from eigenword.workspace.files import decode, read_document
from eigenword.workspace.paths import STORE_NAME, locate, parse_toml, read_if_present, user_store
from eigenword.workspace.patterns import compile_patterns

CONFIG_NAMES = ("eigenword.toml", "pyproject.toml")
_OUR_TABLE = re.compile(r"""^[ \t\["']*tool[ \t"'.]+eigenword\b""", re.MULTILINE)


@dataclass(frozen=True)
class Config:
    threshold: float = DEFAULT_THRESHOLD
    language: str = "en"
    listed_kinds: frozenset[str] | None = None
    spelling: bool | None = None
    """True reports every unknown word, False none, and None the likely misspellings."""
    max_severity: Severity = "error"
    quotations: bool = True
    """Whether block quotes are checked."""
    word_lists: tuple[Path, ...] = ()
    syntaxes: tuple[tuple[str, str], ...] = ()
    """Patterns with their formats."""
    packs: tuple[Path, ...] = ()
    exclude: tuple[str, ...] = ()
    deep: bool = False
    model: Path | None = None
    """The folder of the model for the second opinion. None stands for the one that was downloaded."""
    file: Path | None = None
    working_folder: Path | None = None
    """Set if the user named the file: patterns then start from here for a document outside the file's folder."""
    also_excluded: tuple[str, ...] = ()
    """Patterns that start from the current folder."""

    @property
    def root(self) -> Path | None:
        return self.file.parent if self.file else None

    @property
    def kinds(self) -> frozenset[str] | None:
        """The kinds to report. None stands for the language's defaults."""
        if self.listed_kinds is not None or self.spelling is None:
            return self.listed_kinds
        return frozenset(kind for kind in KINDS if self.spelling or kind != "spelling")

    def overridden(self, settings: Mapping[str, object], origin: str, base: Path | None = None) -> "Config":
        """With these settings in place of its own. Errors name `origin`, and relative paths start from `base`."""
        values = {}
        for key, value in settings.items():
            if key not in _VALIDATORS:
                raise EigenwordError(f"{origin}: unknown key {key!r}; the keys are {', '.join(_VALIDATORS)}")
            try:
                values[key] = validate(key, value)
            except ValueError as error:
                raise EigenwordError(f"{origin}: {key} {error}") from error
        for key in ("packs", "word-lists"):
            if base and key in values:
                values[key] = tuple(base / path for path in values[key])
        if base and "model" in values:
            values["model"] = base / values["model"]
        return self.with_values(values)

    def with_values(self, values: Mapping[str, Any]) -> "Config":
        """With settings that `validate` has passed."""
        fields = {"listed_kinds" if key == "kinds" else key.replace("-", "_"): value for key, value in values.items()}
        # A list of kinds is exact, whatever is said of spelling elsewhere. Only `spelling` beside it adds to it.
        if values.get("kinds") and values.get("spelling"):
            fields["listed_kinds"] |= {"spelling"}
        return replace(self, **fields)

    def for_language(self, named: str | None) -> "Config | None":
        """For a document that names its own language. None if there is no pack for that."""
        if not named or not is_code(named):
            return self
        if without_region(named) == without_region(self.language):
            # The project's packs may be for its own region alone, and its words still hold.
            is_narrower = region_of(named) and (not self.packs or serves(self.language, named))
            return replace(self, language=normalise(named)) if is_narrower else self
        return replace(self, language=normalise(named), packs=(), model=None) if shipped_folder(named) else None

    def capped(self, findings: Iterable[Finding]) -> list[Finding]:
        """With no severity above `max-severity`."""
        if self.max_severity == Config.max_severity:
            return list(findings)
        return [replace(finding, max_severity=self.max_severity) for finding in findings]

    def untrusted(self) -> "Config":
        """Without the paths, which a project that is not trusted may not make us open."""
        return replace(self, packs=(), model=None, word_lists=())

    def owning(self, error: EigenwordError) -> EigenwordError:
        """An error in loading, with this file's name in front if it is about a folder or language chosen here."""
        chosen = [str(folder) for folder in (*self.packs, self.model) if folder]
        chosen += [repr(self.language)] if self.language != Config.language else []
        is_ours = self.file and any(choice in str(error) for choice in chosen)
        return EigenwordError(f"{self.file}: {error}" if is_ours else str(error))

    def excludes(self, path: Path, is_folder: bool = False) -> bool:
        """Never a message that git is waiting for, whatever the patterns say of hidden folders or of all files."""
        if not is_folder and self._holds_accepted_words(path):
            return True
        if self.also_excluded:
            way = _way(path, Path.cwd().resolve()) or (path.name,)
            if compile_patterns(self.also_excluded).covers(way, is_folder):
                return True
        way = self._way_to(path) if self.exclude else ()
        return ".git" not in way and compile_patterns(self.exclude).covers(way, is_folder)

    def _holds_accepted_words(self, path: Path) -> bool:
        """Ignore files and word lists are full of what would be flagged anywhere else."""
        if path.name == STORE_NAME or (path.name == user_store().name and locate(path) == locate(user_store())):
            return True
        # The lists' paths are compared as text, since the project may not be trusted.
        return any(path.name == file.name and str(locate(path)) == os.path.normpath(file) for file in self.word_lists)

    def syntax_of(self, path: Path | None) -> str | None:
        """The format that `[syntaxes]` gives a file: that of the last pattern to match."""
        way = self._way_to(path) if path and self.syntaxes else ()
        matching = (
            syntax for pattern, syntax in self.syntaxes[::-1] if compile_patterns((pattern,)).covers(way, False)
        )
        return next(matching, None)

    def _way_to(self, path: Path) -> tuple[str, ...]:
        way = _way(path, self.root)
        return (way or _way(path, self.working_folder) or (path.name,)) if self.working_folder else way


def _way(path: Path, folder: Path | None) -> tuple[str, ...]:
    """The names from a folder down to a path. Empty if it does not lie there."""
    path = locate(path)
    return path.relative_to(folder).parts if folder and path.is_relative_to(folder) else ()


def find_config(path: Path | None) -> Config:
    """The settings for a file, which need not exist. Cheap, and always current: compare results to see a change."""
    return next(filter(None, map(config_in, locate(path).parents if path else ())), Config())


def read_config(file: Path) -> Config:
    """The settings in a file that the user names."""
    if not (config := _parse(locate(file), read_document(file).data)):
        raise EigenwordError(f"{file}: it has no table [tool.eigenword]")
    return replace(config, working_folder=Path.cwd().resolve())


def config_in(folder: Path) -> Config | None:
    for name in CONFIG_NAMES:
        data = read_if_present(folder, name)
        if data is not None and (config := _parse(folder / name, data)):
            return config
    return None


def validate(key: str, value: object) -> Any:
    """A setting's value as `Config` holds it. The message of a ValueError reads on from the setting's name."""
    return _VALIDATORS[key](value)


@lru_cache(maxsize=64)
def _parse(file: Path, data: bytes) -> Config | None:
    is_shared = file.name == "pyproject.toml"
    if is_shared and b"eigenword" not in data:
        return None
    text = decode(data, str(file)).text
    try:
        table = parse_toml(file, text)
    except EigenwordError:
        if is_shared and not _OUR_TABLE.search(text):
            return None
        raise
    if is_shared:
        tools = table.get("tool")
        if not isinstance(tools, dict) or "eigenword" not in tools:
            return None
        if not isinstance(table := tools["eigenword"], dict):
            raise EigenwordError(f"{file}: tool.eigenword must be a table")
    return Config(file=file).overridden(table, str(file), file.parent)


def _threshold(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float) or not 0 <= value <= 1:
        raise ValueError(f"must be a number from 0 to 1, not {value!r}")
    return float(value)


def _language(value: object) -> str:
    if not isinstance(value, str) or not is_code(value):
        raise ValueError(f"must be a code such as 'en', 'en-GB' or 'da', not {value!r}")
    return normalise(value)


def _strings(value: object) -> tuple[str, ...]:
    if not isinstance(value, list | tuple) or not all(isinstance(s, str) and s and "\0" not in s for s in value):
        raise ValueError(f"must be a list of strings, none of them empty, not {value!r}")
    return tuple(value)


def _kinds(value: object) -> frozenset[str] | None:
    for kind in (kinds := _strings(value)):
        if kind not in KINDS:
            raise ValueError(f"has no {kind!r}; the kinds are {', '.join(KINDS)}")
    return frozenset(kinds) or None


def _paths(value: object) -> tuple[Path, ...]:
    return tuple(map(_folder, _strings(value)))


def _folder(value: object) -> Path:
    if not isinstance(value, str) or not value or "\0" in value:
        raise ValueError(f"must be the name of a folder, not {value!r}")
    # Path.expanduser raises for a user who does not exist; this leaves the name for the folder's reader to report.
    return Path(os.path.expanduser(value))  # noqa: PTH111


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise ValueError(f"must be true or false, not {value!r}")
    return value


def _severity(value: object) -> object:
    if value not in SEVERITIES:
        raise ValueError(f"must be one of {', '.join(SEVERITIES)}, not {value!r}")
    return value


def _syntaxes(value: object) -> tuple[tuple[str, str], ...]:
    if not isinstance(value, dict) or not all(key and isinstance(name, str) for key, name in value.items()):
        raise ValueError(f'must be a table of quoted patterns and formats, such as "*.txt" = "rst", not {value!r}')
    return tuple(zip(_exclude(list(value)), map(syntax_named, value.values()), strict=True))


def syntax_named(name: str) -> str:
    """A format by its name, an editor's name for it, or its suffix."""
    if syntax := markup.syntax_for("", name) or markup.syntax_for(f"file.{name}"):
        return syntax
    raise ValueError(f"has no {name!r}; the formats are {', '.join(markup.SYNTAXES)}")


def _exclude(value: object) -> tuple[str, ...]:
    """`./drafts` would match nothing in a `.gitignore`, but what it means is plain."""
    return tuple(re.sub(r"^(!?)\./", r"\1/", pattern) for pattern in _strings(value))


_VALIDATORS: dict[str, Callable[[object], Any]] = {
    "threshold": _threshold,
    "language": _language,
    "kinds": _kinds,
    "spelling": _switch,
    "max-severity": _severity,
    "quotations": _switch,
    "word-lists": _paths,
    "packs": _paths,
    "exclude": _exclude,
    "deep": _switch,
    "model": _folder,
    "syntaxes": _syntaxes,
}
