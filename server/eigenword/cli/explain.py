"""Show what each judge makes of a word in a sentence, and each environment that matched, with its counts."""

import argparse
from pathlib import Path

from eigenword.cli.options import add_checker_options, configured
from eigenword.cli.terminal import printable
from eigenword.explanation import explain
from eigenword.workspace.config import find_config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("sentence", metavar="SENTENCE")
    parser.add_argument("word", metavar="WORD", nargs="?", help="a word of it (default: each one that is flagged)")
    add_checker_options(parser)


def run(arguments: argparse.Namespace) -> int:
    config = configured(find_config(Path("-")), arguments)
    lines = explain(
        arguments.sentence,
        arguments.word,
        language=config.language,
        packs=config.packs,
        judge=arguments.judge,
        threshold=config.threshold,
        kinds=config.kinds,
    )
    for line in lines:
        print(printable(line))
    return 0
