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

from frozen import FALLIBLE_TOML, RIGHT, SUBTLE
from small_model import small_model

HERE = Path(__file__).parent
CHECKOUT = HERE.parents[1]
PACKAGE = CHECKOUT / "clients" / "emacs"
FILES = sorted(file.name for file in PACKAGE.glob("*.el"))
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
        shutil.copytree(PACKAGE, self.home / "lisp")
        server = self.home / "bin" / "eigenword"
        server.parent.mkdir()
        server.write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m eigenword "$@"\n')
        server.chmod(0o755)
        (self.home / "fallible.toml").write_text(FALLIBLE_TOML)

    def run(self, *arguments: str, load_path: bool = True) -> subprocess.CompletedProcess[str]:
        environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")} | {
            "HOME": str(self.home),
            "PATH": f"{self.home / 'bin'}{os.pathsep}{os.environ['PATH']}",
            "LC_ALL": "C.UTF-8",
        }
        # Debian's Emacs would compile each stubbed primitive natively.
        no_native_code = "(setq comp-enable-subr-trampolines nil native-comp-enable-subr-trampolines nil)"
        folders = ["-L", "lisp", "-L", str(HERE)] if load_path else []
        return subprocess.run(
            [self.program, "-Q", "--batch", "--eval", no_native_code, *folders, *arguments],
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
        newer = [["-L", str(folder)] for folder in INSTALLED.glob(f"{library}/usr/share/emacs/site-lisp/elpa-src/*")]
        for options in ([], ["--eval", DEBIAN_PACKAGES], *newer):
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
    subject = suite.stem.removesuffix("-tests")
    options = emacs.load_options(subject) if subject in ("eglot", "flycheck") else []
    if subject == "deep":
        (emacs.home / "model").symlink_to(small_model())
        options = ["--eval", f'(setq subtle-slip "{SUBTLE}" false-alarm "{RIGHT}")']
    result = emacs.run(*options, "-l", str(suite), "-f", "ert-run-tests-batch-and-exit")
    count = suite.read_text(encoding="utf-8").count("(harness-deftest ")
    assert f"Ran {count} tests, {count} results as expected" in result.stdout, result.stdout
    # An error in a timer or a hook fails no ERT test, but the user would see it.
    assert not re.search("^Error (running timer|in )", result.stdout, re.MULTILINE | re.IGNORECASE), result.stdout


def test_it_compiles_without_a_warning(emacs: Emacs) -> None:
    """Each file in an Emacs of its own, so that none leans on what another has loaded."""
    for file in FILES:
        result = emacs.run("-f", "batch-byte-compile", f"lisp/{file}")
        assert (result.returncode, result.stdout) == (0, "")


def test_checkdoc_is_silent(emacs: Emacs) -> None:
    result = emacs.run("--eval", '(mapc #\'checkdoc-file (directory-files "lisp" t "el$"))')
    assert (result.returncode, result.stdout) == (0, "")


@pytest.mark.parametrize("emacs", [28], indirect=True)
def test_package_lint_is_silent(emacs: Emacs) -> None:
    lint = """(dolist (file (directory-files "lisp" t "el$"))
                (find-file file)
                (setq-local package-lint-main-file "eigenword.el")
                (dolist (fault (package-lint-buffer)) (message "%s" (nth 3 fault))))"""
    result = emacs.run(*emacs.load_options("package-lint"), "-l", "package-lint", "--eval", lint)
    assert result.returncode == 0, result.stdout
    assert set(result.stdout.splitlines()) <= {OUTDATED_LINT}


def go_to_a_slip(emacs: Emacs, *set_up: str) -> None:
    """Starts Emacs as a user would have set it up, and runs a command that only an autoload can bring."""
    go = '(progn (text-mode) (insert "The parcel came form the north.") (eigenword-next) (princ (current-word)))'
    result = emacs.run(*set_up, "--eval", go, load_path=False)
    assert (result.returncode, result.stdout[-4:]) == (0, "form"), result.stdout
    assert not re.search(r"(?<!-autoloads|......-pkg)\.el:.*(Warning|Error)", result.stdout), result.stdout


def test_package_install_file_takes_the_folder(emacs: Emacs) -> None:
    go_to_a_slip(emacs, "--eval", f'(package-install-file "{PACKAGE}")')
    go_to_a_slip(emacs, "-f", "package-initialize")


@pytest.mark.parametrize("emacs", [28], indirect=True)
def test_the_main_file_finds_the_others_or_says_what_to_install(emacs: Emacs) -> None:
    go_to_a_slip(emacs, "-l", str(PACKAGE / "eigenword.el"))
    shutil.copy(PACKAGE / "eigenword.el", emacs.home)
    assert "the folder clients/emacs" in emacs.run("-l", "./eigenword.el", load_path=False).stdout


@pytest.mark.parametrize("emacs", [30], indirect=True)
@pytest.mark.parametrize("keyword", ["use-package", "package-vc-install"])
def test_the_manuals_init_file_works_at_every_start(emacs: Emacs, keyword: str) -> None:
    repository = emacs.home / "repository"
    shutil.copytree(PACKAGE, repository / "clients/emacs")
    git = ["git", "-C", repository, "-c", "user.name=Test", "-c", "user.email=test@example.org"]
    for step in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message", "Start"]):
        subprocess.run([*git, *step], check=True)
    blocks = re.findall(r"```elisp\n(.*?)```", (CHECKOUT / "docs/editors.md").read_text(encoding="utf-8"), re.DOTALL)
    (form,) = (block for block in blocks if keyword in block)
    (emacs.home / "init.el").write_text(form.replace("ADDRESS", str(repository)))
    for _ in range(2):
        go_to_a_slip(emacs, "--eval", "(setq package-archives nil)", "-f", "package-initialize", "-l", "./init.el")


@pytest.mark.parametrize(("emacs", "installer"), [(28, "pip"), (30, "uv")], indirect=["emacs"])
def test_a_missing_server_is_offered_and_installed(emacs: Emacs, installer: str) -> None:
    """The installer really runs, so this needs the package index."""
    (emacs.home / "bin/eigenword").unlink()
    (emacs.home / "bin/python3").symlink_to(sys.executable)
    if installer == "uv":
        (emacs.home / "bin/uv").symlink_to(pytest.importorskip("uv").find_uv_bin())
    settings = f'(setq exec-path (list "{emacs.home / "bin"}") checkout "{CHECKOUT}/" installer "{installer}")'
    script = ["-L", str(PACKAGE), "-l", str(HERE / "installing.el"), "-f", "ert-run-tests-batch-and-exit"]
    result = emacs.run("--eval", settings, "-L", str(HERE), *script, load_path=False)
    assert "Ran 1 tests, 1 results as expected" in result.stdout, result.stdout
