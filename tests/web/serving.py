import re
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

WEB = [sys.executable, "-m", "eigenword", "web"]
DEADLINE_SECONDS = 120


@contextmanager
def serve(folder: Path, *options: str) -> Iterator[str]:
    """Runs the real command in `folder`, and yields the address that it prints."""
    process = subprocess.Popen([*WEB, *options], cwd=folder, stdout=subprocess.PIPE, text=True)
    with process, ThreadPoolExecutor() as reader:
        try:
            yield re.search(r"http://\S+", reader.submit(process.stdout.readline).result(DEADLINE_SECONDS))[0]
        finally:
            process.terminate()
