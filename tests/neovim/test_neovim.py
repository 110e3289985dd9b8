"""A real Neovim against the real server, set up by the very lines that docs/editors.md gives."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
INSTALLED = Path(os.environ.get("EIGENWORD_NEOVIM_DIR") or Path.home() / ".cache" / "eigenword-neovim")
NOTES = "😀 The café’s parcel came {} the north.\n\nIt is faster {} before.\n"


@pytest.mark.posix
def test_a_sitting_in_neovim(tmp_path):
    if not (neovim := shutil.which(INSTALLED / "bin" / "nvim")):
        pytest.skip("Neovim is absent; .ci/install-neovim.sh installs it")
    manual = (HERE.parents[1] / "docs" / "editors.md").read_text(encoding="utf-8")
    (tmp_path / "init.lua").write_text(re.search(r"```lua\n(.*?)```", manual, re.DOTALL)[1], encoding="utf-8")
    (tmp_path / "eigenword").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -P -m eigenword "$@"\n')
    (tmp_path / "eigenword").chmod(0o755)
    project = tmp_path / "my project"
    (project / ".git").mkdir(parents=True)
    (project / "notes.md").write_text(NOTES.format("form", "then"), encoding="utf-8")
    environment = {name: value for name, value in os.environ.items() if not name.startswith("XDG_")}
    environment |= {"HOME": str(tmp_path), "PATH": f"{tmp_path}{os.pathsep}{os.environ['PATH']}"}

    done = subprocess.run(
        [neovim, "--headless", "-u", tmp_path / "init.lua", "-S", HERE / "session.lua"],
        cwd=project,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        encoding="utf-8",
        timeout=600,
    )
    assert done.returncode == 0, done.stderr
    written = (project / "notes.md").read_text(encoding="utf-8")
    assert written == NOTES.format("from", "than") + "\nWe need a new plan.\n"
