"""Work spread over processes that Ctrl-C ends at once.

`ProcessPoolExecutor` cannot drop running work and `multiprocessing.Pool` hangs if a worker is killed.
"""

import multiprocessing
import signal
import sys
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import TypeVar, cast

from eigenword.errors import EigenwordError
from eigenword.workspace.saving import signals_deferred

Item = TypeVar("Item")
Result = TypeVar("Result")
Work = Callable[[Item, Callable[[float], object]], Result]
"""Takes an item, and a function to tell what share of it is done. It must not raise."""


def map_in_order(
    work: Work[Item, Result], items: Sequence[Item], workers: int, advance: Callable[[int, float], object]
) -> Generator[Result, None, None]:
    """`advance` hears each item's index and share. Closing the generator ends the workers."""
    # A forked worker shares the packs that are loaded already, but only on Linux is forking safe.
    context = multiprocessing.get_context("fork") if sys.platform == "linux" else multiprocessing.get_context("spawn")
    processes = []
    idle: list[Connection] = []
    busy: dict[Connection, int] = {}
    done: dict[int, Result] = {}
    waiting = list(enumerate(items))[::-1]
    try:
        with signals_deferred():
            for _ in range(workers):
                ours, theirs = context.Pipe()
                idle.append(ours)
                processes.append(context.Process(target=_serve, args=(work, theirs, idle), daemon=True))
                processes[-1].start()
                theirs.close()
        for turn in range(len(items)):
            while turn not in done:
                try:
                    while idle and waiting:
                        connection = idle.pop()
                        busy[connection], item = waiting.pop()
                        connection.send(item)
                    for connection in cast(list[Connection], wait(list(busy))):
                        is_result, news = connection.recv()
                        advance(busy[connection], 1 if is_result else news)
                        if is_result:
                            done[busy.pop(connection)] = news
                            idle.append(connection)
                except (EOFError, OSError) as error:
                    raise EigenwordError("a worker process was killed, perhaps for want of memory") from error
            yield done.pop(turn)
    finally:
        for process in processes:
            if process.pid:
                process.kill()
                process.join()


def _serve(work: Work[Item, Result], connection: Connection, parents_ends: Sequence[Connection]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    # With these closed, the parent's death reads as the end of the pipe.
    for inherited in parents_ends:
        inherited.close()
    with suppress(EOFError, OSError):
        while True:
            connection.send((True, work(connection.recv(), lambda share: connection.send((False, share)))))
