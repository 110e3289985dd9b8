"""Getting a source's archive from whichever registry pip, npm or apt is set up to use."""

import hashlib
import html
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from http.client import HTTPException
from pathlib import Path
from urllib.parse import urljoin
from urllib.request import urlopen

from eigenword.errors import EigenwordError
from eigenword.training.data.collection.sources import PinnedSource

_TIMEOUT = 120


def fetched(source: PinnedSource, folder: Path) -> Path:
    """The archive in `folder`, where it is named by its SHA-256. It is fetched only if it is not there."""
    archive = folder / source.sha256
    if not archive.is_file():
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder) as empty:
            try:
                _FETCHERS[source.registry](source, Path(empty))
                (download,) = Path(empty).iterdir()
            except (OSError, ValueError, HTTPException) as error:
                wanted = f"{source.package} {source.version} from {source.registry}"
                raise EigenwordError(f"cannot fetch {wanted} ({error}); save it as {archive}") from error
            _check(source, download, f"{source.package} {source.version}")
            download.replace(archive)
    _check(source, archive, str(archive))
    return archive


def _check(source: PinnedSource, archive: Path, name: str) -> None:
    with archive.open("rb") as opened:
        if (digest := hashlib.file_digest(opened, "sha256").hexdigest()) != source.sha256:
            raise EigenwordError(f"{name}: its SHA-256 is {digest}, and the source {source.name} pins {source.sha256}")


def _from_debian(source: PinnedSource, folder: Path) -> None:
    _run(folder, "apt-get", "download", f"{source.package}={source.version}")


def _from_npm(source: PinnedSource, folder: Path) -> None:
    _run(folder, "npm", "pack", "--ignore-scripts", "--loglevel=error", f"{source.package}@{source.version}")


def _from_pypi(source: PinnedSource, folder: Path) -> None:
    """`pip download` would run a source archive's build backend, so this reads pip's index itself (PEP 503)."""
    # Only its help tells the index that pip would use, whether a file, a variable or nothing has set it.
    usage = _run(folder, sys.executable, "-m", "pip", "download", "--help")
    if not (index := re.search(r"--index-url.*?\(default\s+(\S+)\)", usage, re.DOTALL)):
        raise ValueError("pip does not name its index")
    address = f"{index[1].rstrip('/')}/{source.package}/" + ("index.html" if index[1].startswith("file:") else "")
    with urlopen(address, timeout=_TIMEOUT) as page:
        address, links = page.url, re.findall(r'href="([^"#]+)', page.read().decode())
    if not (link := next((link for link in links if link.endswith(f"-{source.version}.tar.gz")), None)):
        raise ValueError("the index has no source archive of that version")
    with urlopen(urljoin(address, html.unescape(link)), timeout=_TIMEOUT) as download:
        (folder / "archive").write_bytes(download.read())


def _run(folder: Path, program: str, *arguments: str) -> str:
    if not (path := shutil.which(program)):
        raise ValueError(f"{program} is not installed")
    unwrapped = os.environ | {"COLUMNS": "1000"}
    done = subprocess.run([path, *arguments], cwd=folder, env=unwrapped, capture_output=True, text=True, check=False)
    if done.returncode:
        raise ValueError(done.stderr.strip().partition("\n")[0] or f"{program} failed")
    return done.stdout


_FETCHERS: dict[str, Callable[[PinnedSource, Path], None]] = {
    "pypi": _from_pypi,
    "npm": _from_npm,
    "debian": _from_debian,
}
