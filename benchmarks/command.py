"""How fast `eigenword check` is, and how that scales."""

import os
import sys
from collections.abc import Iterator
from importlib.util import find_spec

from benchmarks.bench import CHECK, Bench, Cost, Row, run
from benchmarks.server import latency_beside_second_opinion

# A paragraph at a time, since Harper is slower on one long text.
_HARPER = """
import sys, harper
linter = harper.Linter()
for paragraph in open(sys.argv[1], encoding="utf-8").read().split("\\n\\n"):
    linter.lint(paragraph, language="markdown")
"""
_FILES = 50
_SMALL_FILES = 150
_CACHED_FILES = 200
_BOOKS_IN_THE_LONG_FILE = 10


def speed(bench: Bench) -> Iterator[Row]:
    yield Row("`eigenword check` on the book", _throughput(bench, bench.book_cost))


def against_harper(bench: Bench) -> Iterator[Row]:
    measure = "Harper on the book"
    if not find_spec("harper"):
        yield Row(measure, "not measured: `pip install harper-py==0.2.0`")
        return
    cost = run([sys.executable, "-c", _HARPER, str(bench.file("book.md", bench.book))])
    if cost.status:
        raise SystemExit(f"benchmarks: Harper failed: {cost.errors}")
    yield Row(measure, _throughput(bench, cost))
    ratio = cost.cpu / bench.book_cost.cpu
    yield Row("Speed against Harper's", f"{ratio:.1f} times")


def second_opinion(bench: Bench) -> Iterator[Row]:
    if (page := bench.check(bench.file("page.md", bench.page), flags=["--deep"])).errors:
        yield Row("`--deep`", f"not measured: {page.errors.strip()}")
        return
    yield Row("`eigenword check --deep` on a page", f"{page.wall:.1f} s")
    cost = bench.cost_of_checking(bench.file("book.md", bench.book), "--deep")
    rate = bench.words / cost.wall
    result = f"{cost.wall:.0f} s, {round(rate, -2):,.0f} words a second, {cost.megabytes:.0f} MB"
    yield Row("`eigenword check --deep` on the book", result)
    sentences = [part.partition(". ")[0] for part in bench.paragraphs if " from " in part.partition(". ")[0]]
    for number, sentence in enumerate(spoilt := sentences[:_SMALL_FILES]):
        bench.file(f"notes/{number}.md", sentence.replace(" from ", " form ", 1) + "\n")
    rate = len(" ".join(spoilt).split()) / bench.cost_of_checking(bench.folder / "notes", "--deep").wall
    yield Row(f"`--deep` on {len(spoilt)} one-sentence files, each with a slip", f"{rate:,.0f} words a second")
    yield latency_beside_second_opinion(bench)


def scaling(bench: Bench) -> Iterator[Row]:
    start = min(bench.cost_of_checking(bench.file("line.md", bench.paragraphs[0])).cpu for _ in range(3))
    tenths = [bench.cost_of_checking(bench.file("tenth.md", part)).cpu for part in bench.parts(10)[::3]]
    tenth, whole = sum(tenths) / len(tenths), bench.book_cost.cpu
    ratio = (whole - start) / (tenth - start)
    result = f"{whole / tenth:.1f} times the time; {ratio:.1f} without start-up"
    yield Row("Ten times the text", result)

    for number, part in enumerate(bench.parts(_FILES)):
        bench.file(f"chapters/{number}.md", part)
    cost, cores = bench.cost_of_checking(bench.folder / "chapters"), len(os.sched_getaffinity(0))
    busy = (cost.cpu - start) / (cost.wall - start)
    result = f"{cost.wall:.1f} s; {busy:.1f} of {cores} cores busy after start-up"
    yield Row(f"The book as {_FILES} files", result)


def second_run(bench: Bench) -> Iterator[Row]:
    """The book twice over. A heading sets each file apart from its twin."""
    for number, part in enumerate(2 * bench.parts(_CACHED_FILES // 2)):
        bench.file(f"project/{number}.md", f"# Part {number}\n\n{part}")
    first, second = (run([*CHECK, str(bench.folder / "project")]) for _ in range(2))
    if first.errors or second.errors:
        raise SystemExit(f"benchmarks: checking the project failed: {first.errors or second.errors}")
    result = f"{second.wall:.2f} s, {second.wall / first.wall:.3f} of the first run's {first.wall:.1f} s"
    yield Row(f"A second run over {_CACHED_FILES} unchanged files of 1,000 words", result)


def long_file(bench: Bench) -> Iterator[Row]:
    file, cores = bench.file("long.md", "\n".join([bench.book] * _BOOKS_IN_THE_LONG_FILE)), os.sched_getaffinity(0)
    shared, alone = bench.cost_of_checking(file), bench.check(file, lambda: os.sched_setaffinity(0, {min(cores)}))
    result = f"{shared.wall:.0f} s on {len(cores)} cores, {shared.wall / alone.wall:.2f} of one core's time"
    yield Row("One file of a million words", result)


def _throughput(bench: Bench, cost: Cost) -> str:
    return f"{cost.cpu:.1f} s of CPU, {round(bench.words / cost.cpu, -2):,.0f} words a second, {cost.megabytes:.0f} MB"
