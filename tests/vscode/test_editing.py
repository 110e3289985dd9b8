from playwright.sync_api import expect

from small_model import SUBTLE, THRESHOLD, small_model
from vscode.window import ENVIRONMENT, configure

FORM = "The parcel came form the north."
THEN = "It is faster then before."


def test_a_finding_after_an_emoji_is_shown_explained_and_fixed(window):
    window.open("notes.md", f"😀 {FORM}")
    window.expect_squiggles("form")
    expect(window.status).to_have_text("eigenword 1")

    window.go_to(1, 21)
    window.press("Control+k")
    window.press("Control+i")
    hover = window.editor.locator(".monaco-hover:visible")
    expect(hover).to_contain_text("“from”")
    expect(hover).to_contain_text("Likelihood")
    expect(hover).to_contain_text("Decided by")
    assert hover.inner_text().count("Did you mean") == 1
    window.press("Escape")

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


def test_an_ignored_finding_goes_away(window):
    window.open("ignored.txt", FORM)
    window.expect_squiggles("form")
    window.go_to(1, 18)
    window.quick_fix("Ignore this")
    window.expect_squiggles()
    window.expect_text(FORM)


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
    window.open("threshold.txt", FORM)
    window.expect_squiggles("form")
    configure(window.folder, {"eigenword.threshold": 1})
    window.expect_squiggles()
    configure(window.folder, {})
    window.expect_squiggles("form")


def test_the_second_opinion_can_be_turned_on_and_off(window):
    settings = {"eigenword.threshold": THRESHOLD, "eigenword.model": str(small_model())}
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
