"""The judges of one pack, each loaded when it is first needed."""

import importlib
from collections.abc import Callable
from typing import Any, TypeVar

from eigenword.confusions.cohorts import Cohorts
from eigenword.errors import EigenwordError
from eigenword.judges import JUDGES
from eigenword.judges.protocol import Judge
from eigenword.languages import language
from eigenword.pack import Pack

_Model = TypeVar("_Model")


def read_cohorts(pack: Pack) -> Cohorts:
    with pack.reading():
        return Cohorts.from_part(pack.part("cohorts", Cohorts.VERSION))


class LoadedPack:
    def __init__(self, pack: Pack, code: str | None = None) -> None:
        """`code` names the language as it was asked for, which may be with another region than the pack's own."""
        self.pack = pack
        self.language = language(code or pack.language)
        self.cohorts = read_cohorts(pack)
        self.names = [name for name, judge in JUDGES.items() if judge.part in pack.parts]
        if not self.names:
            raise EigenwordError(f"{pack.folder}: the pack has no judge that this eigenword knows")
        self._judges: dict[str, Judge] = {}
        self._models: dict[str, Any] = {}

    def judge(self, name: str) -> Any:
        """An instance of the class that `JUDGES` names, which was given this object."""
        if name not in self._judges:
            module = importlib.import_module(f"eigenword.judges.{JUDGES[name].folder}.judge")
            with self.pack.reading():
                self._judges[name] = getattr(module, JUDGES[name].class_name)(self)
        return self._judges[name]

    def model(self, part: str, load: Callable[["LoadedPack"], _Model]) -> _Model | None:
        """What `load` makes of a part that helps the judges, or None if the pack lacks it."""
        if part not in self._models:
            with self.pack.reading():
                self._models[part] = load(self) if part in self.pack.parts else None
        found: _Model | None = self._models[part]
        return found
