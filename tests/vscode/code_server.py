"""Real VS Code, served by code-server, with a throw-away profile and a PATH that the tests control."""

import json
import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from chromium import DEADLINE_SECONDS

EXTENSION = Path(__file__).parents[2] / "clients/vscode"
CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
ENTRY = CACHE / "eigenword-vscode/node_modules/code-server/out/node/entry.js"
_SETTINGS = {
    "telemetry.telemetryLevel": "off",
    "update.mode": "none",
    "extensions.autoCheckUpdates": False,
    "extensions.ignoreRecommendations": True,
    "json.schemaDownload.enable": False,
    "security.workspace.trust.startupPrompt": "never",
    "workbench.enableExperiments": False,
    "workbench.startupEditor": "none",
    "files.autoSave": "off",
    "editor.cursorBlinking": "solid",
    "editor.minimap.enabled": False,
    "editor.quickSuggestions": {"other": False, "comments": False, "strings": False},
}


def wait_until(what: str, probe: Callable[[], object], seconds: float = DEADLINE_SECONDS) -> None:
    deadline = time.monotonic() + seconds
    while not probe():
        assert time.monotonic() < deadline, f"timed out waiting for {what}"
        time.sleep(0.2)


class Profile:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.programs = folder / "bin"
        self.programs.mkdir(parents=True)
        (self.programs / "python3").symlink_to(sys.executable)
        (self.programs / "git").symlink_to(shutil.which("git"))
        (folder / "data/User").mkdir(parents=True)
        (folder / "data/User/settings.json").write_text(json.dumps(_SETTINGS))
        self.write_server(self.programs / "eigenword")

    def write_server(self, program: Path) -> None:
        """The real server, behind a script that notes each process's id."""
        command = shlex.join([sys.executable, "-m", "eigenword"])
        paths = " ".join(f"{name}={shlex.quote(os.environ.get(name, ''))}" for name in ("PATH", "PYTHONPATH"))
        write_script(program, f'echo $$ >> "$0.pids"\n{paths} exec {command} "$@"')

    def log(self) -> str:
        return "".join(file.read_text() for file in sorted(self.folder.glob("data/logs/**/eigenword.log")))


def write_script(program: Path, body: str) -> None:
    program.write_text(f"#!/bin/sh\n{body}\n")
    program.chmod(0o755)


def process_ids(program: Path) -> list[int]:
    """Of each run of a program that `Profile.write_server` wrote, oldest first."""
    notes = Path(f"{program}.pids")
    return [int(line) for line in notes.read_text().split()] if notes.exists() else []


@contextmanager
def serve(profile: Profile, vsix: Path, hub: str) -> Iterator[str]:
    """Installs the extension, starts VS Code and yields its address. Models come from the address `hub`."""
    folder = profile.folder
    command = [shutil.which("node"), ENTRY, "--config", os.devnull, "--user-data-dir", folder / "data"]
    command += ["--extensions-dir", folder / "extensions"]
    # Without these it would attach to a VS Code in whose terminal the tests run.
    environment = {name: value for name, value in os.environ.items() if not re.match("VSCODE_|CODE_SERVER|PORT$", name)}
    environment.pop("PYTHONPATH", None)  # a server that the extension installs must run its own code
    environment |= dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"), str(folder))
    environment |= {"HF_ENDPOINT": hub, "HF_HUB_CACHE": str(folder / "models")}
    # VSCODE_CLI stops it from taking PATH from a login shell.
    environment |= {"EXTENSIONS_GALLERY": "{}", "VSCODE_CLI": "1", "PATH": f"{profile.programs}:{os.defpath}"}
    subprocess.run([*command, "--install-extension", vsix], env=environment, check=True, timeout=DEADLINE_SECONDS)

    command += ["--bind-addr", "127.0.0.1:0", "--auth", "none"]
    command += ["--disable-telemetry", "--disable-update-check", "--disable-proxy"]
    output = folder / "code-server.log"
    with output.open("w") as opened:
        server = subprocess.Popen(command, env=environment, stdout=opened, stderr=opened, start_new_session=True)
    try:
        address = re.compile(r"http://127\.0\.0\.1:[1-9]\d*")
        wait_until("code-server", lambda: server.poll() is not None or address.search(output.read_text()))
        assert server.poll() is None, output.read_text()
        yield address.search(output.read_text())[0]
    finally:
        with suppress(ProcessLookupError):
            os.killpg(server.pid, signal.SIGKILL)
        server.wait()
