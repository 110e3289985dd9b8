"""Makes a finding, a replacement or a word go away, in the command and in every editor."""

import argparse
import re
from pathlib import Path

from eigenword.cli.tasks import add_task_options, file_task
from eigenword.cli.terminal import printable
from eigenword.display.report import Report
from eigenword.errors import EigenwordError
from eigenword.workspace import ignores

_PLACE = re.compile(r"(.+?):(\d{1,9})(?::(\d{1,9}))?:?", re.DOTALL)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "places", metavar="FILE:LINE[:COLUMN]", nargs="*", help="ignore the finding here, as `check` printed it"
    )
    parser.add_argument("--word", action="append", default=[], help="never flag this word")
    parser.add_argument(
        "--replacement",
        metavar=("WORD", "REPLACEMENT"),
        nargs=2,
        action="append",
        default=[],
        help="never suggest this replacement for this word",
    )
    parser.add_argument("--user", action="store_true", help="store it for you, not for the project")
    add_task_options(parser.add_argument_group("to ignore a finding, give the flags that made `check` report it"))


def run(arguments: argparse.Namespace) -> int:
    if not (arguments.places or arguments.word or arguments.replacement):
        raise EigenwordError("say what to ignore: FILE:LINE:COLUMN, --word WORD or --replacement WORD REPLACEMENT")
    scope: ignores.Scope = "user" if arguments.user else "project"
    for path, source, start, end in [_find(place, arguments) for place in arguments.places]:
        store = ignores.store_for(path, scope, workspace=Path.cwd())
        ignores.ignore_finding(store, path, source, start, end)
        print(printable(f"{store}: this “{source[start:end]}” in {path} is ignored"))
    store = ignores.store_for(Path("-"), scope)
    for word in arguments.word:
        ignores.add_word(store, word)
        print(printable(f"{store}: “{word}” is never flagged"))
    for word, replacement in arguments.replacement:
        ignores.never_suggest(store, word, replacement)
        print(printable(f"{store}: “{replacement}” is never suggested for “{word}”"))
    return 0


def _find(place: str, arguments: argparse.Namespace) -> tuple[Path, str, int, int]:
    if not (parts := _PLACE.fullmatch(place)):
        raise EigenwordError(f"{place}: not of the form FILE:LINE[:COLUMN]; to add a word, use --word")
    task = file_task(parts[1], arguments)
    source = task.read().text
    report = Report(task.name, source, task.findings(source))
    found = [finding for finding in report.findings if report.position(finding.start)[0] == int(parts[2])]
    columns = [report.position(finding.start)[1] for finding in found]
    if parts[3]:
        found = [f for f, at in zip(found, columns, strict=True) if 0 <= int(parts[3]) - at < f.end - f.start]
    if len(found) != 1:
        advice = f"; this line has them at column {' and '.join(map(str, columns))}" if columns else ""
        raise EigenwordError(f"{place}: {'more than one finding' if found else 'no finding'} here{advice}")
    return task.path, source, found[0].start, found[0].end
