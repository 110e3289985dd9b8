"""A language for one document, whatever its project and its own head say."""

from dataclasses import dataclass

from eigenword.errors import EigenwordError
from eigenword.folders import shipped_folder
from eigenword.languages import regional_codes
from eigenword.languages.codes import is_code, without_region
from eigenword.lsp.commands.arguments import Handler, Place, taking
from eigenword.lsp.scheduler import Scheduler
from eigenword.lsp.settings import Settings
from eigenword.lsp.uris import path_of
from eigenword.workspace.config import Config


@dataclass(frozen=True)
class _LanguageChoice:
    uri: str
    language: str | None = None


class LanguageCommands:
    def __init__(self, scheduler: Scheduler, settings: Settings) -> None:
        self._scheduler, self._settings = scheduler, settings
        self.handlers: dict[str, Handler] = {
            "eigenword.setDocumentLanguage": taking(_LanguageChoice, self._set),
            "eigenword.listLanguages": taking(Place, self._list),
        }

    def _set(self, choice: _LanguageChoice) -> None:
        if not choice.language:
            self._scheduler.languages.pop(choice.uri, None)
        elif is_code(choice.language) and self._settings.setup_for(path_of(choice.uri)).spec_for(choice.language):
            self._scheduler.languages[choice.uri] = choice.language
        else:
            known = ", ".join(self._list(Place(choice.uri)))
            raise EigenwordError(f"there is no pack for the language {choice.language!r}; the languages are {known}")
        if document := self._scheduler.documents.get(choice.uri):
            document.typing.stop()
            self._scheduler.schedule(document)
            self._scheduler.current(choice.uri)

    def _list(self, place: Place) -> list[str]:
        own = self._settings.setup_for(path_of(place.uri) if place.uri else None).config.language
        default = shipped_folder(Config.language)
        beside = (folder.name for folder in (default.parent.iterdir() if default else ()))
        languages = {*filter(shipped_folder, beside), without_region(own)}
        return sorted({own, *languages, *(code for language in languages for code in regional_codes(language))})
