import re
import subprocess
import sys


def explain(*arguments):
    return subprocess.run([sys.executable, "-m", "eigenword", "explain", *arguments], capture_output=True, text=True)


def test_shows_each_judge_and_each_environment_with_counts():
    done = explain("The parcel came form the north.", "form")
    assert done.returncode == 0
    assert {"combined", "differential", "weighted", "net"} <= set(done.stdout.splitlines())
    assert re.search(r"diameter 1 .*_ the .*from [\d,]+", done.stdout)


def test_without_a_word_it_explains_the_findings():
    assert explain("It is faster then before.", "--judge", "net").stdout.startswith("It is faster [then] before.")


def test_a_word_that_is_not_there_is_an_error():
    done = explain("It is fine.", "form")
    assert (done.returncode, done.stderr) == (2, "eigenword: the sentence has no word 'form'\n")
