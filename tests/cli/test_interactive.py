"""`check --interactive`, on a real pseudo-terminal."""

import os
import select
import time
from contextlib import contextmanager

import pytest

pty = pytest.importorskip("pty", reason="these tests need a POSIX system")
termios = pytest.importorskip("termios")
fcntl = pytest.importorskip("fcntl")

FORM, THEN = "The parcel came form the north.\n", "It is faster then before.\n"
FROM, THAN = FORM.replace("form", "from"), THEN.replace("then", "than")
PROMPT = "[q] quit"


class Terminal:
    def __init__(self, ours, process):
        self._ours, self._process, self._unread = ours, process, b""

    def until(self, words):
        """What is shown up to these words."""
        deadline = time.monotonic() + 120
        while words.encode() not in self._unread:
            assert select.select([self._ours], [], [], max(0, deadline - time.monotonic()))[0], self._unread
            self._unread += os.read(self._ours, 4096)
        shown, _, self._unread = self._unread.partition(words.encode())
        return shown.decode()

    def answer(self, *keys):
        """Waits for a question before each key. Returns what was shown before the last."""
        for key in keys:
            shown = self.until(PROMPT)
            self.press(key)
        return shown

    def press(self, key):
        os.write(self._ours, key.encode())

    def status(self):
        return self._process.wait(timeout=120)


@contextmanager
def interview(project, *arguments):
    project.environment["NO_COLOR"] = "1"
    ours, theirs = pty.openpty()
    modes = termios.tcgetattr(theirs)
    streams = dict.fromkeys(("stdin", "stdout", "stderr"), theirs)
    # As its controlling terminal, so that Ctrl-C is a signal.
    control = {"start_new_session": True, "preexec_fn": lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0)}
    try:
        with project.start("check", "--interactive", *arguments, **streams, **control) as process:
            yield Terminal(ours, process)
        assert termios.tcgetattr(theirs) == modes
    finally:
        os.close(ours)
        os.close(theirs)


def test_accept_skip_and_ignore(project):
    first = project.write("a.md", f"We could of gone.\r\n\r\n{FORM}\n{THEN}".encode("utf-16"))
    second = project.write("b.md", FORM)
    with interview(project) as terminal:
        assert "--> a.md:5:14" in terminal.answer("y", "y", "n")
        terminal.answer("i")
        terminal.until("Fixed 2 findings, ignored 1, skipped 1.")
        assert terminal.status() == 1
    assert first.read_bytes() == f"We could have gone.\r\n\r\n{FROM}\n{THEN}".encode("utf-16")
    assert (second.read_text(), project.flagged(".")) == (FORM, [("a.md", "then")])


def test_a_finding_without_a_fix_cannot_be_accepted(project):
    source = "See [the parcel came form the north][] today.\n"
    file = project.write("a.md", source)
    with interview(project, "a.md") as terminal:
        shown = terminal.answer("yn")
        assert terminal.status() == 1
    assert ("“from”" in shown, "[y]" in shown, file.read_text()) == (True, False, source)


def test_a_digit_chooses_and_a_word_can_be_added(project):
    file = project.write("a.md", "The grils barked.\n\nIt was recieved.\n")
    project.write("b.md", "It was not recieved.\n")
    second = project.findings("--spelling", "a.md")[0]["replacements"][1]
    with interview(project, "--spelling") as terminal:
        assert f"[2] “{second}”" in terminal.answer("2")
        terminal.answer("w")
        assert terminal.status() == 0
    assert file.read_text() == f"The {second} barked.\n\nIt was recieved.\n"


@pytest.mark.parametrize(("key", "status"), [("q", 1), ("\x04", 1), ("\x03", 130)])
def test_what_was_accepted_outlasts_quitting(project, key, status):
    file = project.write("a.md", f"{FORM}\n{THEN}")
    with interview(project, "a.md") as terminal:
        terminal.answer("y", key)
        terminal.until("Fixed 1 finding.")
        assert terminal.status() == status
    assert (file.read_text(), list(project.folder.iterdir())) == (f"{FROM}\n{THEN}", [file])


def test_other_keys_do_nothing(project):
    file = project.write("a.md", FORM)
    with interview(project) as terminal:
        terminal.answer("\r\x1b[1;5A\x1b[15~é9uq")
        assert terminal.status() == 1
    assert file.read_text() == FORM


def test_a_file_that_changes_meanwhile_is_checked_again(project):
    file = project.write("a.md", f"{THEN}\n{FORM}")
    with interview(project) as terminal:
        terminal.answer("n")
        terminal.until(PROMPT)
        file.write_text(f"New words.\n\n{THEN}\n{FORM}")
        terminal.press("y")
        terminal.until("has changed meanwhile")
        assert "a.md:5:17" in terminal.answer("y")
        assert terminal.status() == 1
    assert file.read_text() == f"New words.\n\n{THEN}\n{FROM}"


def test_undo_goes_back_through_fixes_ignores_and_files(project):
    first, second = project.write("a.md", f"{FORM}\n{THEN}"), project.write("b.md", FORM)
    with interview(project) as terminal:
        assert "a.md:1:17" in terminal.answer("y", "i", "u", "u", "n")
        terminal.answer("y", "y")
        terminal.until("Fixed 2 findings, skipped 1.")
        assert terminal.status() == 1
    assert (first.read_text(), second.read_text()) == (f"{FORM}\n{THAN}", FROM)
    assert project.flagged(".") == [("a.md", "form")]


def test_undo_does_not_write_over_a_later_edit(project):
    file = project.write("a.md", f"{FORM}\n{THEN}")
    with interview(project) as terminal:
        terminal.answer("y")
        terminal.until(PROMPT)
        file.write_text("Written anew.")
        terminal.press("u")
        terminal.until("not undone")
        terminal.answer("q")
        assert terminal.status() == 1
    assert file.read_text() == "Written anew."
