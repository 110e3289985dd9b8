"""The code actions at a place: fixes, ways to make a flag go away, and the way back."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from lsprotocol import types

from eigenword.finding import Finding
from eigenword.lsp.commands import fixing, ignoring
from eigenword.lsp.commands.arguments import Target
from eigenword.lsp.diagnostics import diagnostics, quoted, touching
from eigenword.lsp.document import Document
from eigenword.lsp.editor import Editor
from eigenword.workspace.fixing import safe_edits

QUICK_FIX = "quickfix"
FIX_ALL = "source.fixAll.eigenword"
_MOST_FINDINGS_IN_A_MENU = 20

Action = types.CodeAction | types.Command


@dataclass(frozen=True)
class Menu:
    """The code actions of one document, made from the findings of its present text."""

    editor: Editor
    document: Document
    has_project: bool

    def actions(self, start: int, end: int, only: Sequence[str] | None) -> Sequence[Action]:
        document, actions = self.document, list[types.CodeAction]()
        findings = touching(document.shown, start, end)[:_MOST_FINDINGS_IN_A_MENU]
        if not only or is_among(QUICK_FIX, only):
            flagged = list(zip(findings, diagnostics(document, findings), strict=True))
            actions += (action for pair in flagged for action in self._fixes(*pair))
            for finding, diagnostic in flagged:
                actions += (_running(command, [diagnostic]) for command in self._dismissals(finding))
            actions += map(_running, self._ways_back(start, end))
        offers_fix_all = is_among(FIX_ALL, only) if only else bool(findings)
        if offers_fix_all:
            actions += self._fix_all(is_applied_at_once=bool(only))
        if self.editor.capabilities.action_literals:
            return actions
        return [action.command for action in actions if action.command]

    @property
    def _takes_edits(self) -> bool:
        return self.editor.capabilities.action_literals and not self.editor.capabilities.fixes_as_commands

    def _fixes(self, finding: Finding, diagnostic: Any) -> Iterator[types.CodeAction]:
        for rank, replacement in enumerate(finding.replacements):
            word = quoted(finding.text)
            title = f"Replace {word} with {quoted(replacement)}" if replacement else f"Remove {word}"
            action = types.CodeAction(title, QUICK_FIX, [diagnostic], is_preferred=rank == 0)
            if self._takes_edits:
                action.edit = self.editor.workspace_edit(self.document, [(finding.start, finding.end, replacement)])
            else:
                action.command = _command(title, fixing.APPLY_FIX, Target.describe(self.document, finding, replacement))
            yield action

    def _fix_all(self, is_applied_at_once: bool) -> Iterator[types.CodeAction]:
        """One that is asked for by its kind waits in no menu, so its edit cannot go stale."""
        document, title = self.document, fixing.FIX_ALL_TITLE
        up = {finding.start for finding in document.shown}
        if edits := safe_edits(finding for finding in document.findings if finding.start in up):
            if self._takes_edits or (is_applied_at_once and self.editor.capabilities.action_literals):
                yield types.CodeAction(title, FIX_ALL, edit=self.editor.workspace_edit(document, edits))
            else:
                command = _command(title, fixing.APPLY_ALL_FIXES, {"uri": document.uri})
                yield types.CodeAction(title, FIX_ALL, command=command)

    def _dismissals(self, finding: Finding) -> list[types.Command]:
        """Three rows for a client that can ask a further question, and all of them for any other."""
        word, replacement = quoted(finding.text), next(iter(finding.replacements), "")
        target = Target.describe(self.document, finding, replacement)
        scopes = {"project": "in this project"} if self.has_project else {}
        scopes["user"] = "anywhere"

        def in_each_scope(command: str, title: str) -> list[types.Command]:
            return [_command(f"{title} {where}", command, target | {"scope": scope}) for scope, where in scopes.items()]

        this_one = _command(f"Ignore this {word}", ignoring.IGNORE_FINDING, target | {"scope": next(iter(scopes))})
        for_now = _command(f"Ignore {word} until restart", ignoring.UNTIL_RESTART, target | {"scope": "session"})
        never = in_each_scope(ignoring.NEVER_SUGGEST, f"Never suggest {quoted(replacement)} for {word}")
        add = in_each_scope(ignoring.ADD_WORD, f"Add word: never flag {word}")
        lasting = [this_one, *(never if replacement else []), *add]
        if not self.editor.capabilities.message_requests:
            return [*lasting, for_now]
        # An unknown word is right wherever it stands. A real one was doubted for its surroundings.
        first = add[0] if finding.kind == "spelling" else this_one
        others = {"word": finding.text, "choices": [command for command in lasting if command is not first]}
        return [first, for_now, _command(f"More ways to ignore {word}…", ignoring.MORE_IGNORES, others)]

    def _ways_back(self, start: int, end: int) -> Iterator[types.Command]:
        document = self.document
        if document.setup and len(document.findings) < len(document.ignorable):
            here = touching(document.ignorable, start, end)[:_MOST_FINDINGS_IN_A_MENU]
            hiding = (entry for finding in here for entry in document.setup.ignores.hiding(finding, document.text))
            for ignore in map(ignoring.describe, dict.fromkeys(hiding)):
                where = {"project": "in this project", "user": "anywhere", "session": "until restart"}[ignore["scope"]]
                title = f"Stop ignoring {quoted(ignore['word'])} {'here' if ignore['sort'] == 'finding' else where}"
                yield _command(title, ignoring.REMOVE_IGNORE, {"ignore": ignore, "uri": document.uri})


def is_among(kind: str, wanted: Sequence[str]) -> bool:
    return any(not family or f"{kind}.".startswith(f"{family}.") for family in wanted)


def _command(title: str, name: str, argument: dict[str, Any]) -> types.Command:
    return types.Command(title=title, command=name, arguments=[argument])


def _running(command: types.Command, about: list[Any] | None = None) -> types.CodeAction:
    return types.CodeAction(command.title, QUICK_FIX, about, command=command)
