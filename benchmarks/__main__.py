import argparse
import os
import platform
import re
import sys
import tempfile
from functools import partial
from pathlib import Path

import benchmarks
from benchmarks import command, hostile, keystrokes, server, text
from benchmarks.bench import BOOK_WORDS, Bench
from eigenword import EigenwordError

GROUPS = {
    "speed": command.speed,
    "harper": command.against_harper,
    "latency": server.latency,
    "typing": keystrokes.flicker,
    "start": server.start_up,
    "memory": server.memory,
    "scaling": command.scaling,
    "cache": command.second_run,
    "long": command.long_file,
    "hostile": hostile.inputs,
    "deep": command.second_opinion,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=benchmarks.__doc__)
    parser.add_argument(
        "text",
        nargs="?",
        type=Path,
        help=f"{BOOK_WORDS:,} words or more, a paragraph to a line (default: NetworkX's docstrings)",
    )
    parser.add_argument("--rows", nargs="+", choices=GROUPS, default=list(GROUPS), help="default: all")
    parser.add_argument("--sentences", type=int, default=keystrokes.SENTENCES, help="how many the rows `typing` type")
    arguments = parser.parse_args()
    groups = {**GROUPS, "typing": partial(keystrokes.flicker, count=arguments.sentences)}
    with tempfile.TemporaryDirectory(prefix="eigenword-benchmark-") as folder:
        os.environ["XDG_CONFIG_HOME"] = folder
        os.environ["EIGENWORD_CACHE_DIR"] = str(Path(folder, "cache"))
        # An installed package has its bytecode, so a checkout may keep its own.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        try:
            prose = text.of_file(arguments.text) if arguments.text else text.of_package()
            bench = Bench(prose, Path(folder))
        except (OSError, ValueError, EigenwordError) as error:
            sys.exit(f"benchmarks: {error}")
        print(f"{_machine()}; text: {prose.name}.\n")
        print("| Measure | Result |\n| --- | --- |")
        for group in arguments.rows:
            for row in groups[group](bench):
                print(f"| {row.measure} | {row.result} |", flush=True)


def _machine() -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    processor = model[1] if model else platform.machine()
    return f"{len(os.sched_getaffinity(0))} cores of {processor}; Python {platform.python_version()}"


main()
