import os
import re
import subprocess
import sys
from contextlib import suppress

import pytest


def explain(*arguments):
    return subprocess.run([sys.executable, "-m", "eigenword", "explain", *arguments], capture_output=True, text=True)


def test_shows_each_judge_and_each_environment_with_counts():
    done = explain("The parcel came form the north.", "form")
    assert done.returncode == 0
    assert {"combined", "differential", "weighted", "net"} <= set(done.stdout.splitlines())
    assert re.search(r"diameter 1 .*_ the .*from [\d,]+", done.stdout)


def test_opens_with_three_lines_for_a_writer():
    lines = explain("The parcel came\nform the north.", "--no-tables").stdout.splitlines()
    assert lines[0] == "The parcel came [form] the north."
    assert re.fullmatch(r"Did you mean “from” rather than “form”\? .* swapped\. Likelihood \d\d%\.", lines[1])
    assert re.fullmatch(r"Decided by “.*”\. In the texts we learnt from, “.*from.*” occurs .*", lines[2])
    assert [line.split(":")[0] for line in lines[3:]] == ["  from", "  form"]


def test_says_how_far_a_word_is_from_being_flagged():
    lines = explain("It is faster then before.", "then", "--threshold", "1", "--judge", "powers").stdout.splitlines()
    assert lines[1] == "Not flagged at the threshold of 100%."
    assert re.fullmatch(r"The likelihood that “then” is a slip for “than” is only \d+%\.", lines[2])


def test_says_which_kinds_are_switched_off():
    lines = explain("It is a apple.", "a", "--kinds", "confusion,missing", "--no-tables").stdout.splitlines()
    assert lines[1] == "Not flagged, because the kind article is switched off. It would say:"
    assert lines[-1].startswith("These kinds are switched off: article, agreement,")


def test_covers_a_word_that_is_missing_beside_it():
    assert "The likelihood that “be” is missing before it is" in explain("It would nice to see you.", "nice").stdout


@pytest.mark.posix
@pytest.mark.parametrize(("flags", "has_tables"), [([], False), (["--tables"], True)])
def test_a_terminal_gets_the_tables_on_request(flags, has_tables):
    ours, theirs = os.openpty()
    command = [sys.executable, "-m", "eigenword", "explain", "It is faster then before.", *flags]
    with subprocess.Popen(command, stdout=theirs), os.fdopen(ours, encoding="utf-8") as screen:
        os.close(theirs)
        line = next(line for line in screen if line.startswith(("prior", "Add --tables")))
        with suppress(OSError):
            screen.read()
    assert line.startswith("prior") == has_tables


def test_without_a_word_it_explains_the_findings():
    assert explain("It is faster then before.", "--judge", "net").stdout.startswith("It is faster [then] before.")


def test_a_word_that_is_not_there_is_an_error():
    done = explain("It is fine.", "form")
    assert (done.returncode, done.stderr) == (2, "eigenword: the sentence has no word 'form'\n")
