"""What only Windows does. `make test-windows` runs these under Wine."""

import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np

from eigenword.cores import cores
from eigenword.pack import Pack, Part, write_pack

FORM, THEN = "The parcel came form the north.\n", "It is faster then before.\n"
VIRTUAL_TERMINAL = 4


def in_a_console(project, keys, *arguments):
    command = [sys.executable, Path(__file__).with_name("console.py"), keys, sys.executable, "-m", "eigenword"]
    options = {"cwd": project.folder, "env": project.environment, "creationflags": subprocess.CREATE_NO_WINDOW}
    done = subprocess.run([*command, *arguments], input=b"", capture_output=True, timeout=180, **options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def test_piped_output_is_utf8_and_wildcards_are_expanded(project):
    del project.environment["PYTHONIOENCODING"]
    project.write("日本.md", FORM)
    done = project.run("check", "--format", "line", "*.md", "missing ø.md")
    assert done.stdout.decode().startswith("日本.md:1:17: error: Did you mean “from”")
    assert done.stderr.startswith("eigenword: missing ø.md: ")


def test_annotations_have_forward_slashes(project):
    project.write("docs/a.md", FORM)
    project.write("docs/old/b.md", FORM)
    [line] = project.run("check", "--format", "github", ".\\docs", "--exclude", "docs\\old").stdout.splitlines()
    assert line.startswith(b"::error file=docs/a.md,")


def test_a_diff_of_a_file_on_another_drive(project):
    file = project.write("a.md", FORM)
    other = next(drive for drive in os.listdrives() if drive != file.anchor and Path(drive).is_dir())
    done = project.run("check", "--diff", str(file), cwd=other)
    assert done.returncode == 1
    assert done.stdout.startswith(f"--- a/{file.relative_to(file.anchor).as_posix()}\n".encode())


def test_interactive_in_a_console(project):
    file = project.write("a.md", f"{THEN}\n{FORM}\n{THEN}".replace("\n", "\r\n"))
    ended = in_a_console(project, "n,~y,q", "check", "--interactive")
    assert (ended["status"], file.read_text()) == (1, f"{THEN}\n{FORM.replace('form', 'from')}\n{THEN}")
    assert "Fixed 1 finding, skipped 1." in ended["screen"]
    assert ended["mode"] & VIRTUAL_TERMINAL or "\x1b" not in ended["screen"]


def test_ctrl_c_in_a_console_keeps_what_was_accepted(project):
    file = project.write("a.md", f"{FORM}\n{THEN}")
    assert in_a_console(project, "y,\x03", "check", "--interactive")["status"] == 130
    assert file.read_text() == f"{FORM.replace('form', 'from')}\n{THEN}"


def test_a_pack_is_written_anew_while_it_is_open(tmp_path):
    def write(changing):
        write_pack(tmp_path, {"language": "en"}, {"part": Part(1, {"same": np.arange(9), "new": np.full(9, changing)})})

    write(1)
    opened = Pack(tmp_path).part("part", 1)
    write(2)
    assert (opened.arrays["new"][0], Pack(tmp_path).part("part", 1).arrays["new"][0]) == (1, 2)


def test_no_more_workers_than_windows_can_wait_for(monkeypatch):
    monkeypatch.setattr(os, "cpu_count", lambda: 128)
    assert cores() == 61
