"""Checking many documents: on all cores where that pays, with a progress bar where it takes a while."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial
from typing import Literal

from eigenword.cli.progress import Progress
from eigenword.cli.tasks import Task
from eigenword.cores import cores
from eigenword.display.report import Report
from eigenword.errors import EigenwordError
from eigenword.workspace.files import BinaryFileError, ByteEdit, decode, splice
from eigenword.workspace.fixing import safe_edits

Mode = Literal["check", "fix", "diff"]

# Work is reckoned in bytes of text.
_WORK_TO_OPEN_A_FILE = 1_000
_WORK_WORTH_A_WORKER = 40_000
_WORK_WORTH_A_BAR, _DEEP_WORK_WORTH_A_BAR = 200_000, 10_000


@dataclass(frozen=True)
class FileResult:
    report: Report
    """The document as it is."""
    data: bytes = b""
    edits: Sequence[ByteEdit] = ()
    fixed: Report | None = None
    """The document as it will be once the edits are saved."""


Result = FileResult | EigenwordError | None
"""None for a binary file that a walk came upon, and for standard input that is excluded."""


def check_all(tasks: Sequence[Task], mode: Mode) -> Generator[tuple[Task, Result], None, None]:
    """In order. The bar is off the screen while the caller has a result to print."""
    sizes = [task.size + _WORK_TO_OPEN_A_FILE for task in tasks]
    # The model uses every core by itself, and is too large to load for each.
    is_deep = any(task.config.deep and not task.judge for task in tasks)
    workers = 1 if is_deep else min(cores(), len(tasks), sum(sizes) // _WORK_WORTH_A_WORKER)
    is_long = sum(sizes) >= (_DEEP_WORK_WORTH_A_BAR if is_deep else _WORK_WORTH_A_BAR)
    with closing(Progress(sizes, is_long)) as progress:
        results = (_attempt(mode, task, partial(progress.advance, turn)) for turn, task in enumerate(tasks))
        if workers > 1:
            from eigenword.cli.pool import map_in_order

            # Loaded once for all the workers. If it fails, each task will say so.
            with suppress(EigenwordError):
                tasks[0].checker(tasks[0].config)
            results = map_in_order(partial(_attempt, mode), tasks, workers, progress.advance)
        with closing(results):
            for turn, result in enumerate(results):
                progress.advance(turn, 1)
                with progress.hidden():
                    yield tasks[turn], result


def _attempt(mode: Mode, task: Task, advance: Callable[[float], object]) -> Result:
    try:
        return None if task.is_excluded else _check(mode, task, advance)
    except BinaryFileError as error:
        return None if task.walked_from else error
    except EigenwordError as error:
        return error
    except MemoryError:
        return EigenwordError(f"{task.name}: out of memory")
    except Exception as error:
        # One document must not cost the others their check, nor a crash pass for findings.
        return EigenwordError(f"{task.name}: eigenword failed on this file, which is a bug: {error!r}")


def _check(mode: Mode, task: Task, advance: Callable[[float], object]) -> FileResult:
    document = task.read()
    report = task.report(document.text, advance)
    safe = [] if mode == "check" else safe_edits(report.findings)
    if not (safe := [edit for edit in safe if document.can_hold(edit[2])]):
        return FileResult(report)
    edits = document.in_bytes(safe)
    fixed = task.report(decode(splice(document.data, edits), task.name).text) if mode == "fix" else None
    return FileResult(report, document.data, edits, fixed)
