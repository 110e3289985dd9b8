"""`*.md` on a command line, which Windows's shells leave to the program."""

import glob
import os
from collections.abc import Iterable, Iterator


def expand(names: Iterable[str]) -> Iterator[str]:
    """A name that exists is never a pattern. One that matches nothing stays, to be reported."""
    for name in names:
        is_pattern = any(mark in name for mark in "*?[") and not os.path.lexists(name)
        yield from (sorted(glob.glob(name, recursive=True)) if is_pattern else []) or [name]  # noqa: PTH207
