"""`check --interactive`: the findings one at a time. Each answer is saved at once, so none can be lost."""

import sys
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from eigenword.cli.formats import Tally
from eigenword.cli.formats.text import excerpt
from eigenword.cli.keys import read_key, single_keys
from eigenword.cli.notebooks import by_cell
from eigenword.cli.tasks import Task
from eigenword.cli.terminal import complain, counted, paint, printable, wants_colour
from eigenword.display.marking import reach
from eigenword.display.report import Report
from eigenword.errors import EigenwordError
from eigenword.finding import Finding
from eigenword.workspace import ignores
from eigenword.workspace.files import TextFile, decode, splice
from eigenword.workspace.paths import locate
from eigenword.workspace.saving import FileChangedError, save, signals_deferred
from eigenword.workspace.store import Entry
from eigenword.workspace.surroundings import Surroundings, fold

_SAME_AS = {"a": "y", "1": "y", "s": "n", " ": "n", "\x04": "q", "\x1a": "q"}
_MOST_CHOICES = 9


@dataclass(frozen=True)
class _Round:
    """What is left to ask about one file, as it was last read or written."""

    task: Task
    document: TextFile
    report: Report
    skipped: frozenset[tuple[str, Surroundings]] = frozenset()

    def asking(self, findings: Sequence[Finding]) -> "_Round":
        return replace(self, report=replace(self.report, source=self.document.text, findings=findings))

    def checked_again(self, start: int = 0) -> "_Round":
        found = self.task.report(self.document.text).findings
        return self.asking([each for each in found if each.start >= start and self.mark(each) not in self.skipped])

    def mark(self, finding: Finding) -> tuple[str, Surroundings]:
        return finding.text, Surroundings.of(self.document.text, finding.start, finding.end)


@dataclass(frozen=True)
class _Answer:
    before: _Round
    verb: str
    take_back: Callable[[], object] = lambda: None


