"""Builds the wheel, the source archive, the VS Code extension and the Emacs package into dist/, with one version."""

import io
import json
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DIST, EMACS, VSCODE = ROOT / "dist", ROOT / "clients/emacs", ROOT / "clients/vscode"


def main() -> None:
    stated = versions()
    if len(set(stated.values())) > 1:
        sys.exit("the versions differ: " + ", ".join(f"{version} in {file}" for file, version in stated.items()))
    version = stated["pyproject.toml"]
    shutil.rmtree(DIST, ignore_errors=True)
    # The wheel is built from the source archive, which shows that the archive is whole.
    os.environ["HATCH_BUILD_NO_HOOKS"] = "1"  # one wheel for every system: see hatch_build.py
    _run(ROOT, sys.executable, "-m", "build", "--outdir", str(DIST))
    npm = shutil.which("npm") or sys.exit("the extension is built with npm, which is not on PATH")
    _run(VSCODE, npm, "ci", "--silent")
    _run(VSCODE, npm, "run", "--silent", "package")
    shutil.copy(VSCODE / f"eigenword-{version}.vsix", DIST)
    write_emacs_package(DIST, version)
    print(*(file.relative_to(ROOT) for file in sorted(DIST.iterdir())), sep="\n")


def versions() -> dict[str, str]:
    """Each file has its own, since every part can also be installed straight from a checkout."""
    return {
        "pyproject.toml": tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"],
        "package.json": json.loads((VSCODE / "package.json").read_bytes())["version"],
        "package-lock.json": json.loads((VSCODE / "package-lock.json").read_bytes())["version"],
        "eigenword.el": _header(r"; Version: (.*)"),
    }


def write_emacs_package(folder: Path, version: str) -> Path:
    """A multi-file package, for `M-x package-install-file`."""
    summary, requires = _header(r"; eigenword\.el --- (.*?) +-\*-.*"), _header(r"; Package-Requires: (.*)")
    description = (
        ";; -*- no-byte-compile: t; lexical-binding: t -*-\n"
        f'(define-package "eigenword" "{version}" {json.dumps(summary)} \'{requires})\n'
    )
    files = {file.name: file.read_bytes() for file in [*EMACS.glob("eigenword*.el"), ROOT / "LICENSE"]}
    package = folder / f"eigenword-{version}.tar"
    with tarfile.open(package, "w", format=tarfile.USTAR_FORMAT) as archive:
        for name, data in sorted((files | {"eigenword-pkg.el": description.encode()}).items()):
            entry = tarfile.TarInfo(f"{package.stem}/{name}")
            entry.size = len(data)
            archive.addfile(entry, io.BytesIO(data))
    return package


def _header(pattern: str) -> str:
    found = re.search(f"^;+{pattern}$", (EMACS / "eigenword.el").read_text("utf-8"), re.MULTILINE)
    return found[1] if found else sys.exit(f"eigenword.el has no header line of the form {pattern}")


def _run(folder: Path, *command: str) -> None:
    if subprocess.run(command, cwd=folder).returncode:
        sys.exit(f"failed: {' '.join(command)}")


if __name__ == "__main__":
    main()
