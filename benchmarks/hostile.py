"""Documents made to hurt, through the command and through the server, under a cap on address space."""

import re
import resource
import time
from collections.abc import Iterator

from benchmarks.bench import SLIP, Bench, Row
from eigenword.markup import MAX_CHARACTERS, MAX_NESTING
from lsp.stdio_client import StdioClient

_ADDRESS_SPACE = 3_000_000_000


def inputs(bench: Bench) -> Iterator[Row]:
    words = re.findall("[A-Za-z]+", bench.book)
    yield _row(bench, "A 3 MB word", "txt", "a" * 3_000_000)
    yield _row(bench, "60,000 words with no full stop", "txt", " ".join(words[:60_000]))
    yield _row(bench, "200,000 open brackets", "md", "[" * 200_000 + SLIP)
    yield _row(bench, "50,000 nested quotes", "md", "> " * 50_000 + SLIP)
    yield _row(bench, "30,000 nested LaTeX groups", "tex", "{" * 30_000 + SLIP + "}" * 30_000)
    yield _row(bench, "100,000 nested `<div>`s", "html", "<div>" * 100_000 + SLIP + "</div>" * 100_000)
    yield _row(bench, "One quote too deep", "md", ">" * (MAX_NESTING + 1) + SLIP, is_refused=True)
    yield _row(bench, "One character too many", "txt", "a" * (MAX_CHARACTERS + 1), is_refused=True)


def _row(bench: Bench, name: str, suffix: str, text: str, is_refused: bool = False) -> Row:
    path = bench.file(f"hostile.{suffix}", text)
    cost = bench.check(path, _cap_address_space)
    result = f"{cost.wall:.1f} s, {cost.megabytes:.0f} MB"
    began = time.perf_counter()
    with StdioClient(preexec_fn=_cap_address_space) as client:
        try:
            client.start()
            client.open(path.as_uri(), text)
            client.publications(path.as_uri())
        except (TimeoutError, EOFError, BrokenPipeError):
            return Row(name, f"{result}; the server gave no answer")
        served = time.perf_counter() - began
        complaints = (len(cost.errors.splitlines()), len(client.messages), client.stderr)
    is_clean = complaints == (is_refused, is_refused, "") and cost.status in ((2,) if is_refused else (0, 1))
    outcome = ("refused in one line" if is_refused else "checked") if is_clean else "**failed**"
    return Row(name, f"{outcome}: {result}; the server {served:.1f} s")


def _cap_address_space() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (_ADDRESS_SPACE, _ADDRESS_SPACE))
