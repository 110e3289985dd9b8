"""Fixes as commands: the edit is made when the user picks it, from the text as it is then."""

from concurrent.futures import Future
from dataclasses import dataclass

from eigenword.errors import EigenwordError
from eigenword.lsp.commands.arguments import Handler, Target, opened, taking
from eigenword.lsp.diagnostics import quoted
from eigenword.lsp.editor import Editor
from eigenword.lsp.scheduler import Scheduler
from eigenword.workspace.fixing import safe_edits

APPLY_FIX = "eigenword.applyFix"
APPLY_ALL_FIXES = "eigenword.applyAllFixes"
FIX_ALL_TITLE = "Fix all very likely mistakes"


@dataclass(frozen=True)
class _Whole:
    uri: str


class FixCommands:
    def __init__(self, editor: Editor, scheduler: Scheduler) -> None:
        self._editor, self._scheduler = editor, scheduler
        self.handlers: dict[str, Handler] = {
            APPLY_FIX: taking(Target, self._fix),
            APPLY_ALL_FIXES: taking(_Whole, self._fix_all),
        }

    def _fix(self, target: Target) -> None:
        try:
            document = opened(self._scheduler.current(target.uri), target.uri)
            finding = target.find_in(document)
        except EigenwordError as error:
            self._editor.inform(f"{error}, so nothing was changed")
        else:
            self._editor.apply(
                document, [(finding.start, finding.end, target.replacement)], f"Fix {quoted(target.word)}"
            )

    def _fix_all(self, whole: _Whole) -> Future[None]:
        document = opened(self._scheduler.current(whole.uri), whole.uri)
        answer: Future[None] = Future()

        def apply() -> None:
            if not answer.cancelled():
                is_open = self._scheduler.documents.get(whole.uri) is document
                if is_open and (edits := safe_edits(document.findings)):
                    self._editor.apply(document, edits, FIX_ALL_TITLE)
                answer.set_result(None)

        self._scheduler.finish(document, apply)
        return answer
