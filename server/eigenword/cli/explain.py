"""Say in plain words why a word in a sentence is flagged or is not, and show what each judge makes of it."""

import argparse
import sys
from pathlib import Path

from eigenword.cli.options import add_checker_options, configured
from eigenword.cli.terminal import printable
from eigenword.engine.engine import Engine
from eigenword.engine.explain import explain
from eigenword.workspace.config import find_config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sentence", metavar="SENTENCE")
    parser.add_argument("word", metavar="WORD", nargs="?", help="a word of it (default: each one that is flagged)")
    parser.add_argument(
        "--tables",
        action=argparse.BooleanOptionalAction,
        help="add each judge's odds and counts (default: with --judge, or where the output is not a terminal)",
    )
    add_checker_options(parser)


def run(arguments: argparse.Namespace) -> int:
    config = configured(find_config(Path("-")), arguments)
    engine = Engine(config.language, config.packs, arguments.judge, config.deep, config.model)
    # A program that reads the output gets the tables, as it always has.
    tables = bool(arguments.judge or not sys.stdout.isatty()) if arguments.tables is None else arguments.tables
    for line in explain(engine, arguments.sentence, arguments.word, config.threshold, config.kinds, tables):
        print(printable(line))
    if arguments.tables is None and not tables:
        print("\nAdd --tables to see what each judge makes of it.")
    return 0
