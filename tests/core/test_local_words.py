"""Words that a document lists for other spell checkers."""

import json

import pytest

import eigenword
from eigenword.finding import KINDS

TEXT = "We recieved the mesage, and it came form the north."


def flagged(text, syntax):
    return [finding.text for finding in eigenword.check(text, syntax=syntax, kinds=KINDS)]


@pytest.mark.parametrize(
    ("syntax", "source"),
    [
        ("latex", f"{TEXT}\n%  LocalWords:  form\n%  LocalWords:  plist Mesage\n"),
        ("text", f"{TEXT}\r\n\r\n LocalWords:  teh teh mesage\r\n"),
        ("texinfo", f"{TEXT}\n@c LocalWords: mesage"),
        ("emacs-lisp", f';; {TEXT}\n\n;; Local Variables:\n;; jinx-local-words: "plist mesage"\n;; End:\n'),
        ("org", f'# -*- mode: org; jinx-local-words: "mesage"; -*-\n{TEXT}'),
        ("markdown", f"<!-- cSpell:words plist, mesage --> {TEXT}"),
        ("python", f"x = 1  # cspell:ignore mesage\n\n# {TEXT}"),
        ("c", f"/* spell-checker: words mesage */\n\n// {TEXT}"),
        (
            "notebook",
            json.dumps({"cells": [{"cell_type": "markdown", "source": f"<!-- cspell:word mesage -->\n{TEXT}"}]}),
        ),
    ],
)
def test_a_listed_word_is_spelt_rightly(syntax, source):
    assert flagged(source, syntax) == ["recieved", "form"]


@pytest.mark.parametrize("other", ["Write `LocalWords: mesage` there.", "<!-- cspell:ignoreRegExp mesage -->"])
def test_other_mentions_list_nothing(other):
    assert flagged(f"{other}\n\n{TEXT}", "markdown") == ["recieved", "mesage", "form"]
