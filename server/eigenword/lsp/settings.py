"""How a document is to be checked: the editor's settings laid over the project's, and what has been ignored."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from eigenword.engine.engine import Engine
from eigenword.errors import EigenwordError
from eigenword.folders import MANIFEST
from eigenword.judges import JUDGES
from eigenword.workspace.config import Config, find_config, validate
from eigenword.workspace.ignores import Ignores, load_ignores
from eigenword.workspace.store import Entry
from eigenword.workspace.word_lists import WordLists, load_word_lists

SECTION = "eigenword"
_ORIGIN = "the editor's settings"
_IN_PROJECT = {key: key for key in ("threshold", "language", "packs", "kinds", "spelling", "deep", "model")}
_IN_PROJECT["maxSeverity"] = "max-severity"
_IN_PROJECT |= {"quotations": "quotations", "wordLists": "word-lists"}
_KEYS = (*_IN_PROJECT, "judge", "trusted")


@dataclass(frozen=True)
class EngineSpec:
    """All that a passage's reading depends on, its text apart."""

    language: str
    packs: tuple[Path, ...] = ()
    judge: str | None = None
    trained: tuple[int, ...] = ()
    """When each of the packs was written, so that one that is trained again or mended is loaded again."""
    deep: bool = False
    folder: Path | None = None

    def without_second_opinion(self) -> "EngineSpec":
        return replace(self, deep=False, folder=None)

    def load(self) -> Engine:
        return Engine(self.language, self.packs, self.judge, self.deep, self.folder)


@dataclass(frozen=True)
class Setup:
    """All that is settled by where a document lies, whatever it holds."""

    spec: EngineSpec
    config: Config
    ignores: Ignores
    word_lists: WordLists
    is_excluded: bool
    problems: tuple[str, ...]
    """What is wrong with the project's files. Defaults stand in for each."""

    def spec_for(self, language: str | None) -> EngineSpec | None:
        """For a document with a language of its own. None if there is no pack for that."""
        config = self.config.for_language(language)
        if config is None:
            return None
        return self.spec if config is self.config else _spec(config, self.spec.judge)


@dataclass
class _EditorSettings:
    """The editor's settings for one folder."""

    overrides: dict[str, object] = field(default_factory=dict)
    judge: str | None = None
    is_trusted: bool = True
    problems: list[str] = field(default_factory=list)

    @classmethod
    def read(cls, settings: Mapping[str, object]) -> "_EditorSettings":
        """A key that is null, empty or wrong follows the project."""
        values = {key: value for key, value in settings.items() if value not in (None, "", [])}
        choices = cls(is_trusted=values.get("trusted", True) is True)
        for key, value in values.items():
            try:
                choices.take(key, value)
            except EigenwordError as error:
                choices.problems.append(str(error))
        return choices

    def take(self, key: str, value: object) -> None:
        if name := _IN_PROJECT.get(key):
            try:
                validate(name, value)
            except ValueError as error:
                raise EigenwordError(f"{_ORIGIN}: {key} {error}") from error
            self.overrides[name] = value
        elif key == "judge":
            if not isinstance(value, str) or value not in JUDGES:
                raise EigenwordError(f"{_ORIGIN}: judge must be one of {', '.join(JUDGES)}, not {value!r}")
            self.judge = value
        elif key != "trusted":
            raise EigenwordError(f"{_ORIGIN}: unknown key {key!r}; the keys are {', '.join(_KEYS)}")
        elif not isinstance(value, bool):
            raise EigenwordError(f"{_ORIGIN}: trusted must be true or false, not {value!r}")


class Settings:
    def __init__(self) -> None:
        self.folders: list[Path] = []
        """Those of the client's workspace."""
        self.until_restart: list[Entry] = []
        """Ignores that are stored nowhere."""
        self._initial: dict[str, object] = {}
        self._choices: dict[Path | None, _EditorSettings] = {None: _EditorSettings()}

    @property
    def problems(self) -> list[str]:
        return list({problem: None for choices in self._choices.values() for problem in choices.problems})

    @staticmethod
    def ours(settings: object) -> dict[str, object]:
        """Our part of what the client sends to all its servers."""
        if isinstance(settings, dict) and SECTION not in settings:
            return {key: value for key, value in settings.items() if key in _KEYS}
        return _section(settings)

    def start(self, options: object) -> None:
        """Takes the client's initialization options."""
        self._initial = _section(options)
        self.update({None: {}})

    def update(self, by_folder: Mapping[Path | None, Mapping[str, object]]) -> None:
        """Those under None are for all other places, and must be there. An absent key keeps its initial value."""
        self._choices = {folder: _EditorSettings.read({**self._initial, **keys}) for folder, keys in by_folder.items()}

    def folder_of(self, path: Path | None) -> Path | None:
        """The workspace folder that holds a file, or failing that the first."""
        return self._holding(path) or next(iter(self.folders), None)

    def place_of(self, path: Path | None) -> Path | None:
        """A document that is no file counts as lying at the top of the workspace."""
        return path or (self.folders[0] / "untitled" if self.folders else None)

    def setup_for(self, path: Path | None) -> Setup:
        """Reads the project's files as they are now: compare results to see a change."""
        place, problems = self.place_of(path), []
        config, ignores = Config(), Ignores(place, ())
        try:
            config = find_config(place)
        except EigenwordError as error:
            problems.append(str(error))
        try:
            ignores = load_ignores(place)
        except EigenwordError as error:
            problems.append(str(error))
        if self.until_restart:
            ignores = ignores.plus(self.until_restart)
        choices = self._choices.get(self._holding(place), self._choices[None])
        config = config if choices.is_trusted else config.untrusted()
        config = config.overridden(choices.overrides, _ORIGIN, self.folder_of(path))
        word_lists = load_word_lists(config.word_lists, problems)
        is_excluded = path is not None and config.excludes(path)
        return Setup(_spec(config, choices.judge), config, ignores, word_lists, is_excluded, tuple(problems))

    def _holding(self, path: Path | None) -> Path | None:
        holding = (folder for folder in self.folders if path and path.is_relative_to(folder))
        return max(holding, key=lambda folder: len(folder.parts), default=None)


def _spec(config: Config, judge: str | None) -> EngineSpec:
    spec = EngineSpec(config.language, config.packs, judge, tuple(map(_time_of_training, config.packs)))
    return replace(spec, deep=True, folder=config.model) if config.deep and not judge else spec


def _section(settings: object) -> dict[str, object]:
    section = settings.get(SECTION, settings) if isinstance(settings, dict) else None
    return section if isinstance(section, dict) else {}


def _time_of_training(pack: Path) -> int:
    try:
        return (pack / MANIFEST).stat().st_mtime_ns
    except OSError:
        return 0
