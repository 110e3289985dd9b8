"""How many things this process can do at once."""

import os
import sys

_MOST_ON_WINDOWS = 61
"""Windows waits on 63 handles at most, and a pool of processes needs two for itself."""


def cores() -> int:
    if sys.platform == "win32":
        return min(os.cpu_count() or 1, _MOST_ON_WINDOWS)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
