"""Runs the language server over standard input and output."""

import argparse


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="accepted because editors pass it")
    parser.add_argument("--clientProcessId", metavar="PID", help="accepted because editors pass it")


def run(arguments: argparse.Namespace) -> int:
    from eigenword.lsp import serve

    return serve()
