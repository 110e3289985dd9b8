"""Checking many documents: on all cores where that pays, with a progress bar where it takes a while."""

from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from itertools import accumulate, groupby
from typing import Literal

from eigenword.cli.progress import Progress
from eigenword.cli.tasks import Task
from eigenword.cores import cores
from eigenword.display.report import Report
from eigenword.errors import EigenwordError
from eigenword.workspace.config import Config
from eigenword.workspace.files import BinaryFileError, ByteEdit, decode, splice
from eigenword.workspace.fixing import safe_edits

Mode = Literal["check", "fix", "diff"]

# Work is reckoned in bytes of text.
_WORK_TO_OPEN_A_FILE = 1_000
_WORK_WORTH_A_WORKER = 40_000
_WORK_WORTH_SHARING = 200_000
_BUNDLE = 3_000
"""Twice as many bytes still hold fewer sentences than the engine keeps."""
_FILES_FOR_A_CORE = 4
"""With so many files of one size for each core, little time is lost while the last of them is finished."""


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
    # The model uses every core by itself, and is too large to load for each.
    check = _in_bundles if any(task.is_deep for task in tasks) else _on_all_cores
    with closing(Progress(list(map(_work, tasks)))) as progress, closing(check(tasks, mode, progress)) as results:
        for turn, result in enumerate(results):
            progress.advance(turn, 1)
            with progress.hidden():
                yield tasks[turn], result


def _in_bundles(tasks: Sequence[Task], mode: Mode, progress: Progress) -> Generator[Result, None, None]:
    """The model answers many questions far faster than a few, so small files are first read together."""
    starts = list(accumulate((task.size for task in tasks), initial=0))
    for _, run in groupby(range(len(tasks)), lambda turn: starts[turn] // _BUNDLE):
        turns = list(run)
        small = [tasks[turn] for turn in turns if tasks[turn].size < _BUNDLE]
        if len(unread := [task for task in small if task.is_deep and task.is_regular and not task.is_cached()]) > 1:
            _read_ahead(unread)
        yield from (_attempt(mode, tasks[turn], partial(progress.advance, turn)) for turn in turns)


def _read_ahead(tasks: Sequence[Task]) -> None:
    """The engine keeps its latest sentences. Whatever fails here will fail again in its turn, and be reported."""
    by_config: dict[Config, list[str]] = {}
    for task in tasks:
        with suppress(Exception):
            config, texts = task.passages()
            by_config.setdefault(config, []).extend(texts)
    for config, texts in by_config.items():
        with suppress(Exception):
            tasks[0].engine(config).read_fully(texts, config.threshold, config.kinds)


def _on_all_cores(tasks: Sequence[Task], mode: Mode, progress: Progress) -> Generator[Result, None, None]:
    """A long document has all cores to itself. Each run of others is dealt out by the file."""
    most = cores()
    is_cached = [most > 1 and task.is_cached() for task in tasks]
    work = [0 if is_known else _work(task) for task, is_known in zip(tasks, is_cached, strict=True)]
    least_long = max(_WORK_WORTH_SHARING, sum(work) // (_FILES_FOR_A_CORE * most))
    for is_long, run in groupby(range(len(tasks)), lambda turn: work[turn] >= least_long):
        turns = list(run)
        workers = min(most, len(turns), sum(work[turn] for turn in turns) // _WORK_WORTH_A_WORKER)
        if is_long or workers < 2:
            for turn in turns:
                task = replace(tasks[turn], workers=most if is_long else 1)
                yield _attempt(mode, task, partial(progress.advance, turn))
        else:
            yield from _in_workers([tasks[turn] for turn in turns], turns[0], mode, workers, progress)


def _in_workers(tasks: Sequence[Task], first: int, mode: Mode, workers: int, progress: Progress) -> Iterator[Result]:
    from eigenword.cli.pool import map_in_order

    # Loaded once for all the workers. If it fails, each task will say so.
    with suppress(EigenwordError):
        tasks[0].engine(tasks[0].config)
    return map_in_order(partial(_attempt, mode), tasks, workers, lambda at, share: progress.advance(first + at, share))


def _work(task: Task) -> int:
    return task.size + _WORK_TO_OPEN_A_FILE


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
