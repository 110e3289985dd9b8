"""How soon the language server answers, and how much memory it holds."""

import random
import re
import statistics
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path

from benchmarks.bench import Bench, Row
from lsp.stdio_client import Json, StdioClient, span

_KEYSTROKES = 400
_KEYSTROKES_IN_FIRST_PASS = 60
_SECONDS_BETWEEN_KEYSTROKES = 0.02
_SECONDS_TO_LOAD_THE_MODEL = 5
_EDITS, _EDITS_IN_A_BURST = 10_000, 5
_FILES = 200


def latency(bench: Bench) -> Iterator[Row]:
    with _editing(bench, bench.page) as (client, uri):
        client.publications(uri)
        yield _latency_row("in a page", [_seconds_for(client, uri, key) for key in _typing(bench, bench.page)])
    with _editing(bench, bench.book) as (client, uri):
        client.diagnostics(uri)
        keys, early = _typing(bench, bench.book, _KEYSTROKES_IN_FIRST_PASS + _KEYSTROKES), []
        for key in islice(keys, _KEYSTROKES_IN_FIRST_PASS):
            time.sleep(_SECONDS_BETWEEN_KEYSTROKES)
            early.append(_seconds_for(client, uri, key))
        client.publications(uri)
        yield _latency_row("in the book", [_seconds_for(client, uri, key) for key in list(keys)])
        yield _latency_row("during the book's first pass", early)


def latency_beside_second_opinion(bench: Bench) -> Row:
    with _editing(bench, bench.book, deep=True) as (client, uri):
        client.publications(uri)
        time.sleep(_SECONDS_TO_LOAD_THE_MODEL)
        seconds = []
        for key in list(_typing(bench, bench.book)):
            time.sleep(_SECONDS_BETWEEN_KEYSTROKES)
            seconds.append(_seconds_for(client, uri, key))
    return _latency_row("while the second opinion reads the book", seconds)


def start_up(bench: Bench) -> Iterator[Row]:
    for name, text in (("a page", bench.page), ("the book", bench.book)):
        times = []
        for _ in range(5):
            began = time.perf_counter()
            with _editing(bench, text) as (client, uri):
                if not client.diagnostics(uri):
                    raise SystemExit("benchmarks: the first diagnostics lack the slip that opens the text")
                times.append(time.perf_counter() - began)
        seconds = statistics.median(times)
        yield Row(f"Starting the server to first diagnostics, {name}", f"{seconds:.2f} s")


def memory(bench: Bench) -> Iterator[Row]:
    with _editing(bench, bench.book) as (client, uri):
        client.publications(uri)
        sizes = []
        keys = _typing(bench, bench.book, _EDITS)
        while burst := list(islice(keys, _EDITS_IN_A_BURST)):
            with client.at_once():
                for key in burst:
                    client.change(uri, key)
            client.diagnostics(uri)
            sizes.append(_megabytes(client, "VmRSS"))
        edits = _growth_row(f"{_EDITS:,} edits to the book", sizes)

        sizes = []
        for number, part in enumerate(bench.parts(_FILES)):
            client.open(other := f"{uri}.{number}.md", part)
            client.publications(other)
            client.close(other)
            sizes.append(_megabytes(client, "VmRSS"))
        peak = _megabytes(client, "VmHWM")
    yield Row("The server's peak memory with the book open", f"{peak:.0f} MB")
    yield edits
    yield _growth_row(f"{_FILES} files opened and closed", sizes)


@contextmanager
def _editing(bench: Bench, text: str, deep: bool = False) -> Iterator[tuple[StdioClient, str]]:
    with StdioClient() as client:
        client.start(initializationOptions={"deep": deep})
        client.open(uri := (bench.folder / "book.md").as_uri(), text, "markdown")
        yield client, uri
        if client.messages:
            raise SystemExit(f"benchmarks: the server said: {client.messages}")


def _typing(bench: Bench, text: str, count: int = _KEYSTROKES) -> Iterator[Json]:
    """Types a few words, a letter at a time, into the middle of a paragraph, removes them, and goes elsewhere."""
    chance, lines = random.Random(0), text.split("\n")
    numbers = [number for number, line in enumerate(lines) if " " in line]
    words = re.findall("[a-z]+", bench.page)

    def edits(number: int) -> Iterator[Json]:
        at = chance.choice([space.end() for space in re.finditer(" ", lines[number])])
        column, typed = span(lines[number], at, at)["end"]["character"], " ".join(chance.sample(words, 4)) + " "
        for start, end, key in [*((at, at, key) for at, key in enumerate(typed)), (0, len(typed), "")]:
            first, last = ({"line": number, "character": column + offset} for offset in (start, end))
            yield {"range": {"start": first, "end": last}, "text": key}

    chance.shuffle(numbers)
    return islice((edit for number in cycle(numbers) for edit in edits(number)), count)


def _seconds_for(client: StdioClient, uri: str, change: Json) -> float:
    began = time.perf_counter()
    client.change(uri, change)
    client.diagnostics(uri)
    return time.perf_counter() - began


def _latency_row(where: str, seconds: list[float]) -> Row:
    slow, usual = 1000 * statistics.quantiles(seconds, n=20)[-1], 1000 * statistics.median(seconds)
    result = f"{slow:.1f} ms (median {usual:.1f})"
    return Row(f"An edit to its diagnostics, 95th percentile, {where}", result)


def _growth_row(over: str, sizes: list[float]) -> Row:
    tenth = len(sizes) // 10
    first, last = statistics.median(sizes[:tenth]), statistics.median(sizes[-tenth:])
    result = f"{first:.1f} MB to {last:.1f} MB"
    return Row(f"Memory over {over}", result)


def _megabytes(client: StdioClient, field: str) -> float:
    status = Path(f"/proc/{client.process.pid}/status").read_text()
    return int(status.partition(f"{field}:")[2].split()[0]) * 1024 / 1e6
