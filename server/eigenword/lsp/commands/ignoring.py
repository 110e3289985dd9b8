"""The commands that make a flag go away, and those that list what was ignored and take it back."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any, Literal

from eigenword.errors import EigenwordError
from eigenword.lsp.commands.arguments import Handler, Place, Target, opened, taking
from eigenword.lsp.diagnostics import quoted
from eigenword.lsp.editor import Editor
from eigenword.lsp.scheduler import Scheduler
from eigenword.lsp.settings import Settings
from eigenword.lsp.uris import path_of
from eigenword.workspace import ignores
from eigenword.workspace.store import Entry
from eigenword.workspace.surroundings import fold

IGNORE_FINDING = "eigenword.ignoreFinding"
NEVER_SUGGEST = "eigenword.neverSuggest"
ADD_WORD = "eigenword.addWord"
UNTIL_RESTART = "eigenword.ignoreUntilRestart"
MORE_IGNORES = "eigenword.moreIgnores"
LIST_IGNORES = "eigenword.listIgnores"
REMOVE_IGNORE = "eigenword.removeIgnore"
_NOWHERE = Path()
"""The store of an ignore that lasts until restart."""


@dataclass(frozen=True)
class _Dismissal(Target):
    scope: Literal["project", "user", "session"] = "project"
    quiet: bool = False
    """The client tells the user what was stored."""


@dataclass(frozen=True)
class _Choice:
    title: str
    command: Literal["eigenword.ignoreFinding", "eigenword.neverSuggest", "eigenword.addWord"]
    arguments: tuple[_Dismissal]


@dataclass(frozen=True)
class _Choices:
    word: str
    choices: list[_Choice]


@dataclass(frozen=True)
class _Described:
    """What `describe` gives a client, as it comes back."""

    file: str | None
    sort: str
    word: str
    never: str = ""
    path: str | None = None
    before: str = ""
    after: str = ""


@dataclass(frozen=True)
class _Removal:
    ignore: _Described
    uri: str | None = None
    quiet: bool = False


def describe(entry: Entry) -> dict[str, Any]:
    if entry.file == _NOWHERE:
        return {
            **asdict(entry),
            "title": f"{quoted(entry.word)} is ignored until restart",
            "scope": "session",
            "file": None,
        }
    scope = "user" if entry.file == ignores.user_store() else "project"
    return {**asdict(entry), "title": entry.summary, "scope": scope, "file": str(entry.file)}


class IgnoreCommands:
    def __init__(
        self, editor: Editor, scheduler: Scheduler, settings: Settings, follow_settings: Callable[[], None]
    ) -> None:
        self._editor, self._scheduler, self._settings = editor, scheduler, settings
        self._follow_settings = follow_settings
        dismissals = (IGNORE_FINDING, NEVER_SUGGEST, ADD_WORD, UNTIL_RESTART)
        self.handlers: dict[str, Handler] = {
            **{command: taking(_Dismissal, partial(self._dismiss, command)) for command in dismissals},
            MORE_IGNORES: taking(_Choices, self._offer),
            LIST_IGNORES: taking(Place, self._list),
            REMOVE_IGNORE: taking(_Removal, self._remove),
        }

    def _dismiss(self, command: str, what: _Dismissal) -> dict[str, Any] | None:
        try:
            ignore = describe(self._store(command, what))
        except EigenwordError as error:
            self._editor.complain(str(error))
            return None
        self._publish(what.uri)
        message = f"{ignore['title']}. Stored in {ignore['file']}." if ignore["file"] else f"{ignore['title']}."
        if not what.quiet:
            self._editor.inform(f"{message} To take it back, ask for the word's quick fixes.")
        return {"message": message, "ignore": ignore}

    def _store(self, command: str, what: _Dismissal) -> Entry:
        settings, document = self._settings, opened(self._scheduler.current(what.uri), what.uri)
        if command == UNTIL_RESTART or what.scope == "session":
            if (entry := Entry(_NOWHERE, "word", fold(what.word))) not in settings.until_restart:
                settings.until_restart.append(entry)
            return entry
        store = ignores.store_for(settings.place_of(document.path), what.scope, settings.folder_of(document.path))
        if command == ADD_WORD:
            return ignores.add_word(store, what.word)
        if command == NEVER_SUGGEST:
            return ignores.never_suggest(store, what.word, what.replacement)
        finding = what.find_in(document)
        return ignores.ignore_finding(store, document.path, document.text, finding.start, finding.end)

    def _offer(self, offered: _Choices) -> None:
        choices = {each.title: partial(self._dismiss, each.command, *each.arguments) for each in offered.choices}
        self._editor.offer(f"How should {quoted(offered.word)} be ignored?", choices)

    def _list(self, place: Place) -> list[dict[str, Any]]:
        settings = self._settings
        if place.uri:
            stored = ignores.entries_for(settings.place_of(path_of(place.uri)))
        else:
            stored = [entry for folder in settings.folders for entry in ignores.entries_around(folder)]
            stored += ignores.entries_for(None)
        stores = ignores.by_store(dict.fromkeys([*settings.until_restart, *stored]))
        in_order = sorted(stores, key=lambda file: file == ignores.user_store())
        return [describe(entry) for file in in_order for entry in reversed(stores[file])]

    def _remove(self, removal: _Removal) -> dict[str, str]:
        described = removal.ignore
        entry = Entry(**{**asdict(described), "file": Path(described.file or _NOWHERE)})
        if entry.file == _NOWHERE:
            was_there = entry in self._settings.until_restart
            self._settings.until_restart = [other for other in self._settings.until_restart if other != entry]
        elif entry.file.name == ignores.STORE_NAME or entry.file == ignores.user_store():
            was_there = bool(ignores.remove([entry]))
        else:
            raise EigenwordError(f"{entry.file}: not a store of ignores")
        self._publish(*([removal.uri] if removal.uri else self._scheduler.documents))
        where = f" from {described.file}" if described.file else ""
        message = f"{'Removed' if was_there else 'Already removed'}{where}: {describe(entry)['title']}."
        if not removal.quiet:
            self._editor.inform(message)
        return {"message": message}

    def _publish(self, *uris: str) -> None:
        """Before the answer: Emacs 28 leaves unread whatever follows an answer closely."""
        self._follow_settings()
        for uri in uris:
            self._scheduler.current(uri)
