import json
import re

import pytest
from playwright.sync_api import expect

from vscode.window import configure

FORM = "The parcel came form the north."
THEN = "It is faster then before."
DANISH = "Hun har købt en hus på landet."


@pytest.fixture(scope="module")
def two_folders(open_window, tmp_path_factory):
    top = tmp_path_factory.mktemp("folders")
    for name, settings in {
        "english": {},
        "danish": {"eigenword.language": "da", "eigenword.fileTypes": ["markdown"]},
    }.items():
        (top / name).mkdir()
        configure(top / name, settings)
    (top / "both.code-workspace").write_text(json.dumps({"folders": [{"path": "english"}, {"path": "danish"}]}))
    window = open_window(top / "both.code-workspace")
    with window.page:
        window.trust()
        yield window


def files_in_problems(window):
    return window.problems.locator(".monaco-list-row[aria-level='1'] .label-name")


def test_check_workspace_fills_problems_for_closed_files(two_folders):
    window = two_folders
    (window.folder / "english/closed.md").write_text(FORM)
    (window.folder / "english/clean.md").write_text("The parcel came from the north.")
    (window.folder / "danish/lukket.md").write_text(DANISH)
    window.command("eigenword: Check Workspace")
    window.expect_notification(re.compile(r"checked \d+ files: 2 findings"))
    expect(files_in_problems(window).filter(has_text="closed.md")).to_have_count(1)
    expect(files_in_problems(window).filter(has_text="lukket.md")).to_have_count(1)
    window.command("eigenword: Clear Findings of Closed Files")
    expect(files_in_problems(window)).to_have_count(0)
    window.command("View: Toggle Panel Visibility")


def test_check_workspace_shows_progress_and_can_be_cancelled(two_folders):
    window = two_folders
    books = [window.folder / f"english/book{number}.txt" for number in range(300)]
    for number, book in enumerate(books):
        book.write_text(
            "".join(f"Page {page} of book {number} tells of the road to the north.\n\n" for page in range(1000))
        )
    window.command("eigenword: Check Workspace")
    window.expect_notification(re.compile(r"\d+ of 3\d\d files"))
    window.answer("is checking the workspace", "Cancel")
    window.expect_notification("was stopped after")
    window.command("eigenword: Clear Findings of Closed Files")
    for book in books:
        book.unlink()


def test_each_folder_has_its_own_settings(two_folders):
    window = two_folders
    window.open("danish/noter.md", DANISH)
    expect(window.status).to_have_text("eigenword 1")
    window.open("danish/left-out.txt", DANISH)
    expect(window.status).to_be_hidden()
    window.open("english/notes.txt", FORM)
    window.expect_squiggles("form")
    configure(window.folder / "english", {"eigenword.kinds": ["article"]})
    window.expect_squiggles()
    configure(window.folder / "english", {})
    window.open("danish/mere.md", DANISH)
    expect(window.status).to_have_text("eigenword 1")


def test_a_notebooks_cells_follow_its_folder(two_folders):
    window = two_folders
    (window.folder / "english/deep").mkdir()
    (window.folder / "english/deep/eigenword.toml").write_text("spelling = true")
    cell = {"cell_type": "code", "source": [f"a = '{FORM}'  # We recieved it. {THEN}"], "metadata": {}, "outputs": []}
    notebook = {"cells": [cell], "metadata": {"language_info": {"name": "python"}}, "nbformat": 4, "nbformat_minor": 2}
    window.open_notebook("english/deep/study.ipynb", json.dumps(notebook))
    window.expect_squiggles("recieved", "then", editor=window.cell)


def test_checking_can_be_turned_off_and_stays_off(two_folders):
    window = two_folders
    window.open("english/toggled.txt", FORM)
    window.expect_squiggles("form")
    window.command("eigenword: Turn Checking Off or On")
    window.expect_squiggles()
    with window.page.expect_navigation():
        window.command("Developer: Reload Window")
    expect(window.status).to_have_attribute("aria-label", re.compile("off"))
    window.command("eigenword: Turn Checking Off or On")
    window.expect_squiggles("form")
