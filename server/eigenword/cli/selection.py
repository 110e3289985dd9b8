"""From the paths on a command line to the documents to check."""

import argparse
import os
import stat
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from eigenword import markup
from eigenword.cli.options import add_checker_options, configured
from eigenword.cli.tasks import STDIN, Task
from eigenword.cli.terminal import complain
from eigenword.cli.wildcards import expand
from eigenword.errors import EigenwordError
from eigenword.workspace.config import Config, find_config, read_config, syntax_named, validate
from eigenword.workspace.documents import documents_in, syntax_of
from eigenword.workspace.files import read_stream
from eigenword.workspace.paths import failure

_MOST_SUFFIXES_NAMED = 8


def add_selection_options(parser: argparse._ActionsContainer) -> None:
    add_checker_options(parser)
    parser.add_argument(
        "--syntax",
        metavar="NAME",
        type=_syntax,
        help="read every file as markdown, latex, text, python or another format (default: by the file's name)",
    )
    parser.add_argument("--config", metavar="FILE", type=Path, help="take the settings from here, for every file")
    parser.add_argument(
        "--exclude",
        metavar="PATTERN",
        type=_pattern,
        action="append",
        default=[],
        help="pass over what matches this, as in .gitignore; may be given again",
    )
    parser.add_argument("--no-cache", action="store_true", help="neither use nor keep the findings of earlier runs")


class Selection:
    """Makes tasks under the flags of `add_selection_options`."""

    def __init__(self, arguments: argparse.Namespace, revision: str | None = None, piped_as: str | None = None) -> None:
        """With a `revision`, only what has changed since is checked. `piped_as` names standard input."""
        self._arguments, self._piped_as = arguments, piped_as
        self._config = arguments.config and read_config(arguments.config)
        self._seen: set[object] = set()
        self._revision = None
        if revision is not None:
            from eigenword.workspace.changes import Revision

            self._revision = Revision(revision)

    def tasks(self, names: Sequence[str]) -> Iterator[Task | EigenwordError]:
        """Each file once, however many names and links lead to it."""
        for name in dict.fromkeys(expand(names)):
            try:
                if name == "-":
                    yield from self._piped()
                elif os.path.isdir(name):  # noqa: PTH112 (Path's raises on some errors)
                    yield from self._walk(Path(name))
                elif not self._excludes(Path(name)):
                    yield from self._file(name, None)
            except EigenwordError as error:
                yield error

    def task(self, name: str, path: Path | None = None) -> Task:
        arguments, path = self._arguments, path or Path(name)
        config = configured(self._config_for(path), arguments)
        syntax = arguments.syntax or (None if name == STDIN else syntax_of(path, config))
        return Task(name, path, syntax, config, arguments.judge, is_language_given=arguments.language is not None)

    def _config_for(self, path: Path) -> Config:
        config: Config = self._config or find_config(path)
        return replace(config, also_excluded=tuple(self._arguments.exclude)) if self._arguments.exclude else config

    def _excludes(self, path: Path) -> bool:
        """A hook hands over a commit's message under any name, and no pattern for documents is meant for that."""
        is_message = (self._arguments.syntax or markup.syntax_for(path.name)) == "commit"
        return not is_message and self._config_for(path).excludes(path)

    def _walk(self, folder: Path) -> Iterator[Task | EigenwordError]:
        if self._revision:
            self._revision.require(folder)
        unknown: Counter[str] = Counter()
        is_empty = True
        for path in documents_in(folder, self._config_for, unknown):
            is_empty = False
            try:
                yield from [path] if isinstance(path, EigenwordError) else self._file(str(path), folder)
            except EigenwordError as error:
                yield error
        if is_empty:
            complain(f"{folder}: nothing to check{_passed_over(unknown)}")

    def _file(self, name: str, walked_from: Path | None) -> Iterator[Task]:
        try:
            status = os.stat(name)  # noqa: PTH116 (Path would take an empty name for the current folder)
        except OSError as error:
            raise failure(name or "''", error) from error
        if (identity := (status.st_dev, status.st_ino or name)) not in self._seen:
            self._seen.add(identity)
            earlier = self._revision.earlier(Path(name)) if self._revision else None
            if earlier or not self._revision:
                task = replace(self.task(name), size=status.st_size, walked_from=walked_from, earlier=earlier)
                is_regular = stat.S_ISREG(status.st_mode)
                yield replace(task, is_regular=is_regular, uses_cache=is_regular and not self._arguments.no_cache)

    def _piped(self) -> Iterator[Task]:
        name, path = self._piped_as or STDIN, Path(self._piped_as or "-")
        if sys.stdin is None:
            raise EigenwordError(f"{name}: standard input is closed")
        try:
            document = read_stream(sys.stdin.buffer, name)
        except OSError as error:
            raise failure(name, error) from error
        earlier = self._revision.earlier(path, is_on_disk=False) if self._revision else None
        is_excluded = self._piped_as is not None and self._excludes(path)
        yield replace(
            self.task(name, path), size=len(document.data), piped=document, earlier=earlier, is_excluded=is_excluded
        )


def _passed_over(unknown: Counter[str]) -> str:
    if not unknown:
        return ": it is empty, or all in it is ignored or excluded"
    listed = [f"{count:,} {suffix or 'without a suffix'}" for suffix, count in unknown.most_common()]
    listed[_MOST_SUFFIXES_NAMED:] = ["and others"] * (len(listed) > _MOST_SUFFIXES_NAMED)
    return f"; passed over files of unknown type: {', '.join(listed)}. Name them, or give them a format in [syntaxes]"


def _syntax(name: str) -> str:
    try:
        return syntax_named(name)
    except ValueError:
        raise argparse.ArgumentTypeError(f"unknown syntax {name!r}; choose from {', '.join(markup.SYNTAXES)}") from None


def _pattern(text: str) -> str:
    """On Windows a backslash is what the shell's completion puts between folders."""
    if not text:
        raise argparse.ArgumentTypeError("the pattern is empty")
    return str(validate("exclude", [text.replace(os.sep, "/")])[0])