class Interview:
    def __init__(self, tally: Tally) -> None:
        self._tally = tally
        self._answers: list[_Answer] = []
        self._rounds: list[_Round] = []
        """The last is the present one. There are more only after an undo has gone back to an earlier file."""
        self._has_quit = False

    def run(self, reports: Iterable[tuple[Task, Report]]) -> list[Finding]:
        """Returns the findings that were left, of the files that were reached."""
        try:
            with single_keys():
                for task, report in reports:
                    self._go_through(task, report)
                    if self._has_quit:
                        break
        finally:
            if self._answers or self._has_quit:
                print(self._summary(), file=sys.stderr)
        skipped = [answer.before.report.findings[0] for answer in self._answers if answer.verb == "skipped"]
        return skipped + [finding for each in self._rounds for finding in each.report.findings]

    def _go_through(self, task: Task, report: Report) -> None:
        try:
            first = _Round(task, task.read(), report)
            # An answer about an earlier file may have been to ignore a word that this one has too.
            wanted = ignores.load_ignores(task.path).filter(report.findings, report.source)
            self._rounds.append(first.asking(wanted) if first.document.text == report.source else first.checked_again())
        except EigenwordError as error:
            self._tally.fail(error)
        while self._rounds and not self._has_quit:
            if not self._rounds[-1].report.findings:
                self._rounds.pop()
                continue
            try:
                self._ask()
            except EigenwordError as error:
                self._tally.fail(error)
                self._rounds.pop()

    def _ask(self) -> None:
        now = self._rounds[-1]
        finding = now.report.findings[0]
        [shown] = by_cell(now.asking([finding]).report)
        [seen] = shown.findings
        offers = self._offers(seen)
        style = "1" if wants_colour(sys.stdout) else ""
        print(excerpt(shown, seen, sys.stdout))
        print(*(f"[{paint(key, style)}] {printable(offer)}" for key, offer in offers.items()), sep="  ", flush=True)
        while (key := _next_key()) not in offers:
            pass
        if key == "q":
            self._has_quit = True
        elif key == "u":
            self._undo()
        elif key == "n":
            rest = replace(now.asking(now.report.findings[1:]), skipped=now.skipped | {now.mark(finding)})
            self._record(_Answer(now, "skipped"), rest, "Skipped.")
        elif key == "i":
            self._ignore(now.task.entry_for(now.document.text, finding, "project"))
        elif key == "w":
            self._ignore(Entry(now.task.store("project"), "word", fold(seen.text)))
        else:
            rank = 0 if key == "y" else int(key) - 1
            self._accept(
                finding.replacements[rank], f"Changed {_quoted(seen.text)} to {_quoted(seen.replacements[rank])}."
            )

    def _offers(self, finding: Finding) -> dict[str, str]:
        offers = {
            str(rank) if rank > 1 else "y": _quoted(replacement) if replacement else "delete"
            for rank, replacement in enumerate(finding.replacements[:_MOST_CHOICES], 1)
        }
        offers |= {"n": "skip", "i": "ignore"} | ({"w": "add word"} if finding.kind == "spelling" else {})
        return offers | ({"u": "undo"} if self._answers else {}) | {"q": "quit"}

    def _accept(self, replacement: str, said: str) -> None:
        now = self._rounds[-1]
        task, old, (finding, *later) = now.task, now.document, now.report.findings
        if not old.can_hold(replacement):
            complain(f"{task.name}: not fixed: its encoding cannot hold {_quoted(replacement)}")
            return
        new = decode(splice(old.data, old.in_bytes([(finding.start, finding.end, replacement)])), task.name)
        shift = len(replacement) - (finding.end - finding.start)
        after = replace(now, document=new).asking([_shifted(each, shift) for each in later])
        try:
            with signals_deferred():
                save(task.path, old.data, new.data)
                self._record(_Answer(now, "fixed", partial(save, task.path, new.data, old.data)), after, said)
        except FileChangedError:
            print(printable(f"{task.name} has changed meanwhile, so that was not applied. It is checked again."), "\n")
            self._rounds[-1] = replace(now, document=task.read()).checked_again()
            return
        # A finding that the old word helped to decide may be none now.
        is_stale = any(reach(each)[0] < finding.end for each in later)
        if is_stale or new.text != old.text[: finding.start] + replacement + old.text[finding.end :]:
            self._rounds[-1] = after.checked_again(finding.end + shift)

    def _ignore(self, entry: Entry) -> None:
        now = self._rounds[-1]
        rest = (
            ignores.Ignores(locate(now.task.path), ()).plus([entry]).filter(now.report.findings[1:], now.document.text)
        )
        try:
            with signals_deferred():
                answer = _Answer(now, "ignored", partial(ignores.remove, ignores.add([entry])))
                self._record(answer, now.asking(rest), f"{entry.file}: {entry.summary}")
        except EigenwordError as error:
            complain(str(error))

    def _undo(self) -> None:
        answer = self._answers[-1]
        try:
            with signals_deferred():
                answer.take_back()
                self._answers.pop()
        except FileChangedError:
            complain(f"{answer.before.task.name}: not undone: the file has changed since")
            return
        if self._rounds[-1].task is answer.before.task:
            self._rounds.pop()
        self._rounds.append(answer.before)
        print("Undone.\n")

    def _record(self, answer: _Answer, after: _Round, said: str) -> None:
        self._answers.append(answer)
        self._rounds[-1] = after
        print(printable(said), end="\n\n")

    def _summary(self) -> str:
        verbs = [answer.verb for answer in self._answers]
        others = "".join(f", {verb} {verbs.count(verb):,}" for verb in ("ignored", "skipped") if verb in verbs)
        return f"Fixed {counted(verbs.count('fixed'), 'finding')}{others}."


def _next_key() -> str:
    key = read_key().lower()
    return _SAME_AS.get(key, key)


def _shifted(finding: Finding, by: int) -> Finding:
    around = finding.environment
    around = replace(around, start=around.start + by, end=around.end + by)
    return replace(finding, start=finding.start + by, end=finding.end + by, environment=around)


def _quoted(words: str) -> str:
    return f"“{' '.join(words.split())}”"
