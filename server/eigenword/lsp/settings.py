"""How a document is to be checked: the editor's settings laid over the project's, and what has been ignored."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from eigenword.engine.engine import Engine
from eigenword.errors import EigenwordError
from eigenword.judges import JUDGES
from eigenword.pack import MANIFEST
from eigenword.workspace.config import Config, find_config
from eigenword.workspace.ignores import Ignores, load_ignores

SECTION = "eigenword"
_ORIGIN = "the editor's settings"
_SHARED_WITH_PROJECT = ("threshold", "language", "packs", "kinds", "deep", "model")
_KEYS = (*_SHARED_WITH_PROJECT, "judge", "trusted")


class EngineSpec(NamedTuple):
    """All that a passage's reading depends on, its text apart."""

    language: str
    packs: tuple[Path, ...] = ()
    judge: str | None = None
    trained: tuple[int, ...] = ()
    """When each of the packs was written, so that one that is trained again or mended is loaded again."""
    deep: bool = False
    folder: Path | None = None

    def without_second_opinion(self) -> "EngineSpec":
        return self._replace(deep=False, folder=None)

    def load(self) -> Engine:
        return Engine(self.language, self.packs, self.judge, self.deep, self.folder)


@dataclass(frozen=True)
class Setup:
    spec: EngineSpec
    config: Config
    ignores: Ignores
    is_excluded: bool
    problems: tuple[str, ...]
    """What is wrong with the project's files. Defaults stand in for each."""


class Settings:
    def __init__(self, options: object = None, folders: list[Path] | None = None) -> None:
        """`options` are the client's initialization options, and `folders` those of its workspace."""
        self.folders = folders or []
        self.problems: list[str] = []
        self._initial = _section(options)
        self._overrides: dict[str, object] = {}
        self._judge: str | None = None
        self._is_trusted = True
        self.update({})

    @staticmethod
    def ours(settings: object) -> dict[str, object]:
        """Our part of what the client sends to all its servers."""
        if isinstance(settings, dict) and SECTION not in settings:
            return {key: value for key, value in settings.items() if key in _KEYS}
        return _section(settings)

    def update(self, settings: Mapping[str, object]) -> None:
        """A key that is absent keeps its initial value. One that is null, empty or wrong follows the project."""
        values = {key: value for key, value in {**self._initial, **settings}.items() if value not in (None, "", [])}
        self.problems, self._overrides, self._judge = [], {}, None
        self._is_trusted = values.get("trusted", True) is True
        for key, value in values.items():
            try:
                self._take(key, value)
            except EigenwordError as error:
                self.problems.append(str(error))

    def folder_of(self, path: Path | None) -> Path | None:
        """The workspace folder that holds a file, or failing that the first."""
        holding = (folder for folder in self.folders if path and path.is_relative_to(folder))
        return max(holding, key=lambda folder: len(folder.parts), default=next(iter(self.folders), None))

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
        config = config if self._is_trusted else config.untrusted()
        config = config.overridden(self._overrides, _ORIGIN, self.folder_of(path))
        spec = EngineSpec(config.language, config.packs, self._judge, tuple(map(_time_of_training, config.packs)))
        if config.deep and not self._judge:
            spec = spec._replace(deep=True, folder=config.model)
        return Setup(spec, config, ignores, path is not None and config.excludes(path), tuple(problems))

    def _take(self, key: str, value: object) -> None:
        if key in _SHARED_WITH_PROJECT:
            Config().overridden({key: value}, _ORIGIN)
            self._overrides[key] = value
        elif key == "judge":
            if not isinstance(value, str) or value not in JUDGES:
                raise EigenwordError(f"{_ORIGIN}: judge must be one of {', '.join(JUDGES)}, not {value!r}")
            self._judge = value
        elif key != "trusted":
            raise EigenwordError(f"{_ORIGIN}: unknown key {key!r}; the keys are {', '.join(_KEYS)}")
        elif not isinstance(value, bool):
            raise EigenwordError(f"{_ORIGIN}: trusted must be true or false, not {value!r}")


def _section(settings: object) -> dict[str, object]:
    section = settings.get(SECTION, settings) if isinstance(settings, dict) else None
    return section if isinstance(section, dict) else {}


def _time_of_training(pack: Path) -> int:
    try:
        return (pack / MANIFEST).stat().st_mtime_ns
    except OSError:
        return 0
