import shutil
import subprocess

import pytest

from chromium import find_chromium, launch_chromium
from vscode.code_server import ENTRY, EXTENSION, Profile, serve
from vscode.hub import serve_hub
from vscode.window import Window, configure


@pytest.fixture(scope="package")
def vsix():
    if not (ENTRY.exists() and all(map(shutil.which, ("node", "npm", "git")))):
        pytest.skip("VS Code (code-server), Node or git is not installed; see .ci/install-vscode.sh")
    find_chromium()
    if not (EXTENSION / "node_modules").exists():
        subprocess.run(["npm", "ci"], cwd=EXTENSION, check=True, timeout=900)
    subprocess.run(["npm", "run", "package"], cwd=EXTENSION, check=True, timeout=900)
    (package,) = EXTENSION.glob("*.vsix")
    return package


@pytest.fixture(scope="package")
def profile(tmp_path_factory):
    return Profile(tmp_path_factory.mktemp("profile"))


@pytest.fixture(scope="package")
def hub():
    with serve_hub() as running:
        yield running


@pytest.fixture(scope="package")
def open_window(vsix, profile, hub):
    with serve(profile, vsix, hub.address) as address, launch_chromium() as browser:
        yield lambda place: Window(browser, address, place)


@pytest.fixture(scope="package")
def shared_window(open_window, tmp_path_factory):
    folder = tmp_path_factory.mktemp("workspace")
    subprocess.run(["git", "init", "--quiet", folder], check=True)
    configure(folder, {})
    window = open_window(folder)
    window.trust()
    return window


@pytest.fixture
def window(shared_window, profile):
    """One trusted window serves every test, as a new one takes long to open."""
    yield shared_window
    print(profile.log())
    configure(shared_window.folder, {})
    shared_window.press("Escape")
    shared_window.command("Notifications: Clear All Notifications")
