import pytest
from playwright.sync_api import expect

FORM = "The parcel came form the north."


@pytest.fixture
def store(window, request):
    """The project's ignores, with the cursor on a finding."""
    window.open(f"{request.node.name[5:30]}.txt", FORM)
    window.expect_squiggles("form")
    window.go_to(1, 18)
    return window.folder / ".eigenword-ignore.toml"


def test_ignoring_says_where_it_is_stored_and_can_be_undone(window, store):
    window.point_at_quick_fix("Ignore this")
    expect(window.page.locator(".action-widget .monaco-list-row.action", has_text="gnore")).to_have_count(3)
    window.press("Enter")
    window.expect_squiggles()
    window.expect_text(FORM)
    assert "form" in store.read_text()
    expect(window.notifications).to_have_count(1)
    window.answer(store.name, "Undo")
    window.expect_squiggles("form")


def test_an_added_word_is_taken_back_from_the_palette(window, store):
    window.quick_fix("More ways")
    window.choose("Add word")
    window.expect_squiggles()
    assert "[[word]]" in store.read_text()
    window.command("eigenword: Stop Ignoring")
    window.choose(store.name)
    window.expect_squiggles("form")


def test_ignoring_until_restart(window, store):
    window.quick_fix("until restart")
    window.expect_squiggles()
    window.command("eigenword: Restart Server")
    window.expect_squiggles("form")
