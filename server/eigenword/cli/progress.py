"""The progress bar of a long check."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, NoReturn

if TYPE_CHECKING:
    from tqdm import tqdm

_LAYOUT = "Checking {percentage:3.0f}% |{bar}| {remaining} left"
_QUIET_SECONDS = 2


class Progress:
    """Follows some pieces of work, each of a known size. Only a terminal is shown it, and only after a while."""

    def __init__(self, sizes: Sequence[int]) -> None:
        self._sizes = sizes
        self._done = [0] * len(sizes)
        self._shown_from = time.monotonic() + _QUIET_SECONDS if sys.stderr.isatty() else None
        self._bar: tqdm[NoReturn] | None = None

    def advance(self, piece: int, share: float) -> None:
        earlier, self._done[piece] = self._done[piece], int(share * self._sizes[piece])
        if self._bar is not None:
            self._bar.update(self._done[piece] - earlier)
        elif self._shown_from is not None and time.monotonic() >= self._shown_from:
            self._open()

    def _open(self) -> None:
        if (done := sum(self._done)) < (total := sum(self._sizes)):
            from tqdm import tqdm

            tqdm.monitor_interval = 0  # its monitor is a thread, and workers may yet be forked
            self._bar = tqdm(total=total, initial=done, bar_format=_LAYOUT, leave=False, miniters=1, smoothing=0)

    @contextmanager
    def hidden(self) -> Iterator[None]:
        if self._bar is not None:
            self._bar.clear()
        yield
        if self._bar is not None:
            self._bar.refresh()

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
