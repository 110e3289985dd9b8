import json
import re
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from frozen import FALLIBLE_IN_VSCODE, FALLIBLE_TOML, SUBTLE, UNSAFE
from small_model import small_model
from vscode.window import ENVIRONMENT, configure

FORM = "The parcel came form the north."
THEN = "It is faster then before."


def check(file, *options):
    command = [sys.executable, "-m", "eigenword", "check", *options, file]
    return subprocess.run(command, capture_output=True, encoding="utf-8").stdout


def test_a_finding_after_an_emoji_is_shown_and_fixed(window):
    window.open("notes.md", f"😀 {FORM}")
    window.expect_squiggles("form")
    expect(window.status).to_have_text("eigenword 1")

    window.go_to(1, 21)
    window.quick_fix("with “from”")
    window.expect_text("😀 The parcel came from the north.")
    window.expect_squiggles()

    window.press("End")
    window.type(f" {THEN}")
    window.expect_squiggles("then")
    window.go_to(1, 50)
    window.quick_fix("with “than”")
    window.expect_text("😀 The parcel came from the north. It is faster than before.")
    window.expect_squiggles()
    expect(window.status).to_have_text("eigenword")


def test_a_hover_says_each_thing_once_and_as_the_command_does(window):
    window.open("hover.txt", FORM)
    window.expect_squiggles("form")
    file = window.folder / "hover.txt"
    (finding,) = json.loads(check(file, "--format", "json"))["findings"]
    hover = window.hover(1, 18)
    expect(hover).to_contain_text(f"Likelihood {re.search(r'[0-9]+%', check(file))[0]}")
    text = " ".join(hover.inner_text().split())
    first, second = (entry["meaning"] for entry in finding["meanings"])
    for part in (finding["message"], "Decided by", finding["evidence"], first, second):
        assert text.count(part) == 1, text


def test_the_environment_is_highlighted_at_the_cursor_and_listed_in_problems(window):
    window.open("environment.txt", f"Good news. {FORM}")
    window.expect_squiggles("form")
    assert window.text_over(ENVIRONMENT) == []
    window.go_to(1, 29)
    window.editor.locator(ENVIRONMENT).wait_for(state="attached")
    (environment,) = window.text_over(ENVIRONMENT)
    assert "form" in environment != "form"
    assert environment in FORM

    window.press("Home")
    window.expect_over(ENVIRONMENT, [])
    window.command("Problems: Focus on Problems View")
    window.page.get_by_role("textbox", name="Filter Problems").fill("environment.txt")
    expect(window.page.locator(".markers-panel .monaco-list-row[aria-level='3']")).to_have_count(1)
    expect(window.page.locator(".markers-panel")).to_contain_text(f"Decided by “{environment}”")
    window.command("View: Toggle Panel Visibility")


def test_fix_all_is_one_step_to_undo(window):
    slips = "It is faster then before. It is much better then that."
    window.open("all.txt", slips)
    expect(window.editor.locator(".squiggly-error")).to_have_count(2)
    window.command("eigenword: Fix All Likely Errors in This File")
    window.expect_text(slips.replace("then", "than"))
    window.press("Control+z")
    window.expect_text(slips)


def test_fix_all_leaves_what_is_not_safe_and_says_so(window):
    twin = window.folder / "doubtful/twin.md"
    twin.parent.mkdir()
    twin.with_name("eigenword.toml").write_text(FALLIBLE_TOML)
    text = f"{THEN} {UNSAFE}"
    window.open("doubtful/unsafe.md", text)
    twin.write_text(text)
    safe = [finding["safe"] for finding in json.loads(check(twin, "--format", "json"))["findings"]]
    assert set(safe) == {True, False}
    check(twin, "--fix")
    window.command("eigenword: Fix All Likely Errors in This File")
    window.expect_text(twin.read_text())
    window.expect_notification(re.compile(f"fixed {safe.count(True)} .* left {safe.count(False)} .* not safe"))
    twin.with_name("eigenword.toml").unlink()  # its document stays open during later tests


