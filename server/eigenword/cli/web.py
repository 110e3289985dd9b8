"""Serves a page, to this machine only, where you type or paste text and see each finding with its evidence."""

import argparse

from eigenword.cli.options import add_checker_options, configured
from eigenword.workspace.config import find_config

_LARGEST_PORT = 65535


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--port", type=_port, default=0, help="the port to listen on (default: any free one)")
    add_checker_options(parser)


def run(arguments: argparse.Namespace) -> int:
    from eigenword.web.server import WebServer
    from eigenword.web.service import PASTED, Service

    service = Service(configured(find_config(PASTED), arguments), arguments.judge)
    with WebServer(service, arguments.port) as server:
        print(f"Open {server.url} in a browser. Ctrl+C stops the server.", flush=True)
        server.serve_forever()
    return 0


def _port(text: str) -> int:
    if not (text.isdecimal() and int(text) <= _LARGEST_PORT):
        raise argparse.ArgumentTypeError(f"must be a whole number from 0 to {_LARGEST_PORT}, not {text!r}")
    return int(text)
