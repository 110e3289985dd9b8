"""Makes a finding, a replacement or a word go away, in the command and in every editor, or brings it back."""

import argparse
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from eigenword.cli.batch import FileResult, check_all
from eigenword.cli.notebooks import by_cell
from eigenword.cli.selection import Selection, add_selection_options
from eigenword.cli.tasks import ForeignDocumentError, Task
from eigenword.cli.terminal import complain, counted, printable
from eigenword.cli.wildcards import expand
from eigenword.display.report import Report
from eigenword.errors import EigenwordError
from eigenword.finding import Finding
from eigenword.workspace import ignores
from eigenword.workspace.paths import locate
from eigenword.workspace.store import Entry
from eigenword.workspace.surroundings import fold

_PLACE = re.compile(r"(?P<file>.+?)(?P<cell>:cell \d+)?:(?P<line>\d{1,9})(?::(?P<column>\d{1,9}))?:?", re.DOTALL)
_HERE = Path("-")
_MOST_ENTRIES_NAMED = 10


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("places", metavar="FILE:LINE[:COLUMN]", nargs="*", help="ignore the finding here, as `check` printed it")
    add("--word", action="append", default=[], help="never flag this word")
    add(
        "--replacement",
        metavar=("WORD", "REPLACEMENT"),
        nargs=2,
        action="append",
        default=[],
        help="never suggest this replacement for this word",
    )
    add("--all", action="store_true", help="take files and folders, and ignore all of today's findings in them")
    add("--user", action="store_true", help="store it for you, not for the project")
    other = parser.add_mutually_exclusive_group().add_argument
    other("--list", action="store_true", help="show what is ignored, with numbers, and where it is stored")
    other(
        "--remove",
        action="store_true",
        help="take back what the other arguments name; these may also be numbers from --list, or words",
    )
    add_selection_options(parser.add_argument_group("to ignore a finding, give the flags that made `check` report it"))


def run(arguments: argparse.Namespace) -> int:
    is_anything_named = arguments.places or arguments.word or arguments.replacement or arguments.all
    if arguments.list:
        if is_anything_named:
            raise EigenwordError("--list shows all that is ignored in the current folder, and takes only --user")
        _list(_listed(arguments.user))
        return 0
    if not is_anything_named:
        raise EigenwordError(
            f"say what to {'remove: a number from --list,' if arguments.remove else 'ignore:'} "
            "FILE:LINE:COLUMN, --word WORD, --replacement WORD REPLACEMENT or --all PATH"
        )
    return _remove(arguments) if arguments.remove else _add(arguments)


def _add(arguments: argparse.Namespace) -> int:
    scope: ignores.Scope = "user" if arguments.user else "project"
    selection = Selection(arguments)
    entries = []
    for place in [] if arguments.all else arguments.places:
        task, source, finding = _find(place, selection)
        entries.append(task.entry_for(source, finding, scope))
    entries += _named_by_flags(ignores.store_for(_HERE, scope), arguments)
    ignores.add(entries)
    for entry in entries:
        print(printable(f"{entry.file}: {entry.summary}"))
    return _add_all(arguments.places or ["."], selection, scope) if arguments.all else 0


def _add_all(names: Sequence[str], selection: Selection, scope: ignores.Scope) -> int:
    if "-" in names:
        raise EigenwordError("--all takes files and folders, not standard input")
    found = list(selection.tasks(names))
    errors = [each for each in found if isinstance(each, EigenwordError)]
    entries: list[Entry] = []
    with closing(check_all([each for each in found if isinstance(each, Task)], "check")) as results:
        for task, result in results:
            if isinstance(result, FileResult):
                entries += (task.entry_for(result.report.source, each, scope) for each in result.report.findings)
            elif result and not isinstance(result, ForeignDocumentError):
                errors.append(result)
    for message in dict.fromkeys(map(str, errors)):
        complain(message)
    ignores.add(entries)
    for file, some in ignores.by_store(entries).items():
        documents = counted(len({entry.path for entry in some}), "file")
        print(printable(f"{file}: now ignores {counted(len(some), 'more finding')} in {documents}"))
    if not (entries or errors):
        print("There are no findings to ignore.")
    return 2 if errors else 0


