"""A VS Code window, worked by keyboard and mouse and read from what it draws."""

import json
import re
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import Browser, Locator, expect
from playwright.sync_api import TimeoutError as PlaywrightTimeoutError

from chromium import DEADLINE_SECONDS
from vscode.code_server import wait_until

SQUIGGLE = ".squiggly-error, .squiggly-warning, .squiggly-info"
ENVIRONMENT = ".view-overlays [class*=TextEditorDecorationType]"
# Squiggles and highlights are boxes behind the text, so the characters are matched to them by position.
_TEXT_OVER = """(editor, selector) => [...editor.querySelectorAll(selector)].map((overlay) => {
    const box = overlay.getBoundingClientRect();
    const nodes = document.createTreeWalker(editor.querySelector(".view-lines"), NodeFilter.SHOW_TEXT);
    let covered = "";
    while (nodes.nextNode()) {
        for (let index = 0; index < nodes.currentNode.length; index++) {
            const range = new Range();
            range.setStart(nodes.currentNode, index);
            range.setEnd(nodes.currentNode, index + 1);
            const { x, y, width, height } = range.getBoundingClientRect();
            const [across, down] = [x + width / 2, y + height / 2];
            if (box.left < across && across < box.right && box.top < down && down < box.bottom) covered += range;
        }
    }
    return covered.replaceAll("\\u00a0", " ");
})"""


def configure(folder: Path, settings: dict[str, object]) -> None:
    """The workspace's settings, since code-server does not notice a change to the user's."""
    (folder / ".vscode").mkdir(exist_ok=True)
    (folder / ".vscode/settings.json").write_text(json.dumps(settings))


class Window:
    def __init__(self, browser: Browser, address: str, place: Path) -> None:
        """`place` is a folder, or the file of a workspace with several."""
        self.folder = place if place.is_dir() else place.parent
        self.page = browser.new_page(locale="en-US", reduced_motion="reduce")
        self.page.set_default_timeout(DEADLINE_SECONDS * 1000)
        self.page.goto(f"{address}/?{urlencode({'folder' if place.is_dir() else 'workspace': place})}")
        self.editor = self.page.locator(".editor-group-container.active .editor-instance .monaco-editor").first
        self.cell = self.page.locator(".notebookOverlay .cell-editor-container .monaco-editor").first
        self.status = self.page.locator("[id='eigenword.eigenword.status']")
        self.notifications = self.page.locator(".notification-toast")
        self.problems = self.page.locator(".markers-panel")
        self.press = self.page.keyboard.press
        self.type = self.page.keyboard.type
        self._restricted_mode = self.page.locator("[id^='status.workspaceTrust']")
        self._restricted_mode.wait_for()

    def trust(self) -> None:
        self._restricted_mode.click()
        self.page.locator(".workspace-trust-editor").get_by_role("button", name=re.compile(r"^Trust\b")).first.click()
        self._restricted_mode.wait_for(state="hidden")

    def command(self, title: str) -> None:
        self._pick(f">{title}", title)

    def open(self, name: str, text: str) -> None:
        file = self.folder / name
        file.write_text(text, encoding="utf-8")
        self._pick(str(file), file.name)
        expect(self.editor).to_have_attribute("data-uri", re.compile(f"/{re.escape(name)}$"))

    def open_notebook(self, name: str, text: str) -> None:
        file = self.folder / name
        file.write_text(text, encoding="utf-8")
        self._pick(str(file), file.name)
        self.cell.wait_for()

    def go_to(self, line: int, column: int) -> None:
        self._pick(f":{line}:{column}", f"line {line}")

    def quick_fix(self, title: str) -> None:
        self.point_at_quick_fix(title)
        self.press("Enter")

    def point_at_quick_fix(self, title: str) -> None:
        action = self.page.locator(".action-widget .monaco-list-row.action", has_text=title).first

        def open_menu() -> bool:
            """On a slow machine, VS Code's own look for a light bulb can cancel ours, which then shows nothing."""
            self.page.wait_for_timeout(1000)
            if not action.is_visible():
                self.press("Control+.")
            with suppress(PlaywrightTimeoutError):
                action.wait_for(timeout=8000)
            return action.is_visible()

        wait_until(f"the quick fix {title}", open_menu)
        while "focused" not in action.get_attribute("class"):
            self.press("ArrowDown")

    def hover(self, line: int, column: int) -> Locator:
        self.go_to(line, column)
        self.press("Control+k")
        self.press("Control+i")
        return self.editor.locator(".monaco-hover:visible")

    def choose(self, row: str) -> None:
        self.page.locator(".quick-input-list .monaco-list-row", has_text=row).first.click()
        self.page.mouse.move(0, 0)  # A pointer left over the editor dismisses hovers.

    def expect_notification(self, text: str | re.Pattern[str]) -> None:
        expect(self.notifications.filter(has_text=text).first).to_be_visible()

    def answer(self, notification: str, button: str) -> None:
        self.notifications.filter(has_text=notification).get_by_role("button", name=button, exact=True).click()
        self.page.mouse.move(0, 0)

    def expect_text(self, *lines: str, editor: Locator | None = None) -> None:
        expect((editor or self.editor).locator(".view-line")).to_have_text(list(lines))

    def text_over(self, overlay: str, editor: Locator | None = None) -> list[str]:
        return (editor or self.editor).evaluate(_TEXT_OVER, overlay)

    def expect_over(self, overlay: str, expected: list[str], editor: Locator | None = None) -> None:
        wait_until(f"{expected} over {overlay}", lambda: self.text_over(overlay, editor) == expected)

    def expect_squiggles(self, *words: str, editor: Locator | None = None) -> None:
        self.expect_over(SQUIGGLE, list(words), editor)

    def _pick(self, typed: str, row: str) -> None:
        self.press("F1")
        self.page.locator(".quick-input-box input").fill(typed)
        self.choose(row)
