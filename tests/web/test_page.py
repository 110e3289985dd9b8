import re

import pytest
from playwright.sync_api import expect

from chromium import launch_chromium
from frozen import FALLIBLE_TOML
from web.serving import serve

FORM = "The parcel came form the north."
THEN = "It is faster then before."


@pytest.fixture(scope="module")
def browser():
    with launch_chromium() as launched:
        yield launched


@pytest.fixture
def page(browser, url):
    """Every test also shows that the page raises no error and asks nothing of another host."""
    with browser.new_page() as opened:
        errors, requests = [], []
        opened.on("pageerror", lambda error: errors.append(error))
        opened.on("request", lambda request: requests.append(request.url))
        opened.goto(url)
        expect(opened.locator("#status")).to_have_text("Nothing to check yet")
        yield opened
        assert not errors
        assert all(request.startswith("http://127.0.0.1:") for request in requests)


def write(page, text, *flagged):
    page.get_by_role("textbox").fill(text)
    expect_marks(page, *flagged)


def expect_marks(page, *words):
    expect(page.locator("#findings")).to_have_attribute("aria-busy", "false")
    expect(page.locator("mark")).to_have_text(list(words))


def point_at(page, word):
    box = page.locator("mark", has_text=word).bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)


def test_pointing_at_a_word_shows_its_environment_counts_and_meanings(page):
    with page.expect_response("**/check") as response:
        write(page, f"😀 {THEN}", "then")
    (finding,) = response.value.json()["findings"]
    point_at(page, "then")
    card = page.locator("#card")
    expect(card.locator(".message")).to_have_text(finding["message"])
    expect(card.locator(".environment")).to_have_text(finding["environment"]["text"])
    assert [each["word"] for each in finding["counts"]] == ["than", "then"]
    expect(card.locator(".evidence")).to_contain_text(f"than” occurs {finding['counts'][0]['count']:,} times")
    expect(card.locator("dt")).to_have_text(["than", "then"])
    expect(card.locator("dd")).to_have_text([each["meaning"] for each in finding["meanings"]])
    highlighted = page.evaluate("[...CSS.highlights.get('environment')].map(String)")
    assert "then".join(highlighted) == finding["environment"]["text"]
    page.mouse.move(0, 0)
    expect(card).to_be_hidden()


def test_a_click_fixes_the_word_after_emoji_and_undo_takes_it_back(page):
    text = f"😀👩‍🔬 {FORM}\n\n{THEN}"
    write(page, text, "form", "then")
    point_at(page, "form")
    page.locator("#card").get_by_role("button", name="with “from”").click()
    expect(page.get_by_role("textbox")).to_have_value(text.replace("form", "from"))
    expect_marks(page, "then")
    page.keyboard.press("ControlOrMeta+z")
    expect(page.get_by_role("textbox")).to_have_value(text)
    expect_marks(page, "form", "then")


def test_a_finding_without_a_fix_names_its_word_in_the_list(page):
    page.locator("#syntax").select_option("markdown")
    write(page, "See [the parcel came form the north][] today.", "form")
    expect(page.locator("#findings")).to_contain_text("“from”")
    expect(page.locator("#findings button")).to_have_count(0)


def test_a_fix_finds_its_word_before_the_server_has_seen_an_edit(page):
    write(page, FORM, "form")
    page.route("**/check", lambda route: None)
    page.get_by_role("textbox").fill(f"Good news. {FORM}")
    page.locator("#findings").get_by_role("button", name="with “from”").click()
    expect(page.get_by_role("textbox")).to_have_value("Good news. The parcel came from the north.")


def test_the_keyboard_works_down_the_list(page):
    page.keyboard.type(f"{FORM} {THEN}")
    expect_marks(page, "form", "then")
    page.keyboard.press("Tab")
    expect(page.locator("#card")).to_contain_text("from")
    page.keyboard.press("Enter")
    expect_marks(page, "then")
    expect(page.locator("#card")).to_contain_text("than")
    page.keyboard.press("Enter")
    expect(page.get_by_role("textbox")).to_have_value("The parcel came from the north. It is faster than before.")
    expect(page.get_by_role("textbox")).to_be_focused()


def test_the_caret_opens_the_card_and_escape_closes_it(page):
    write(page, THEN, "then")
    for _ in range(len("en before.")):
        page.keyboard.press("ArrowLeft")
    expect(page.locator("#card")).to_be_visible()
    page.keyboard.press("Tab")
    expect(page.locator("#card button").first).to_be_focused()
    page.keyboard.press("Escape")
    expect(page.locator("#card")).to_be_hidden()
    expect(page.get_by_role("textbox")).to_be_focused()


def test_the_slider_sets_the_threshold(page, tmp_path):
    (tmp_path / "eigenword.toml").write_text(FALLIBLE_TOML)
    with serve(tmp_path) as url:
        page.goto(url)
        write(page, THEN, "then")
        page.get_by_role("slider").press("End")
        expect(page.locator("output")).to_have_text("100%")
        expect_marks(page)
        for _ in range(4):
            page.get_by_role("slider").press("PageDown")
        expect(page.locator("output")).to_have_text("60%")
        expect_marks(page, "then")


def test_a_likelier_slip_is_coloured_more_strongly(page):
    def doubt_the_second(route):
        answer = route.fetch().json()
        answer["findings"][1]["likelihood"] /= 2
        route.fulfill(json=answer)

    page.route("**/check", doubt_the_second)
    write(page, f"{FORM} {THEN}", "form", "then")
    colours = page.locator("mark").evaluate_all("marks => marks.map(mark => getComputedStyle(mark).backgroundColor)")
    first, second = (float(re.search(r"([\d.]+)\)", colour)[1]) for colour in colours)
    assert first > second


def test_pasted_markup_stays_text(page):
    text = f'<img src="x" onerror="document.title = 1"><script>document.title = 1</script>\n\n<i>&amp;</i> {FORM}'
    write(page, text, "form")
    point_at(page, "form")
    expect(page.locator("#card")).to_be_visible()
    assert page.locator("#marks").text_content() == f"{text}\n"
    expect(page.locator("main img, main script, main i")).to_have_count(0)


def test_a_meaning_from_a_users_file_stays_text(page):
    def with_markup(route):
        answer = route.fetch().json()
        answer["findings"][0]["meanings"] = [{"word": "<i>a</i>", "meaning": "<img src=x>"}]
        route.fulfill(json=answer)

    page.route("**/check", with_markup)
    write(page, FORM, "form")
    point_at(page, "form")
    expect(page.locator(".meanings")).to_have_text("<i>a</i><img src=x>")


def test_the_format_decides_what_is_prose(page):
    write(page, f"# {FORM}\nSpeed = '{THEN}'", "form", "then")
    page.get_by_label("Format").select_option("python")
    expect_marks(page, "form")


def test_the_marks_lie_under_their_words_in_a_long_text(page):
    write(page, "We met at the station, and we walked to the office together. " * 80 + f"\n\n{FORM}\n", "form")
    assert page.evaluate("text.scrollHeight === marks.offsetHeight && text.clientWidth === marks.offsetWidth")
    page.locator("#findings button").first.focus()
    expect(page.locator("mark")).to_be_in_viewport()
    expect(page.locator("#card")).to_be_in_viewport(ratio=1)


def test_a_stopped_server_is_reported_and_the_text_is_kept(page, tmp_path):
    with serve(tmp_path) as url:
        page.goto(url)
        write(page, FORM, "form")
    write(page, THEN)
    expect(page.locator("#status")).to_have_text(re.compile("Not checked: the server does not answer"))
    expect(page.get_by_role("textbox")).to_have_value(THEN)
