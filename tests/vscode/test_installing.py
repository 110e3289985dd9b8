"""pip and uv really run, so these need the package index."""

import json
import os
import re
import shutil
import subprocess
import time

import pytest

from frozen import FALLIBLE, SUBTLE
from small_model import small_model
from vscode.code_server import EXTENSION, wait_until
from vscode.window import configure

FORM = "The parcel came form the north."
OFFER = "eigenword is not on PATH"
PRIVATE = "which this extension installed"


@pytest.fixture(scope="module")
def storage(shared_window, profile):
    """The extension's folder, once a user with no server has taken its offer."""
    window = shared_window
    window.open("missing.txt", FORM)
    (profile.programs / "eigenword").unlink()
    try:
        window.command("eigenword: Restart Server")
        window.expect_notification(OFFER)
        window.expect_squiggles()
        window.answer(OFFER, "Install")
        wait_until("the private server", lambda: PRIVATE in profile.log(), seconds=600)
        window.expect_squiggles("form")
        yield profile.folder / "data/User/globalStorage/eigenword.eigenword"
    finally:
        profile.write_server(profile.programs / "eigenword")
        window.command("eigenword: Restart Server")


def restart(window, profile):
    starts = profile.log().count(PRIVATE)
    window.command("eigenword: Restart Server")
    wait_until("another start", lambda: profile.log().count(PRIVATE) > starts, seconds=600)
    window.expect_squiggles("form")


def test_the_bundled_wheel_is_installed_once(window, profile, storage):
    restart(window, profile)
    assert re.findall(r"-m pip install .*\.whl(\S*)", profile.log()) == ["", "[fast]"]


def test_a_button_fetches_what_the_second_opinion_needs(window, storage, hub):
    hub.model = small_model()
    # The button fetches the model of a shipped pack, so this one is put among them.
    (shipped,) = storage.glob("server-*/lib/*/*/eigenword/grammars")
    shutil.copytree(*FALLIBLE["packs"], shipped / FALLIBLE["language"])
    window.open("subtle.txt", f"{FORM}\n\n{SUBTLE}")
    configure(window.folder, {"eigenword.deep": "on", "eigenword.language": FALLIBLE["language"]})
    window.expect_notification(re.compile("needs a model .* and a few libraries"))
    assert window.notifications.count() == 1
    window.answer("second opinion needs", "Install")
    window.expect_notification(re.compile(r"downloading the model, 1\d\dMB of 2\d\dMB"))
    hub.may_finish.set()
    window.expect_squiggles("form", "is")
    window.open("plain.txt", FORM)


def test_an_update_uses_uv_and_leaves_the_environment_that_others_may_run(window, profile, storage):
    receipt = json.loads((storage / "installed.json").read_text())
    earlier, forgotten = storage / receipt["folder"], storage / "server-forgotten"
    forgotten.mkdir()
    for folder in (earlier, forgotten):
        os.utime(folder, (time.time() - 30 * 24 * 3600,) * 2)
    (storage / "installed.json").write_text(json.dumps(receipt | {"wheelDigest": "that of an earlier release"}))
    (profile.programs / "uv").symlink_to(pytest.importorskip("uv").find_uv_bin())
    pip_runs = profile.log().count("-m pip install")
    restart(window, profile)

    later = storage / json.loads((storage / "installed.json").read_text())["folder"]
    assert set(storage.glob("server-*")) == {earlier, later} != {earlier}
    assert profile.log().count("-m pip install") == pip_runs
    assert "uv = " in (later / "pyvenv.cfg").read_text()
    subprocess.run([earlier / "bin/python", "-I", "-c", "import eigenword.checker"], check=True)
    assert bool([*later.glob("lib/*/*/tokenizers")]) == bool([*earlier.glob("lib/*/*/tokenizers")])


def test_a_python_that_cannot_be_examined_is_still_tried(vsix, tmp_path):
    """As with the Microsoft Store's aliases, every look at the one file is refused."""
    script = """
        const fs = require("node:fs/promises");
        for (const name of ["access", "stat", "lstat"]) {
          const real = fs[name];
          fs[name] = (file) => file.includes("Apps") ? Promise.reject({ code: "EACCES" }) : real(file);
        }
        process.env.PATH = `${process.argv[1]}/empty:relative:${process.argv[1]}/Apps`;
        require(`${process.argv[1]}/programs.js`).candidatesOnPath("python").then((found) => console.log(...found));
    """
    build = [EXTENSION / "node_modules/.bin/esbuild", "src/programs.ts", "--format=cjs", f"--outdir={tmp_path}"]
    subprocess.run(build, cwd=EXTENSION, check=True)
    assert subprocess.check_output(["node", "-e", script, tmp_path], text=True) == f"{tmp_path}/Apps/python\n"
