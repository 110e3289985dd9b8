"""From the paths on a command line to the documents to check, and from each of those to its findings."""

import argparse
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING

from eigenword import markup
from eigenword.cli.options import add_checker_options, configured
from eigenword.errors import EigenwordError
from eigenword.finding import Finding
from eigenword.workspace.config import Config, find_config
from eigenword.workspace.files import TextFile, read_document, read_stream
from eigenword.workspace.ignores import load_ignores
from eigenword.workspace.paths import failure
from eigenword.workspace.saving import signals_deferred
from eigenword.workspace.walk import walk

if TYPE_CHECKING:
    from eigenword import Checker

STDIN = "<stdin>"


@dataclass(frozen=True)
class Task:
    name: str
    path: Path
    """For standard input, a file that would lie in the current folder."""
    size: int
    syntax: str
    config: Config
    judge: str | None
    walked_from: Path | None = None
    piped: TextFile | None = None

    def read(self) -> TextFile:
        return self.piped or read_document(self.path)

    def checker(self) -> "Checker":
        try:
            return _checker(self.config.language, self.config.packs, self.judge, self.config.deep, self.config.model)
        except EigenwordError as error:
            raise find_config(self.path).owning(error) from error

    def findings(self, text: str, progress: Callable[[float], object] | None = None) -> list[Finding]:
        checker, config = self.checker(), self.config
        try:
            found = checker.check(
                text, syntax=self.syntax, threshold=config.threshold, kinds=config.kinds, progress=progress
            )
        except EigenwordError as error:
            raise EigenwordError(f"{self.name}: {error}") from error
        return load_ignores(self.path).filter(found, text)


def add_task_options(parser: argparse._ActionsContainer) -> None:
    add_checker_options(parser)
    parser.add_argument(
        "--syntax",
        metavar="NAME",
        type=_syntax,
        help="read every file as markdown, latex, text, python or another format (default: by the file's name)",
    )


def gather(names: Sequence[str], arguments: argparse.Namespace) -> Iterator[Task | EigenwordError]:
    """Each file once, however many names and links lead to it."""
    seen: set[object] = set()
    for name in dict.fromkeys(names):
        try:
            is_folder = name != "-" and os.path.isdir(name)  # noqa: PTH112 (Path's raises on some errors)
            paths = walk(Path(name), _is_wanted) if is_folder else [Path(name)]
            for path in paths:
                if isinstance(path, EigenwordError):
                    yield path
                elif is_folder:
                    yield from _unless_seen(str(path), arguments, seen, Path(name))
                elif name == "-":
                    yield _piped_task(arguments)
                elif not find_config(path).excludes(path):
                    yield from _unless_seen(name, arguments, seen, None)
        except EigenwordError as error:
            yield error


def file_task(name: str, arguments: argparse.Namespace, size: int = 0, walked_from: Path | None = None) -> Task:
    path = Path(name)
    syntax = arguments.syntax or markup.syntax_for(path.name) or "text"
    return Task(name, path, size, syntax, configured(find_config(path), arguments), arguments.judge, walked_from)


def _unless_seen(
    name: str, arguments: argparse.Namespace, seen: set[object], walked_from: Path | None
) -> Iterator[Task | EigenwordError]:
    try:
        status = os.stat(name)  # noqa: PTH116 (Path would take an empty name for the current folder)
    except OSError as error:
        yield failure(name or "''", error)
        return
    if (identity := (status.st_dev, status.st_ino or name)) not in seen:
        seen.add(identity)
        yield file_task(name, arguments, status.st_size, walked_from)


def _piped_task(arguments: argparse.Namespace) -> Task:
    if sys.stdin is None:
        raise EigenwordError(f"{STDIN}: standard input is closed")
    try:
        document = read_stream(sys.stdin.buffer, STDIN)
    except OSError as error:
        raise failure(STDIN, error) from error
    config = configured(find_config(Path("-")), arguments)
    syntax = arguments.syntax or "text"
    return Task(STDIN, Path("-"), len(document.data), syntax, config, arguments.judge, piped=document)


def _is_wanted(path: Path, is_folder: bool) -> bool:
    return (is_folder or markup.syntax_for(path.name) is not None) and not find_config(path).excludes(path, is_folder)


def _syntax(name: str) -> str:
    if name in markup.SYNTAXES:
        return name
    if syntax := markup.syntax_for("", name) or markup.syntax_for(f"file.{name}"):
        return syntax
    raise argparse.ArgumentTypeError(f"unknown syntax {name!r}; choose from {', '.join(markup.SYNTAXES)}")


@lru_cache(maxsize=4)
def _checker(language: str, packs: tuple[Path, ...], judge: str | None, deep: bool, model: Path | None) -> "Checker":
    # numpy turns a Ctrl-C during its import into a page about broken installations.
    with signals_deferred():
        from eigenword.checker import Checker

    return Checker(language=language, packs=packs, judge=judge, deep=deep, model=model)
