import json

import pytest

from eigenword import check
from eigenword.workspace.ignores import load_ignores

PROSE = ["# Café 😀\n", 'The "second" model is much faster\n', "then the first one"]
CODE = ["# The parcel came form the north.\n", 'print("The parcel came form the north.")']
OUTPUT = {"name": "stdout", "output_type": "stream", "text": ["The parcel came form the north.\n"]}
NOTEBOOK = json.dumps(
    {
        "cells": [
            {"cell_type": "code", "metadata": {}, "outputs": [OUTPUT], "source": CODE},
            {"cell_type": "markdown", "metadata": {}, "source": PROSE},
        ],
        "metadata": {"language_info": {"name": "python"}},
        "nbformat": 4,
    },
    indent=1,
)


@pytest.fixture
def notebook(project):
    return project.write("a.ipynb", NOTEBOOK)


def test_json_gives_the_place_in_the_file_and_in_the_cell(project, notebook):
    found = project.findings(".")
    assert [(f["text"], f["cell"], f["cell_line"], f["cell_column"]) for f in found] == [
        ("form", 1, 1, 19),
        ("then", 2, 3, 1),
    ]
    assert all(NOTEBOOK[f["start"] : f["end"]] == f["text"] for f in found)


@pytest.mark.parametrize("name", ["text", "line", "github", "sarif", "html"])
def test_every_format_names_the_cell_and_shows_no_json(project, notebook, name):
    shown = project.run("check", "--format", name, ".").stdout.decode()
    assert "cell 2" in shown
    assert "faster\\" not in shown


def test_fix_changes_only_the_words(project, notebook):
    project.run("check", "--fix", "a.ipynb")
    mended = NOTEBOOK.replace("# The parcel came form", "# The parcel came from").replace('"then the', '"than the')
    assert notebook.read_text() == mended


def test_a_finding_that_is_ignored_here_is_ignored_in_an_editors_cell(project, notebook):
    project.said("ignore", "a.ipynb:cell 2:3:1")
    assert project.flagged(".") == [("a.ipynb", "form")]
    cell = "".join(PROSE)
    assert (found := check(cell, syntax="markdown"))
    assert load_ignores(notebook).filter(found, cell) == []


def test_a_word_at_the_very_end_of_a_cell_is_whole(project):
    project.write("a.ipynb", json.dumps({"cells": [{"cell_type": "markdown", "source": "It was not recieved"}]}))
    assert "“recieved” is ignored" in project.said("ignore", "--spelling", "a.ipynb:cell 1:1")[0]


def test_a_broken_notebook_is_named_and_left_alone(project):
    file = project.write("a.ipynb", NOTEBOOK[:-9])
    done = project.run("check", "--fix", ".")
    assert (done.returncode, done.stderr.count("\n"), file.read_text()) == (2, 1, NOTEBOOK[:-9])
    assert done.stderr.startswith("eigenword: a.ipynb: ")
