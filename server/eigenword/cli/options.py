"""The flags that choose how text is checked, which outrank the settings in a project's file."""

import argparse
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.finding import DEFAULT_THRESHOLD, KINDS, SEVERITIES
from eigenword.judges import JUDGES
from eigenword.workspace.config import Config, validate


def add_checker_options(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--threshold",
        metavar="P",
        type=_setting("threshold", _number),
        help=f"the least likelihood that is reported, from 0 to 1 (default: {DEFAULT_THRESHOLD})",
    )
    add_language_option(parser)
    parser.add_argument(
        "--kinds",
        metavar="KIND,...",
        type=_setting("kinds", lambda text: text.replace(",", " ").split() or [text]),
        help=f"report only these, of {', '.join(KINDS)} (default: the language's own choice)",
    )
    parser.add_argument(
        "--spelling",
        action=argparse.BooleanOptionalAction,
        help="report every unknown word, or no misspelling (default: the likely misspellings)",
    )
    parser.add_argument(
        "--max-severity",
        metavar="SEVERITY",
        type=_setting("max-severity", str),
        help=f"show no finding as worse than this, of {', '.join(SEVERITIES)} (default: {Config.max_severity})",
    )
    parser.add_argument(
        "--judge", metavar="NAME", choices=list(JUDGES), help=f"run one judge alone: {', '.join(JUDGES)}"
    )
    parser.add_argument(
        "--pack", metavar="DIR", type=Path, action="append", default=[], help="add a pack; may be given again"
    )
    parser.add_argument(
        "--deep", action=argparse.BooleanOptionalAction, help="ask a pretrained model for a second opinion"
    )
    parser.add_argument(
        "--model",
        metavar="DIR",
        type=_setting("model", str),
        help="the folder of the model for --deep (default: the one that `eigenword download` fetched)",
    )


def add_language_option(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--language",
        metavar="CODE",
        type=_setting("language", str),
        help=f"en, en-GB, en-US or da (default: the one that a document names, or else {Config.language})",
    )


def configured(config: Config, arguments: argparse.Namespace) -> Config:
    """A project's settings, under those flags."""
    if arguments.deep and arguments.judge:
        raise EigenwordError("--judge runs one judge alone, so it cannot go with --deep")
    flags = {key: getattr(arguments, key) for key in ("threshold", "language", "kinds", "spelling", "deep", "model")}
    flags["max-severity"] = arguments.max_severity
    given = {key: value for key, value in flags.items() if value is not None}
    return replace(config.with_values(given), packs=(*config.packs, *arguments.pack))


def _setting(key: str, parse: Callable[[str], object]) -> Callable[[str], object]:
    def convert(text: str) -> object:
        try:
            return validate(key, parse(text))
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from error

    return convert


def _number(text: str) -> float | str:
    try:
        return float(text)
    except ValueError:
        return text
