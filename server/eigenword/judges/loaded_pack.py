"""One pack, with what has been loaded from it so far."""

from collections.abc import Callable
from typing import TypeVar, cast

from eigenword.confusions.cohorts import Cohorts
from eigenword.errors import EigenwordError
from eigenword.judges import JUDGES
from eigenword.languages import language
from eigenword.pack import Pack, Part

_Model = TypeVar("_Model")


def current_part(pack: Pack, name: str, version: int) -> Part:
    """A part as its newest `version` has it. This is the only way into `judges.legacy`."""
    part = pack.part(name, version)
    if part.version == version:
        return part
    from eigenword.judges.legacy import upgraded

    with pack.reading():
        return upgraded(pack, name, part)


def read_cohorts(pack: Pack) -> Cohorts:
    with pack.reading():
        return Cohorts.from_part(current_part(pack, "cohorts", Cohorts.VERSION))


class LoadedPack:
    def __init__(self, pack: Pack, code: str | None = None) -> None:
        """`code` names the language as it was asked for, which may be with another region than the pack's own."""
        self.pack = pack
        self.language = language(code or pack.language)
        self.cohorts = read_cohorts(pack)
        self.names = [name for name, part in JUDGES.items() if part in pack.parts]
        if not self.names:
            raise EigenwordError(f"{pack.folder}: the pack has no judge that this eigenword knows")
        self._models: dict[object, object] = {}

    def get(self, load: Callable[["LoadedPack"], _Model]) -> _Model:
        """What `load`, such as a judge's class, makes of this pack. It is made once."""
        if load not in self._models:
            with self.pack.reading():
                self._models[load] = load(self)
        return cast(_Model, self._models[load])

    def get_optional(self, part: str, load: Callable[["LoadedPack"], _Model]) -> _Model | None:
        """As `get`, or None if the pack lacks that part."""
        return self.get(load) if part in self.pack.parts else None
