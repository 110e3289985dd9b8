"""The engines that the open documents need, each loaded once."""

from collections.abc import Callable, Collection

from eigenword.engine.engine import Engine
from eigenword.errors import EigenwordError
from eigenword.lsp.settings import EngineSpec


class EngineCache:
    def __init__(self, complain: Callable[[str], None]) -> None:
        self._complain = complain
        self._loaded: dict[EngineSpec, Engine | None] = {}

    def get(self, spec: EngineSpec) -> Engine | None:
        """The user hears once of a model that cannot be loaded, and the shipped pack stands in if there is one."""
        spec = spec.without_second_opinion()
        if spec not in self._loaded:
            try:
                self._loaded[spec] = spec.load()
            except EigenwordError as error:
                self._complain(str(error))
                shipped = EngineSpec(spec.language)
                self._loaded[spec] = None if spec == shipped else self.get(shipped)
        return self._loaded[spec]

    def keep_only(self, specs: Collection[EngineSpec]) -> None:
        wanted = {spec.without_second_opinion() for spec in specs}
        self._loaded = {spec: loaded for spec, loaded in self._loaded.items() if spec in wanted}
