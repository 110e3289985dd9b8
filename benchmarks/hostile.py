"""Documents made to hurt, through the command and through the server, under a cap on address space."""

import re
import resource
import time
from collections.abc import Iterator

from benchmarks.bench import SLIP, Bench, Row
from eigenword.markup import MAX_CHARACTERS, MAX_NESTING
from lsp.stdio_client import StdioClient

_ADDRESS_SPACE = 3_000_000_000
_SECONDS = 10


def inputs(bench: Bench) -> Iterator[Row]:
    words = re.findall("[A-Za-z]+", bench.book)
    to_check = [
        ("A 3 MB word", "txt", "a" * 3_000_000),
        ("60,000 words with no full stop", "txt", " ".join(words[:60_000])),
        ("200,000 open brackets", "md", "[" * 200_000 + SLIP),
        ("50,000 nested quotes", "md", "> " * 50_000 + SLIP),
        ("30,000 nested LaTeX groups", "tex", "{" * 30_000 + SLIP + "}" * 30_000),
        ("100,000 nested `<div>`s", "html", "<div>" * 100_000 + SLIP + "</div>" * 100_000),
    ]
    to_refuse = [
        ("One character too many", "txt", "a" * (MAX_CHARACTERS + 1)),
        ("One level too deep", "md", "> " * (MAX_NESTING + 1) + SLIP),
    ]
    for cases, is_refused in ((to_check, False), (to_refuse, True)):
        for name, suffix, text in cases:
            yield _row(bench, name, f"hostile.{suffix}", text, is_refused)


def _row(bench: Bench, name: str, file_name: str, text: str, is_refused: bool) -> Row:
    path = bench.file(file_name, text)
    cost = bench.check(path, _cap_address_space)
    began = time.perf_counter()
    with StdioClient(preexec_fn=_cap_address_space) as client:
        client.start()
        client.open(path.as_uri(), text)
        client.publications(path.as_uri())
        served = time.perf_counter() - began
        complaints = (len(cost.errors.splitlines()), len(client.messages))
        is_clean = complaints == (is_refused,) * 2 and (cost.status == 2) == is_refused and not client.stderr
    result = f"{cost.wall:.1f} s, {cost.megabytes:.0f} MB; the server {served:.1f} s"
    is_met = is_clean and cost.status >= 0 and max(cost.wall, served) <= _SECONDS
    return Row(name, result, "a one-line refusal" if is_refused else f"checked in {_SECONDS} s", is_met)


def _cap_address_space() -> None:
    resource.setrlimit(resource.RLIMIT_AS, (_ADDRESS_SPACE, _ADDRESS_SPACE))
