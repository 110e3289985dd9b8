"""`$/progress` for each piece of long work, if the client will have it."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from itertools import count

from lsprotocol import types

from eigenword.lsp.rpc.protocol import RpcProtocol


@dataclass
class _Bar:
    token: int | str
    cancel: Callable[[], object] | None
    is_begun: bool = False
    last: tuple[int, str | None] = (0, None)


class ProgressReporter:
    def __init__(self, protocol: RpcProtocol, inert: Callable[[str], str]) -> None:
        self._protocol, self._inert = protocol, inert
        self._numbers = count()
        self._bars: dict[Hashable, _Bar] = {}

    def begin(
        self, work: Hashable, title: str, token: int | str | None = None, cancel: Callable[[], object] | None = None
    ) -> None:
        """On the client's own token, or on a new one once the client has agreed to that."""
        self._bars[work] = bar = _Bar(f"eigenword-{next(self._numbers)}" if token is None else token, cancel)

        def begin(_: object) -> None:
            if self._bars.get(work) is bar:
                bar.is_begun = True
                is_cancellable = True if cancel else None
                self._send(
                    bar, types.WorkDoneProgressBegin(self._inert(title), cancellable=is_cancellable, percentage=0)
                )

        if token is not None:
            begin(None)
        elif self._protocol.capabilities.progress:
            create = types.WorkDoneProgressCreateParams(bar.token)
            self._protocol.ask(types.WINDOW_WORK_DONE_PROGRESS_CREATE, create, begin)

    def report(self, work: Hashable, title: str, share: float, message: str | None = None) -> None:
        """Begins too, if need be."""
        if not (bar := self._bars.get(work)):
            self.begin(work, title)
        elif bar.is_begun and bar.last != (now := (int(100 * share), message)):
            bar.last = now
            self._send(bar, types.WorkDoneProgressReport(message=message, percentage=now[0]))

    def end(self, work: Hashable) -> None:
        if (bar := self._bars.pop(work, None)) and bar.is_begun:
            self._send(bar, types.WorkDoneProgressEnd())

    def cancel(self, params: types.WorkDoneProgressCancelParams) -> None:
        for bar in list(self._bars.values()):
            if bar.token == params.token and bar.cancel:
                bar.cancel()

    def _send(self, bar: _Bar, value: object) -> None:
        self._protocol.notify(types.PROGRESS, types.ProgressParams(bar.token, value))