def test_spelling_can_be_turned_on(window):
    configure(window.folder, {"eigenword.spelling": "off"})
    window.open("spelling.txt", f"We recieved it. {THEN}")
    window.expect_squiggles("then")
    configure(window.folder, {"eigenword.spelling": "on"})
    window.expect_squiggles("recieved", "then")


def test_a_quick_fix_follows_text_that_moved_while_its_menu_was_open(window):
    window.open("moved.txt", FORM)
    window.expect_squiggles("form")
    window.go_to(1, 18)
    window.point_at_quick_fix("with “from”")
    (window.folder / "moved.txt").write_text(f"Good news. {FORM}")
    window.expect_text(f"Good news. {FORM}")
    window.press("Enter")
    window.expect_text("Good news. The parcel came from the north.")


def test_an_untitled_document(window):
    window.command("File: New Untitled Text File")
    expect(window.editor).to_have_attribute("data-uri", "untitled:Untitled-1")
    window.type(THEN)
    window.expect_squiggles("then")
    window.go_to(1, 15)
    window.quick_fix("with “than”")
    window.expect_text("It is faster than before.")


def test_the_commit_message_box(window):
    window.press("Control+Shift+G")
    box = window.page.locator(".scm-editor .monaco-editor")
    box.click()
    window.type(THEN)
    window.expect_squiggles("then", editor=box)
    for _ in range(len("en before.")):
        window.press("ArrowLeft")
    window.quick_fix("with “than”")
    window.expect_text("It is faster than before.", editor=box)


def test_the_threshold_takes_effect_at_once(window):
    configure(window.folder, FALLIBLE_IN_VSCODE)
    window.open("threshold.txt", THEN)
    window.expect_squiggles("then")
    configure(window.folder, FALLIBLE_IN_VSCODE | {"eigenword.threshold": 0.95})
    window.expect_squiggles()
    configure(window.folder, FALLIBLE_IN_VSCODE)
    window.expect_squiggles("then")


def test_the_severity_can_be_capped_and_the_new_kinds_and_regions_are_accepted(window):
    window.open("capped.txt", f"It is a apple. {THEN}")
    window.expect_squiggles("a", "then")
    kinds = ["confusion", "missing", "extra"]
    configure(
        window.folder, {"eigenword.maxSeverity": "information", "eigenword.kinds": kinds, "eigenword.language": "en-GB"}
    )
    window.expect_squiggles("then")
    window.expect_over(".squiggly-info", ["then"])
    expect(window.notifications).to_have_count(0)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("manual.texi", f"@example\n{FORM}\n@end example\n\n{THEN}"),
        ("book.xml", f"<book>\n<screen>{FORM}</screen>\n<para>{THEN}</para>\n</book>"),
        ("topic.dita", f"<topic><body>\n<codeblock>{FORM}</codeblock>\n<p>{THEN}</p>\n</body></topic>"),
        ("App.vue", f"<template><p>{THEN}</p></template>\n<script>let a = '{FORM}'</script>"),
        ("App.svelte", f"<script>let a = '{FORM}'</script>\n<p>{THEN}</p>"),
    ],
    ids=["texinfo", "docbook", "dita", "vue", "svelte"],
)
def test_each_format_is_read_as_itself(window, name, text):
    window.open(name, text)
    window.expect_squiggles("then")


def test_the_second_opinion_can_be_turned_on_and_off(window):
    settings = FALLIBLE_IN_VSCODE | {"eigenword.model": str(small_model())}
    configure(window.folder, settings)
    window.open("deep.txt", f"{FORM}\n\n{SUBTLE}")
    window.expect_squiggles("form")
    configure(window.folder, settings | {"eigenword.deep": "on"})
    window.expect_squiggles("form", "is")
    configure(window.folder, settings | {"eigenword.deep": "off"})
    window.expect_squiggles("form")


def test_comments_are_checked_until_their_file_type_is_taken_out(window):
    window.open("parcel.py", f"speed = '{THEN}'  # {FORM}")
    window.expect_squiggles("form")
    configure(window.folder, {"eigenword.fileTypes": ["markdown"]})
    window.expect_squiggles()
    expect(window.status).to_be_hidden()
    configure(window.folder, {})
    window.expect_squiggles("form")