def _list(entries: Sequence[Entry]) -> None:
    for number, entry in enumerate(entries, 1):
        if number == 1 or entry.file != entries[number - 2].file:
            print(printable(f"{entry.file}:"))
        print(printable(f"  {number:>{len(str(len(entries)))}}  {entry.summary}"))
    if not entries:
        print("Nothing is ignored here.")


def _remove(arguments: argparse.Namespace) -> int:
    """Nothing goes unless all that is named is there."""
    listed = _listed(arguments.user)
    unwanted: list[Entry] = []
    for name, entries in _to_remove(listed, arguments):
        if not entries:
            raise EigenwordError(f"{name}: nothing of the kind is ignored; see eigenword ignore --list")
        unwanted += entries
    for file, some in ignores.by_store(ignores.remove(unwanted)).items():
        if len(some) > _MOST_ENTRIES_NAMED:
            print(printable(f"{file}: removed {len(some):,} entries"))
        else:
            print(*(printable(f"{file}: removed: {entry.summary}") for entry in some), sep="\n")
    return 0


def _to_remove(listed: Sequence[Entry], arguments: argparse.Namespace) -> Iterator[tuple[str, Sequence[Entry]]]:
    for named in _named_by_flags(_HERE, arguments):
        yield f"{named.word} {named.never}".strip(), [e for e in listed if replace(e, file=_HERE) == named]
    for name in expand(arguments.places or ["."]) if arguments.all else arguments.places:
        if arguments.all:
            path = Path(name).resolve() if Path(name).is_dir() else locate(Path(name))
            known = _listed(arguments.user, path)
            yield name, [entry for entry in known if entry.document and entry.document.is_relative_to(path)]
        elif re.fullmatch("[0-9]{1,9}", name):
            yield name, listed[int(name) - 1 : int(name)]
        elif _PLACE.fullmatch(name):
            task, source, finding = _find(name, Selection(arguments), is_ignored=True)
            hiding = ignores.load_ignores(task.path).hiding(finding, source)
            yield name, [entry for entry in hiding if entry.file == ignores.user_store() or not arguments.user]
        else:
            yield name, [entry for entry in listed if entry.word == fold(name)]


def _listed(is_users_alone: bool, path: Path = Path()) -> list[Entry]:
    return ignores.entries_for(None) if is_users_alone else ignores.entries_around(path)


def _named_by_flags(file: Path, arguments: argparse.Namespace) -> list[Entry]:
    words = [Entry(file, "word", fold(word)) for word in arguments.word]
    return words + [Entry(file, "replacement", fold(word), fold(never)) for word, never in arguments.replacement]


def _find(place: str, selection: Selection, is_ignored: bool = False) -> tuple[Task, str, Finding]:
    if not (parts := _PLACE.fullmatch(place)):
        raise EigenwordError(f"{place}: not of the form FILE:LINE[:COLUMN]; for a word use --word, for a file --all")
    task = selection.task(parts["file"])
    source = task.read().text
    try:
        report = task.whole_report(source) if is_ignored else task.report(source)
    except ForeignDocumentError as error:
        raise EigenwordError(f"{task.name}: there is no pack for its language, {error}") from error
    on_line = list(_on_line(report, parts["cell"], int(parts["line"])))
    found = [finding for finding, columns in on_line if not parts["column"] or int(parts["column"]) in columns]
    if len(found) != 1:
        starts = " and ".join(str(columns.start) for _, columns in on_line)
        advice = f"; this line has them at column {starts}" if starts else ""
        raise EigenwordError(f"{place}: {'more than one finding' if found else 'no finding'} here{advice}")
    return task, source, found[0]


def _on_line(report: Report, cell: str | None, line: int) -> Iterator[tuple[Finding, range]]:
    """With their columns."""
    for finding in report.findings:
        alone = replace(report, findings=[finding])
        [shown] = by_cell(alone) if cell else [alone]
        [seen] = shown.findings
        its_line, column = shown.position(seen.start)
        if its_line == line and shown.name == report.name + (cell or ""):
            yield finding, range(column, column + seen.end - seen.start)
