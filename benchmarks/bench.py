"""The text that is measured on, and what a run of a program costs."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from benchmarks.text import Text

BOOK_WORDS = 100_000
PAGE_WORDS = 500
CHECK = (sys.executable, "-m", "eigenword", "check", "--format", "line")
SLIP = "The parcel came form the north."


class Row(NamedTuple):
    measure: str
    result: str


class Cost(NamedTuple):
    cpu: float
    """Seconds, of the process and all its children."""
    wall: float
    megabytes: float
    status: int
    errors: str


class Bench:
    def __init__(self, text: Text, folder: Path) -> None:
        self.folder = folder
        self.paragraphs = [SLIP]
        self.words = len(SLIP.split())
        for paragraph in text.paragraphs:
            # U+FFFC stands for code, which a writer would have put in backticks.
            self.paragraphs.append(paragraph.replace("\ufffc", "`x`"))
            self.words += len(paragraph.split())
            if self.words >= BOOK_WORDS:
                break
        if self.words < BOOK_WORDS:
            raise ValueError(f"{text.name}: has {self.words:,} words, and {BOOK_WORDS:,} are needed")
        self.book = "\n\n".join(self.paragraphs) + "\n"
        self.page = self.parts(BOOK_WORDS // PAGE_WORDS)[0]
        self.check(self.file("page.md", self.page))  # fills the disk cache and compiles the bytecode

    def parts(self, count: int) -> list[str]:
        """The book in parts of about the same length."""
        parts, words = [""] * count, 0
        for paragraph in self.paragraphs:
            parts[words * count // self.words] += f"{paragraph}\n\n"
            words += len(paragraph.split())
        return parts

    def file(self, name: str, text: str) -> Path:
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text, encoding="utf-8")
        return path

    def check(self, path: Path, before: Callable[[], None] | None = None, flags: Sequence[str] = ()) -> Cost:
        return run([*CHECK, "--no-cache", *flags, str(path)], before)

    def cost_of_checking(self, path: Path, *flags: str) -> Cost:
        cost = self.check(path, flags=flags)
        if cost.status not in (0, 1) or cost.errors:
            raise SystemExit(f"benchmarks: checking {path.name} failed: {cost.errors}")
        return cost

    @cached_property
    def book_cost(self) -> Cost:
        return min(self.cost_of_checking(self.file("book.md", self.book)) for _ in range(2))


def run(command: Sequence[str], before: Callable[[], None] | None = None) -> Cost:
    began = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, preexec_fn=before) as process:
        assert process.stderr
        errors = process.stderr.read().decode(errors="replace")
        _, status, usage = os.wait4(process.pid, 0)
    wall, megabytes = time.perf_counter() - began, usage.ru_maxrss * 1024 / 1e6
    return Cost(usage.ru_utime + usage.ru_stime, wall, megabytes, os.waitstatus_to_exitcode(status), errors)
