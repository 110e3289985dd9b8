"""Where the work of training runs: in this process, on all cores, or on a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from eigenword.cores import cores
from eigenword.errors import EigenwordError

_BYTES_WORTH_PROCESSES = 1 << 20
_SECONDS_TO_CONNECT = 10
_SECONDS_FOR_A_WORKER = 10
_Result = TypeVar("_Result")


class Workers(Executor):
    """An executor whose `map` draws its arguments only as workers come free, so that a corpus streams through it."""

    def __init__(self, executor: Executor, count: int) -> None:
        self._executor, self._ahead = executor, 2 * count

    def submit(self, fn: Callable[..., _Result], /, *args: Any, **kwargs: Any) -> Future[_Result]:
        return self._executor.submit(fn, *args, **kwargs)

    def map(self, fn: Callable[..., _Result], *iterables: Iterable[Any], **_: Any) -> Iterator[_Result]:
        running: deque[Future[_Result]] = deque()
        for arguments in zip(*iterables, strict=False):
            running.append(self.submit(fn, *arguments))
            if len(running) > self._ahead:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()


@contextmanager
def workers(corpus_bytes: int, scheduler: str | None = None) -> Iterator[Workers]:
    with ExitStack() as stack:
        executor, count = _cluster(scheduler, stack) if scheduler else _local(corpus_bytes)
        stack.callback(executor.shutdown, wait=False, **({} if scheduler else {"cancel_futures": True}))
        try:
            yield Workers(executor, count)
        except BrokenExecutor as error:
            raise EigenwordError("a training process was killed, perhaps for want of memory") from error


def _local(corpus_bytes: int) -> tuple[Executor, int]:
    if cores() == 1 or corpus_bytes < _BYTES_WORTH_PROCESSES:
        return ThreadPoolExecutor(1), 1
    return ProcessPoolExecutor(cores(), multiprocessing.get_context("spawn"), _follow_parent), cores()


def _follow_parent() -> None:
    """Leaves Ctrl-C to the parent, and ends with it however it dies."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


def _cluster(address: str, stack: ExitStack) -> tuple[Executor, int]:
    try:
        import distributed
    except ImportError as error:
        raise EigenwordError("--scheduler needs Dask: install eigenword[dask]") from error
    connect: Any = distributed.Client
    try:
        client = stack.enter_context(connect(address, timeout=_SECONDS_TO_CONNECT, set_as_default=False))
    except (OSError, ValueError) as error:
        raise EigenwordError(f"{address}: no Dask scheduler answers there") from error
    _require_ready(client, address)
    return client.get_executor(pure=False), max(1, sum(client.nthreads().values()))


def _require_ready(client: Any, address: str) -> None:
    """Dask itself would wait for ever for a worker that can do the work."""

    # Nested, so that it is sent whole and not as a name to import from here.
    def has_eigenword() -> bool:
        from importlib.util import find_spec

        return find_spec("eigenword") is not None

    try:
        if not client.run_on_scheduler(has_eigenword):
            raise EigenwordError(f"{address}: eigenword is not installed where this scheduler runs")
        client.wait_for_workers(1, timeout=_SECONDS_FOR_A_WORKER)
        answers = client.run(has_eigenword)
    except TimeoutError as error:
        raise EigenwordError(f"{address}: the cluster has no workers; start one with: dask worker {address}") from error
    if lacking := [worker for worker, has_it in answers.items() if not has_it]:
        some = f"{len(lacking)} of the {len(answers)} workers, such as {lacking[0]}"
        raise EigenwordError(f"{address}: eigenword is not installed on {some}")
