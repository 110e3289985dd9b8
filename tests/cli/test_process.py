"""Signals, pipes and terminals."""

import os
import re
import signal
import subprocess
import time
from contextlib import suppress
from importlib.metadata import version

import pytest

pty = pytest.importorskip("pty", reason="these tests need a POSIX system")
termios = pytest.importorskip("termios")

SLIP = "The parcel came form the north.\n"


def on_a_terminal(project, *arguments, meanwhile=lambda: None):
    ours, theirs = pty.openpty()
    termios.tcsetwinsize(theirs, (24, 80))
    shown = b""
    with project.start(*arguments, stdout=theirs, stderr=theirs):
        os.close(theirs)
        meanwhile()
        with suppress(OSError):
            while more := os.read(ours, 65536):
                shown += more
    os.close(ours)
    return shown.decode()


def test_version(project):
    assert project.run("--version").stdout.decode() == f"eigenword {version('eigenword')}\n"


def test_a_terminal_gets_colour_unless_no_color_is_set(project):
    project.write("a.txt", SLIP)
    assert "mform\x1b[0m" in on_a_terminal(project, "check", "a.txt")
    project.environment["NO_COLOR"] = "1"
    plain = on_a_terminal(project, "check", "a.txt")
    assert SLIP.strip() in plain
    assert "\x1b" not in plain


def test_a_diff_on_a_terminal_spells_out_escapes(project):
    project.write("a.txt", f"\x1b]0;title\x07\n\n{SLIP}")
    assert "\\x1b]0;title\\x07" in on_a_terminal(project, "check", "--diff", "a.txt")


def after_a_wait(project, *paths):
    """The run is held up for over two seconds by its first file, a named pipe."""

    def write_slowly():
        with (project.folder / "slow").open("w"):
            time.sleep(2.1)

    os.mkfifo(project.folder / "slow")
    project.environment["TQDM_MININTERVAL"] = "0"
    return on_a_terminal(project, "check", "slow", *paths, meanwhile=write_slowly)


def test_a_long_run_shows_progress_on_a_terminal(project):
    for number in range(20):
        project.write(f"{number}.txt", "All is well.")
    shown = after_a_wait(project, ".")
    assert "Checking 100%" in shown
    assert shown.endswith("\rNo findings in 21 files.\r\n")


def test_one_long_file_shows_progress_too(project):
    project.write("book.txt", "All is well.\n\n" * 25_000)
    assert re.search(r"Checking +[1-9]\d%", after_a_wait(project, "book.txt"))


def test_a_closed_pipe_is_met_with_silence(project):
    project.write("a.txt", SLIP)
    reader, writer = os.pipe()
    os.close(reader)
    done = project.run("check", "a.txt", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (1, "")


@pytest.mark.parametrize(("number", "status"), [(signal.SIGINT, 130), (signal.SIGTERM, -signal.SIGTERM)])
def test_a_signal_ends_the_command_and_its_workers(project, number, status):
    # Reading a named pipe never ends, so the run is certain to be under way.
    os.mkfifo(project.folder / "endless")
    for name in range(120):
        project.write(f"{name}.txt", "All is well.")
    with project.start("check", "endless", ".", start_new_session=True) as process:
        with (project.folder / "endless").open("w"):
            if number == signal.SIGINT:
                os.killpg(process.pid, number)
            else:
                process.send_signal(number)
            process.wait(timeout=60)
        # The pipes stay open for as long as any worker lives.
        assert process.communicate(timeout=60) == (b"", b"")
    assert process.returncode == status


def test_closed_streams_are_no_error(project):
    project.write("a.txt", SLIP)
    done = project.run("check", "a.txt", stdout=subprocess.DEVNULL, preexec_fn=lambda: os.close(1))
    assert (done.returncode, done.stderr) == (1, "")
