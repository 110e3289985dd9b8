"""The system's Chromium under Playwright, for the tests of the web page and of VS Code."""

import shutil
from collections.abc import Iterator
from contextlib import contextmanager

import pytest
from playwright.sync_api import Browser, expect, sync_playwright

DEADLINE_SECONDS = 120


def find_chromium() -> str:
    found = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    return found or pytest.skip("Chromium is not installed; .ci/install-vscode.sh installs it")


@contextmanager
def launch_chromium() -> Iterator[Browser]:
    """Playwright runs an event loop meanwhile, so this must end before another folder's asyncio tests begin."""
    program = find_chromium()
    expect.set_options(timeout=DEADLINE_SECONDS * 1000)
    offline = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=program, args=offline) as browser:
        yield browser
