"""Fetches the model that gives the second opinion from Hugging Face, and prints its folder."""

import argparse
import logging
from contextlib import suppress
from pathlib import Path

from eigenword.cli.options import add_language_option
from eigenword.cli.terminal import printable
from eigenword.engine.engine import load_packs
from eigenword.errors import EigenwordError
from eigenword.judges.deep.judge import calibration_of, edits_of
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.masked.hub import download
from eigenword.masked.loading import load_model
from eigenword.runtime import session
from eigenword.workspace.config import find_config


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", metavar="NAME", nargs="?", help="a model's name (default: the language's own)")
    add_language_option(parser)
    parser.add_argument("--to", metavar="DIR", type=Path, help="a folder for it (default: Hugging Face's cache)")


def run(arguments: argparse.Namespace) -> int:
    # The client warns of each retry, and of the want of a token, which no public model needs.
    logging.disable(logging.WARNING)
    loaded = None if arguments.name else _pack_of(arguments.language)
    folder = download(str(calibration_of(loaded).settings["model"]) if loaded else arguments.name, arguments.to)
    if session.is_usable():
        # Loading converts it, which the first check need then not wait for. That check will name any fault.
        with suppress(EigenwordError):
            load_model("", folder, "", edits_of(loaded or _pack_of(arguments.language)))
    print(printable(str(folder)))
    return 0


def _pack_of(language: str | None) -> LoadedPack:
    config = find_config(Path("-"))
    packs = config.packs if language in (None, config.language) else ()
    return load_packs(language or config.language, packs, None)[0]
