"""The progress bar of a long check."""

import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

_LAYOUT = "Checking {percentage:3.0f}% |{bar}| {elapsed}, {remaining} left"


class Progress:
    """Follows some pieces of work, each of a known size. Shows nothing unless standard error is a terminal."""

    def __init__(self, sizes: Sequence[int], is_long: bool) -> None:
        self._sizes = sizes
        self._done = [0] * len(sizes)
        self._bar = None
        if is_long and sys.stderr.isatty():
            from tqdm import tqdm

            # Its monitor is a thread, and workers are about to be forked.
            tqdm.monitor_interval = 0
            self._bar = tqdm(total=sum(sizes), bar_format=_LAYOUT, leave=False, miniters=1, smoothing=0)

    def advance(self, piece: int, share: float) -> None:
        earlier, self._done[piece] = self._done[piece], int(share * self._sizes[piece])
        if self._bar is not None:
            self._bar.update(self._done[piece] - earlier)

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
