"""Hovers, quick fixes and the commands that make a flag go away. All are made from the present text's findings."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from lsprotocol import types

from eigenword.errors import EigenwordError
from eigenword.finding import Finding
from eigenword.lsp.document import Document
from eigenword.lsp.editor import diagnostics
from eigenword.lsp.settings import Settings
from eigenword.workspace import ignores
from eigenword.workspace.files import Edit
from eigenword.workspace.fixing import sure_edits
from eigenword.workspace.surroundings import Surroundings

QUICK_FIX = "quickfix"
FIX_ALL = "source.fixAll.eigenword"
IGNORE_FINDING = "eigenword.ignoreFinding"
NEVER_SUGGEST = "eigenword.neverSuggest"
ADD_WORD = "eigenword.addWord"
COMMANDS = (IGNORE_FINDING, NEVER_SUGGEST, ADD_WORD)
_MOST_FINDINGS_IN_A_MENU = 20


@dataclass(frozen=True)
class Dismissal:
    """The argument of each command. The finding is known by its words, since the text may move before it runs."""

    uri: str
    scope: ignores.Scope
    word: str
    replacement: str
    before: str
    after: str


def hover(document: Document, offset: int) -> types.Hover | None:
    for finding in _touching(document, offset, offset)[:1]:
        # Not Markdown, which would make markup of the writer's words.
        text = f"{finding.message}\nLikelihood {min(finding.likelihood, 0.99):.0%}. {finding.environment.summary}"
        [where] = document.content.ranges([(finding.start, finding.end)])
        return types.Hover(types.MarkupContent(types.MarkupKind.PlainText, text), where)
    return None


@dataclass(frozen=True)
class Menu:
    """The code actions of one document."""

    document: Document
    has_project: bool
    takes_versioned_edits: bool

    def actions(self, start: int, end: int, only: Sequence[str] | None) -> list[types.CodeAction]:
        findings = _touching(self.document, start, end)[:_MOST_FINDINGS_IN_A_MENU]
        actions: list[types.CodeAction] = []
        if not only or is_among(QUICK_FIX, only):
            flagged = list(zip(findings, diagnostics(self.document, findings), strict=True))
            actions += (action for pair in flagged for action in self._fixes(*pair))
            actions += (action for pair in flagged for action in self._dismissals(*pair))
        offers_fix_all = is_among(FIX_ALL, only) if only else bool(findings)
        if offers_fix_all and (edits := sure_edits(self.document.findings, self.document.text)):
            actions.append(types.CodeAction("Fix all very likely mistakes", FIX_ALL, edit=self._edit(edits)))
        return actions

    def _fixes(self, finding: Finding, diagnostic: Any) -> Iterator[types.CodeAction]:
        for rank, replacement in enumerate(finding.replacements):
            word = _quoted(finding.text)
            title = f"Replace {word} with {_quoted(replacement)}" if replacement else f"Remove {word}"
            edit = self._edit([(finding.start, finding.end, replacement)])
            yield types.CodeAction(title, QUICK_FIX, [diagnostic], is_preferred=rank == 0, edit=edit)

    def _dismissals(self, finding: Finding, diagnostic: Any) -> Iterator[types.CodeAction]:
        word, replacement = _quoted(finding.text), next(iter(finding.replacements), "")
        scopes: dict[ignores.Scope, str] = {"project": "in this project"} if self.has_project else {}
        scopes["user"] = "anywhere"
        offers = [(IGNORE_FINDING, next(iter(scopes)), f"Ignore this {word}")]
        if replacement:
            never = f"Never suggest {_quoted(replacement)} for {word}"
            offers += [(NEVER_SUGGEST, scope, f"{never} {where}") for scope, where in scopes.items()]
        offers += [(ADD_WORD, scope, f"Add word: never flag {word} {where}") for scope, where in scopes.items()]
        around = Surroundings.of(self.document.text, finding.start, finding.end)
        for command, scope, title in offers:
            what = Dismissal(self.document.uri, scope, finding.text, replacement, *around)
            run = types.Command(title=title, command=command, arguments=[asdict(what)])
            yield types.CodeAction(title, QUICK_FIX, [diagnostic], command=run)

    def _edit(self, edits: Sequence[Edit]) -> types.WorkspaceEdit:
        ranges = self.document.content.ranges((start, end) for start, end, _ in edits)
        changes = [types.TextEdit(where, text) for where, (_, _, text) in zip(ranges, edits, strict=True)]
        if not self.takes_versioned_edits:
            return types.WorkspaceEdit(changes={self.document.uri: changes})
        identifier = types.OptionalVersionedTextDocumentIdentifier(uri=self.document.uri, version=self.document.version)
        return types.WorkspaceEdit(document_changes=[types.TextDocumentEdit(identifier, changes)])


def dismiss(command: str, what: Dismissal, document: Document, settings: Settings) -> None:
    store = ignores.store_for(settings.place_of(document.path), what.scope, settings.folder_of(document.path))
    if command == ADD_WORD:
        ignores.add_word(store, what.word)
    elif command == NEVER_SUGGEST:
        ignores.never_suggest(store, what.word, what.replacement)
    else:
        same_word = (finding for finding in document.findings if finding.text == what.word)
        around = Surroundings(what.before, what.after)
        finding = next((f for f in same_word if Surroundings.of(document.text, f.start, f.end) == around), None)
        if finding is None:
            raise EigenwordError(f"{document.name}: {_quoted(what.word)} is no longer flagged there")
        ignores.ignore_finding(store, document.path, document.text, finding.start, finding.end)


def _touching(document: Document, start: int, end: int) -> list[Finding]:
    """A cursor at either end of a word is on it."""
    return [finding for finding in document.shown if finding.start <= end and start <= finding.end]


def is_among(kind: str, wanted: Sequence[str]) -> bool:
    return any(not family or f"{kind}.".startswith(f"{family}.") for family in wanted)


def _quoted(words: str) -> str:
    return f"“{' '.join(words.split())}”"
