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
from eigenword.cli.tasks import Task, add_task_options, gather
from eigenword.cli.terminal import complain, counted
from eigenword.display.report import Report
from eigenword.errors import EigenwordError
from eigenword.workspace.files import splice
from eigenword.workspace.saving import save


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "paths",
        metavar="PATH",
        nargs="*",
        help="a file, a folder, or - for standard input (default: what is piped in, or else the current folder)",
    )
    parser.add_argument(
        "--format", metavar="NAME", choices=FORMATS, default="text", help=f"{', '.join(FORMATS)} (default: text)"
    )
    add_task_options(parser)
    mending = parser.add_mutually_exclusive_group()
    mending.add_argument("--fix", action="store_true", help="apply the very likely findings, and report the rest")
    mending.add_argument("--diff", action="store_true", help="print what --fix would do as a patch, and change nothing")


def run(arguments: argparse.Namespace) -> int:
    mode: Mode = "fix" if arguments.fix else "diff" if arguments.diff else "check"
    names = arguments.paths or ["-" if _is_piped() else "."]
    # Fixed text from standard input goes to standard output, which leaves the report the other stream.
    tally = Tally(sys.stderr if mode == "fix" and "-" in names else sys.stdout)
    tasks = []
    for found in gather(names, arguments):
        if isinstance(found, Task):
            tasks.append(found)
        else:
            _fail(tally, found)
    if not arguments.paths and any(task.piped and not task.size for task in tasks):
        complain("standard input is empty; to check the current folder, name it: eigenword check .")

    with closing(check_all(tasks, mode)) as results:
        reports = _settle(results, mode, tally)
        if mode == "diff":
            for _ in reports:
                sys.stdout.flush()
        else:
            for text in importlib.import_module(f"eigenword.cli.formats.{arguments.format}").render(reports, tally):
                # If nothing could be checked, an empty report would read as a clean one.
                if tally.files or not tally.errors:
                    print(text, file=tally.stream, flush=True)
    if summary := _summary(tally, mode):
        print(summary, file=sys.stderr)
    return 2 if tally.errors else 1 if tally.findings else 0


def _settle(results: Iterable[tuple[Task, Result]], mode: Mode, tally: Tally) -> Iterator[Report]:
    """Names the failures, saves or prints the fixes, and yields the reports that have findings."""
    for task, result in results:
        if isinstance(result, EigenwordError):
            _fail(tally, result)
        elif result:
            report = _mend(task, result, mode, tally) if result.edits else result.report
            tally.files += 1
            tally.findings += len(report.findings)
            if report.findings:
                yield report
        if mode == "fix" and task.piped and not (isinstance(result, FileResult) and result.edits):
            sys.stdout.buffer.write(task.piped.data)


def _mend(task: Task, outcome: FileResult, mode: Mode, tally: Tally) -> Report:
    real = Path(os.path.realpath(task.path))
    try:
        if task.walked_from and not real.is_relative_to(os.path.realpath(task.walked_from)):
            complain(f"{task.name}: not fixed: it links to a file outside {task.walked_from}; name it to fix it")
            return outcome.report
        if mode == "diff":
            write_patch(real, outcome.data, outcome.edits)
        elif task.piped:
            sys.stdout.buffer.write(splice(outcome.data, outcome.edits))
        else:
            save(task.path, outcome.data, splice(outcome.data, outcome.edits))
    except EigenwordError as error:
        _fail(tally, error)
        return outcome.report
    tally.fixes += len(outcome.edits)
    return outcome.fixed or outcome.report


def _fail(tally: Tally, error: EigenwordError) -> None:
    """A bad pack or a bad setting is met by every file, and is named once."""
    if (message := str(error)) not in tally.errors:
        tally.errors[message] = None
        complain(message)


def _summary(tally: Tally, mode: Mode) -> str:
    if mode == "fix" and tally.fixes:
        return f"Fixed {counted(tally.fixes, 'finding')}" + (f"; {tally.findings:,} left." if tally.findings else ".")
    if mode == "diff" and tally.findings:
        return f"Would fix {tally.fixes:,} of {counted(tally.findings, 'finding')}."
    if tally.errors or tally.findings or not sys.stderr.isatty():
        return ""
    return f"No findings in {counted(tally.files, 'file')}." if tally.files else "No files to check."


def _is_piped() -> bool:
    try:
        mode = os.fstat(0).st_mode
    except OSError:
        return False
    return stat.S_ISFIFO(mode) or stat.S_ISREG(mode) or stat.S_ISSOCK(mode)
