"""Checks files, folders or standard input. Exits 0 with no findings, 1 with findings and 2 on an error."""

import argparse
import importlib
import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path

from eigenword.cli.batch import FileResult, Mode, Result, check_all
from eigenword.cli.formats import FORMATS, Tally
from eigenword.cli.patch import write_patch
from eigenword.cli.selection import Selection, add_selection_options
from eigenword.cli.tasks import ForeignDocumentError, Task
from eigenword.cli.terminal import complain, counted
from eigenword.display.report import Report
from eigenword.errors import EigenwordError
from eigenword.finding import SEVERITIES
from eigenword.workspace.files import splice
from eigenword.workspace.saving import save

_FAILING = {severity: SEVERITIES[:rank] for rank, severity in enumerate(SEVERITIES, 1)} | {"never": ()}
_MOST_FILES_NAMED = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "paths",
        metavar="PATH",
        nargs="*",
        help="a file, a folder, or - for standard input (default: what is piped in, or else the current folder)",
    )
    add("--format", metavar="NAME", choices=FORMATS, default="text", help=f"{', '.join(FORMATS)} (default: text)")
    add("--changed", metavar="REV", help="report only on lines that differ from this git revision")
    add(
        "--fail-on",
        metavar="SEVERITY",
        choices=_FAILING,
        default="hint",
        help="exit 1 only for findings of at least error, warning or information, or never (default: for any)",
    )
    add("--stdin-filename", metavar="PATH", help="treat standard input as this file, for format, settings and ignores")
    add_selection_options(parser)
    mend = parser.add_mutually_exclusive_group().add_argument
    mend("--fix", action="store_true", help="apply the findings that are safe to apply unseen, and report the rest")
    mend("--diff", action="store_true", help="print what --fix would do as a patch, and change nothing")
    mend("--interactive", action="store_true", help="go through the findings, with one key to accept, skip or ignore")


def run(arguments: argparse.Namespace) -> int:
    mode: Mode = "fix" if arguments.fix else "diff" if arguments.diff else "check"
    names = _names(arguments)
    # Fixed text from standard input goes to standard output, which leaves the report the other stream.
    tally = Tally(sys.stderr if mode == "fix" and "-" in names else sys.stdout)
    tasks = []
    for found in Selection(arguments, arguments.changed, arguments.stdin_filename).tasks(names):
        if isinstance(found, Task):
            tasks.append(found)
        else:
            tally.fail(found)
    if not (arguments.paths or arguments.stdin_filename) and any(task.piped and not task.size for task in tasks):
        complain("standard input is empty; to check the current folder, name it: eigenword check .")

    with closing(check_all(tasks, mode)) as results:
        reports = _settle(results, mode, tally)
        if arguments.interactive:
            from eigenword.cli.interactive import Interview

            tally.severities = {finding.severity for finding in Interview(tally).run(reports)}
        elif mode == "diff":
            for _ in reports:
                sys.stdout.flush()
        else:
            render = importlib.import_module(f"eigenword.cli.formats.{arguments.format}").render
            for text in render((report for _, report in reports), tally):
                # If nothing could be checked, an empty report would read as a clean one.
                if tally.files or not tally.errors:
                    print(text, file=tally.stream, flush=True)
    if summary := _summary(tally, mode, arguments.changed):
        print(summary, file=sys.stderr)
    return 2 if tally.errors else 0 if tally.severities.isdisjoint(_FAILING[arguments.fail_on]) else 1


def _names(arguments: argparse.Namespace) -> list[str]:
    is_about_files = arguments.interactive or arguments.changed is not None
    is_piped = arguments.stdin_filename or (_is_piped() and not is_about_files)
    names: list[str] = arguments.paths or ["-" if is_piped else "."]
    if arguments.stdin_filename is not None and ("-" not in names or not Path(arguments.stdin_filename).name):
        raise EigenwordError("--stdin-filename takes a file's name for standard input; give - or no other path")
    if arguments.changed is not None and "-" in names and not arguments.stdin_filename:
        raise EigenwordError("--changed needs --stdin-filename, to know what to compare standard input with")
    if arguments.interactive:
        from eigenword.cli.keys import has_keyboard

        if "-" in names or arguments.format != "text":
            raise EigenwordError("--interactive cannot go with standard input or with --format")
        if not (has_keyboard() and sys.stdout.isatty()):
            raise EigenwordError("--interactive needs a terminal; --fix and --diff do not")
    return names


def _settle(results: Iterable[tuple[Task, Result]], mode: Mode, tally: Tally) -> Iterator[tuple[Task, Report]]:
    """Names the failures, saves or prints the fixes, and yields the reports that have findings."""
    foreign: dict[str, list[str]] = {}
    for task, result in results:
        if isinstance(result, ForeignDocumentError):
            foreign.setdefault(str(result), []).append(task.name)
        elif isinstance(result, EigenwordError):
            tally.fail(result)
        elif result:
            report = result.report if mode == "check" else _mend(task, result, mode, tally)
            tally.files += 1
            tally.findings += len(report.findings)
            tally.severities.update(finding.severity for finding in report.findings)
            if report.findings:
                yield task, report
        if mode == "fix" and task.piped and not (isinstance(result, FileResult) and result.edits):
            sys.stdout.buffer.write(task.piped.data)
    for language, names in foreign.items():
        more = f" and {len(names) - _MOST_FILES_NAMED:,} more" if len(names) > _MOST_FILES_NAMED else ""
        listed = ", ".join(names[:_MOST_FILES_NAMED]) + more
        complain(f"{listed}: not checked: written in {language!r}, which has no pack; --language overrules that")


def _mend(task: Task, result: FileResult, mode: Mode, tally: Tally) -> Report:
    if not result.edits:
        if result.report.findings and task.may_be_data(result.report.source):
            complain(f"{task.name}: not fixed: its type is unknown, and it may not be prose; --syntax tells the type")
        return result.report
    real = Path(os.path.realpath(task.path))
    try:
        if task.walked_from and not real.is_relative_to(os.path.realpath(task.walked_from)):
            complain(f"{task.name}: not fixed: it links to a file outside {task.walked_from}; name it to fix it")
            return result.report
        if mode == "diff":
            write_patch(real, result.data, result.edits)
        elif task.piped:
            sys.stdout.buffer.write(splice(result.data, result.edits))
        else:
            save(task.path, result.data, splice(result.data, result.edits))
    except EigenwordError as error:
        tally.fail(error)
        return result.report
    tally.fixes += len(result.edits)
    return result.fixed or result.report


def _summary(tally: Tally, mode: Mode, revision: str | None) -> str:
    left = tally.findings - (tally.fixes if mode == "diff" else 0)
    rest = f"; {left:,} left for you to decide, as --interactive lets you." if left else "."
    if mode == "fix" and (tally.fixes or (left and not tally.errors)):
        return f"Fixed {counted(tally.fixes, 'finding')}{rest}"
    if mode == "diff" and tally.findings:
        return f"Would fix {tally.fixes:,} of {counted(tally.findings, 'finding')}{rest}"
    if tally.errors or tally.findings or not sys.stderr.isatty():
        return ""
    if revision is None:
        return f"No findings in {counted(tally.files, 'file')}." if tally.files else ""
    return f"No findings on the changed lines of {counted(tally.files, 'file')}."


def _is_piped() -> bool:
    try:
        mode = os.fstat(0).st_mode
    except OSError:
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISREG(mode) or stat.S_ISSOCK(mode)
