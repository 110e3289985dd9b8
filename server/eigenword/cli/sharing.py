"""One long document on several cores."""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from functools import partial

from eigenword.cli.pool import map_in_order
from eigenword.engine.engine import Engine, PassageResult
from eigenword.errors import EigenwordError
from eigenword.workspace.config import Config


def read_in_workers(
    engine: Callable[[], Engine], config: Config, workers: int, portions: Sequence[Sequence[str]]
) -> Generator[list[PassageResult], None, None]:
    """A `Reader`, once all but the `portions` are given. A worker that was not forked loads its own `engine`."""
    work = partial(_read, engine, config)
    with closing(map_in_order(work, portions, min(workers, len(portions)), lambda turn, share: None)) as results:
        for result in results:
            if isinstance(result, Exception):
                raise result
            yield result


def _read(
    engine: Callable[[], Engine], config: Config, texts: Sequence[str], _: Callable[[float], object]
) -> list[PassageResult] | Exception:
    try:
        return engine().read_fully(texts, config.threshold, config.kinds)
    except (EigenwordError, MemoryError) as error:
        return error
    except Exception as error:
        return RuntimeError(repr(error))
