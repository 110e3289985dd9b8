"""The proofreaders that the open documents need, each loaded once."""

from collections.abc import Callable, Collection

from eigenword.errors import EigenwordError
from eigenword.lsp.settings import Model
from eigenword.proofreader import Proofreader


class Shelf:
    def __init__(self, complain: Callable[[str], None]) -> None:
        self._complain = complain
        self._loaded: dict[Model, Proofreader | None] = {}

    def get(self, model: Model) -> Proofreader | None:
        """The user hears once of a model that cannot be loaded, and the shipped pack stands in if there is one."""
        model = model.without_second_opinion()
        if model not in self._loaded:
            try:
                self._loaded[model] = model.load()
            except EigenwordError as error:
                self._complain(str(error))
                shipped = Model(model.language)
                self._loaded[model] = None if model == shipped else self.get(shipped)
        return self._loaded[model]

    def keep_only(self, models: Collection[Model]) -> None:
        wanted = {model.without_second_opinion() for model in models}
        self._loaded = {model: loaded for model, loaded in self._loaded.items() if model in wanted}
