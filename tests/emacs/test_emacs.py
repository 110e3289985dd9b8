"""Runs the ERT files beside this one, and the linters, in real Emacsen against the real server."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import pytest

from small_model import RIGHT, SUBTLE, THRESHOLD, small_model

HERE = Path(__file__).parent
PACKAGE = HERE.parents[1] / "clients" / "emacs" / "eigenword.el"
SUITES = sorted(HERE.glob("*-tests.el"))
INSTALLED = Path(os.environ.get("EIGENWORD_EMACS_DIR") or Path.home() / ".cache" / "eigenword-emacs")
HOW_TO_INSTALL = ".ci/install-emacs.sh installs it"
DEBIAN_PACKAGES = '(progn (setq package-directory-list (list "/usr/share/emacs/site-lisp/elpa")) (package-initialize))'
# package-lint 0.16 is older than Emacs 28, and says this of every package that needs it.
OUTDATED_LINT = "This makes the package uninstallable in all released Emacs versions."


@cache
def find_emacs(major: int) -> str | None:
    for name in (str(INSTALLED / "bin" / f"emacs{major}"), "emacs"):
        if program := shutil.which(name):
            banner = subprocess.run([program, "--version"], capture_output=True, text=True, timeout=60).stdout
            if banner.startswith(f"GNU Emacs {major}."):
                return program
    return None


@dataclass
class Emacs:
    """An Emacs with a throw-away home that holds a copy of the package, and with this checkout's server on its PATH."""

    program: str
    home: Path

    def __post_init__(self) -> None:
        shutil.copy(PACKAGE, self.home)
        server = self.home / "bin" / "eigenword"
        server.parent.mkdir()
        server.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m eigenword "$@"\n')
        server.chmod(0o755)

    def run(self, *arguments: str) -> subprocess.CompletedProcess[str]:
        environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")} | {
            "HOME": str(self.home),
            "PATH": f"{self.home / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "LC_ALL": "C.UTF-8",
        }
        # Debian's Emacs would compile each stubbed primitive natively.
        no_native_code = "(setq comp-enable-subr-trampolines nil native-comp-enable-subr-trampolines nil)"
        return subprocess.run(
            [self.program, "-Q", "--batch", "--eval", no_native_code, "-L", ".", "-L", str(HERE), *arguments],
            cwd=self.home,
            env=environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
            timeout=900,
        )

    def load_options(self, library: str) -> list[str]:
        """The arguments that make a library loadable, whether it comes with Emacs or from Debian."""
        for options in ([], ["--eval", DEBIAN_PACKAGES]):
            if self.run(*options, "--eval", f'(kill-emacs (if (locate-library "{library}") 0 1))').returncode == 0:
                return options
        pytest.skip(f"Emacs has no {library}; {HOW_TO_INSTALL}")


@pytest.fixture(params=[28, 30], ids="emacs{}".format)
def emacs(request: pytest.FixtureRequest, tmp_path: Path) -> Emacs:
    program = find_emacs(request.param)
    if program is None:
        pytest.skip(f"Emacs {request.param} is absent; {HOW_TO_INSTALL}")
    return Emacs(program, tmp_path)


@pytest.mark.parametrize("suite", SUITES, ids=lambda suite: suite.stem)
def test_ert(emacs: Emacs, suite: Path) -> None:
    options = emacs.load_options("eglot") if suite.stem == "eglot-tests" else []
    if suite.stem == "deep-tests":
        (emacs.home / "model").symlink_to(small_model())
        options = ["--eval", f'(setq subtle-slip "{SUBTLE}" false-alarm "{RIGHT}" their-threshold {THRESHOLD})']
    result = emacs.run(*options, "-l", str(suite), "-f", "ert-run-tests-batch-and-exit")
    count = suite.read_text(encoding="utf-8").count("(harness-deftest ")
    assert f"Ran {count} tests, {count} results as expected" in result.stdout, result.stdout
    # An error in a timer or a hook fails no ERT test, but the user would see it.
    assert not re.search("^Error (running timer|in )", result.stdout, re.MULTILINE | re.IGNORECASE), result.stdout


def test_it_compiles_without_a_warning(emacs: Emacs) -> None:
    result = emacs.run("-f", "batch-byte-compile", PACKAGE.name)
    assert (result.returncode, result.stdout) == (0, "")


def test_checkdoc_is_silent(emacs: Emacs) -> None:
    result = emacs.run("--eval", f'(checkdoc-file "{PACKAGE.name}")')
    assert (result.returncode, result.stdout) == (0, "")


@pytest.mark.parametrize("emacs", [28], indirect=True)
def test_package_lint_is_silent(emacs: Emacs) -> None:
    lint = '(progn (require \'package-lint) (dolist (fault (package-lint-buffer)) (message "%s" (nth 3 fault))))'
    result = emacs.run(*emacs.load_options("package-lint"), PACKAGE.name, "--eval", lint)
    assert result.returncode == 0, result.stdout
    assert set(result.stdout.splitlines()) <= {OUTDATED_LINT}
