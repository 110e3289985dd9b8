import argparse
import os
import platform
import re
import sys
import tempfile
from pathlib import Path

import benchmarks
from benchmarks import command, hostile, server
from benchmarks.bench import BOOK_WORDS, Bench

GROUPS = {
    "speed": command.speed,
    "harper": command.against_harper,
    "latency": server.latency,
    "start": server.start_up,
    "memory": server.memory,
    "scaling": command.scaling,
    "hostile": hostile.inputs,
    "deep": command.second_opinion,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=benchmarks.__doc__)
    parser.add_argument("text", type=Path, help=f"{BOOK_WORDS:,} words or more, a paragraph to a line; may be .xz")
    parser.add_argument("--rows", nargs="+", choices=GROUPS, default=list(GROUPS), help="default: all")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="eigenword-benchmark-") as folder:
        os.environ["XDG_CONFIG_HOME"] = folder
        # An installed package has its bytecode, so a checkout may keep its own.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        try:
            bench = Bench(arguments.text, Path(folder))
        except (OSError, ValueError) as error:
            sys.exit(f"benchmarks: {error}")
        print(f"{_machine()}; text: `{arguments.text.name}`.\n")
        print("| Measure | Result | Target | Met |\n| --- | --- | --- | --- |")
        for group in arguments.rows:
            for row in GROUPS[group](bench):
                verdict = {True: "yes", False: "**no**", None: ""}[row.is_met]
                print(f"| {row.measure} | {row.result} | {row.target} | {verdict} |", flush=True)


def _machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = model[1] if model else platform.machine()
    return f"{len(os.sched_getaffinity(0))} cores of {processor}; Python {platform.python_version()}"


main()
