"""The command. Each subcommand is a module with `add_arguments(parser)` and `run(arguments) -> int`."""

import argparse
import codecs
import importlib
import io
import os
import sys
from collections.abc import Sequence
from typing import NoReturn

from eigenword.cli.terminal import complain
from eigenword.errors import EigenwordError

_COMMANDS = {
    "check": "check files, folders or standard input",
    "ignore": "make a finding, a replacement or a word go away, or bring it back",
    "explain": "show the evidence about a word in a sentence",
    "download": "fetch the model for the second opinion, check --deep",
    "lsp": "run the language server over stdio",
    "web": "serve a page on which to try the checker",
    "train": "train a pack on a corpus",
    "evaluate": "measure how well the judges find errors",
    "history": "write the slips that a git repository has mended, as marked errors",
}
_THREAD_LIMITS = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")
_INTERRUPTED = 130
_PLAINER = str.maketrans("“”‘’…–—\xa0", "\"\"''~-- ")


def main(argv: Sequence[str] | None = None) -> int:
    # The matrices are small, so BLAS's threads would only spin. It reads these when numpy is first imported.
    for variable in _THREAD_LIMITS:
        os.environ.setdefault(variable, "1")
    _prepare_output()
    try:
        status = _run(sys.argv[1:] if argv is None else argv)
        sys.stdout.flush()
        return status
    except EigenwordError as error:
        complain(str(error))
    except KeyboardInterrupt:
        _abandon_output()
        return _INTERRUPTED
    except BrokenPipeError:
        _abandon_output()
        return 1
    except OSError as error:
        _abandon_output()
        complain(f"{error.filename}: {error.strerror}" if error.filename else error.strerror or str(error))
    except MemoryError:
        complain("out of memory")
    except Exception:
        # Python's own status would be 1, which means findings.
        sys.excepthook(*sys.exc_info())
    return 2


def _run(argv: Sequence[str]) -> int:
    if argv and argv[0] in _COMMANDS:
        command = importlib.import_module(f"{__name__}.{argv[0]}")
        parser = _ArgumentParser(prog=f"eigenword {argv[0]}", description=command.__doc__, allow_abbrev=False)
        command.add_arguments(parser)
        status: int = command.run(parser.parse_command(argv[1:]))
        return status
    parser = _ArgumentParser(prog="eigenword", description="Finds the mistakes that a spell checker cannot see.")
    parser.add_argument("--version", action="store_true", help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in _COMMANDS.items():
        commands.add_parser(name, help=summary)
    if not parser.parse_args(argv).version:
        parser.print_help(sys.stderr)
        return 2
    from importlib.metadata import version

    print("eigenword", version("eigenword"))
    return 0


class _ArgumentParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise EigenwordError(message)

    def parse_command(self, argv: Sequence[str]) -> argparse.Namespace:
        """Lets flags stand between paths, which argparse can do only where there is no `--` and no subcommand."""
        if "--" in argv or self._subparsers is not None:
            return self.parse_args(argv)
        # pre-commit puts a file such as -notes.md after the flags with no `--` between.
        files = {f"./{word}": word for word in argv if self._is_file_with_a_dash(word)}
        arguments = self.parse_intermixed_args([f"./{word}" if f"./{word}" in files else word for word in argv])
        for values in vars(arguments).values():
            if files and isinstance(values, list):
                values[:] = [files.get(value, value) if isinstance(value, str) else value for value in values]
        return arguments

    def _is_file_with_a_dash(self, word: str) -> bool:
        is_flag = word == "-" or word.partition("=")[0] in self._option_string_actions
        return word.startswith("-") and not is_flag and os.path.lexists(word)


def _prepare_output() -> None:
    """Neither a closed stream nor a narrow encoding stops a check."""
    codecs.register_error("eigenword", _plainer)
    for name in ("stdout", "stderr"):
        if (stream := getattr(sys, name)) is None:
            setattr(sys, name, io.TextIOWrapper(io.FileIO(os.devnull, "w"), "utf-8", "backslashreplace"))
        elif isinstance(stream, io.TextIOWrapper):
            # Windows gives a pipe or a file a code page of its own, which no reader of ours expects.
            is_code_page = sys.platform == "win32" and not os.environ.get("PYTHONIOENCODING")
            stream.reconfigure(encoding="utf-8" if is_code_page else None, errors="eigenword")


def _plainer(error: UnicodeError) -> tuple[str, int]:
    """Stands in for the characters that a terminal's encoding lacks."""
    assert isinstance(error, UnicodeEncodeError)
    lacking = error.object[error.start : error.end]
    return lacking.translate(_PLAINER).encode("ascii", "backslashreplace").decode(), error.end


def _abandon_output() -> None:
    """Python flushes standard output on its way out, which would block or fail again."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
