"""Changing a user's file so that it is whole at every moment, and is otherwise the file that it was."""

import os
import signal
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from io import FileIO
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.workspace.paths import failure

_ENDINGS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
# Elsewhere Python cannot copy a file's access list or Finder tags, and they would go with the file that is replaced.
_CAN_COPY_ATTRIBUTES = sys.platform == "linux"


class FileChangedError(EigenwordError):
    """Someone else has written the file since it was read."""


def save(path: Path, old: bytes, new: bytes) -> None:
    """Puts `new` in place of `old`, keeping links, owner, permissions and attributes. For the main thread only."""
    label = f"{path}: not fixed"
    real = Path(os.path.realpath(path))
    try:
        if not stat.S_ISREG((status := path.stat()).st_mode):
            raise EigenwordError(f"{label}: not a regular file")
        if not os.access(real, os.W_OK):
            raise EigenwordError(f"{label}: the file is read-only")
        with signals_deferred(), _draft(real, new) as draft:
            if real.read_bytes() != old:
                raise FileChangedError(f"{label}: the file changed while it was being checked")
            if status.st_nlink > 1 or not (_CAN_COPY_ATTRIBUTES and _take_place(draft, real, status)):
                _overwrite(real, old, new, draft)
    except OSError as error:
        raise failure(label, error) from error


@contextmanager
def signals_deferred() -> Iterator[None]:
    """Ctrl-C and its kin take effect after the block."""
    received: list[int] = []
    handlers = {number: signal.signal(number, lambda caught, _: received.append(caught)) for number in _ENDINGS}
    try:
        yield
    finally:
        for number, handler in handlers.items():
            signal.signal(number, handler)
        for number in received[:1]:
            signal.raise_signal(number)


@contextmanager
def _draft(file: Path, data: bytes) -> Iterator[Path]:
    import tempfile

    descriptor, name = tempfile.mkstemp(prefix=".eigenword-", dir=file.parent)
    try:
        with FileIO(descriptor, "w") as opened:
            write_all(opened, data)
        yield Path(name)
    finally:
        Path(name).unlink(missing_ok=True)


def _take_place(draft: Path, file: Path, status: os.stat_result) -> bool:
    """False if the draft cannot be given the file's owner, or the file is a mount point."""
    import shutil

    try:
        if sys.platform != "win32":
            os.chown(draft, status.st_uid, status.st_gid)
        shutil.copystat(file, draft)
        os.utime(draft)
        draft.replace(file)
    except OSError:
        return False
    return True


def _overwrite(file: Path, old: bytes, new: bytes, draft: Path) -> None:
    """A rename would part the file from its links or attributes. The draft beside it outlasts a power cut."""
    with FileIO(file, "r+") as opened:
        try:
            write_all(opened, new)
            opened.truncate()
        except OSError:
            try:
                opened.seek(0)
                write_all(opened, old)
                opened.truncate()
            except OSError as error:
                rescued = draft.rename(file.with_name(file.name + draft.name))
                raise failure(f"{file}: half written, and its text is in {rescued}", error) from error
            raise


def write_all(opened: FileIO, data: bytes) -> None:
    while data:
        data = data[opened.write(data) :]
    os.fsync(opened.fileno())
