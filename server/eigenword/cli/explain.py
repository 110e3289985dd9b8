"""Show what each judge makes of a word in a sentence, and each environment that matched, with its counts."""

import argparse
from pathlib import Path

from eigenword.cli.options import add_checker_options, configured
from eigenword.cli.terminal import printable
from eigenword.engine.engine import Engine
from eigenword.engine.explain import explain
from eigenword.workspace.config import find_config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sentence", metavar="SENTENCE")
    parser.add_argument("word", metavar="WORD", nargs="?", help="a word of it (default: each one that is flagged)")
    add_checker_options(parser)


def run(arguments: argparse.Namespace) -> int:
    config = configured(find_config(Path("-")), arguments)
    engine = Engine(config.language, config.packs, arguments.judge, config.deep, config.model)
    for line in explain(engine, arguments.sentence, arguments.word, config.threshold, config.kinds):
        print(printable(line))
    return 0
