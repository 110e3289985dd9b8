import os
import signal
import zipfile

import pytest
from playwright.sync_api import expect

from vscode.code_server import process_ids, wait_until, write_script
from vscode.window import configure

FORM = "The parcel came form the north."


@pytest.fixture
def restart(window):
    def run():
        window.command("Notifications: Clear All Notifications")
        window.command("eigenword: Restart Server")

    return run


@pytest.fixture
def server(profile, restart):
    """The eigenword on PATH, which a test may break."""
    program = profile.programs / "eigenword"
    yield program
    profile.write_server(program)
    restart()


def test_the_package_holds_the_wheel_and_the_wheel_a_pack(vsix):
    with zipfile.ZipFile(vsix) as package:
        (name,) = (name for name in package.namelist() if name.endswith(".whl"))
        with zipfile.ZipFile(package.open(name)) as wheel:
            assert "eigenword/grammars/en/manifest.json" in wheel.namelist()


def test_the_extensions_page_shows_its_picture(window):
    window.command("Extensions: Focus on Extensions View")
    window.page.locator(".extension-list-item", has_text="eigenword").first.click()
    page = window.page.frame_locator("iframe.webview").frame_locator("iframe")
    expect(page.get_by_role("heading", name="What it does not check")).to_be_attached()
    wait_until("the picture", lambda: page.get_by_role("img").evaluate("(picture) => picture.naturalWidth"))
    window.command("View: Show Explorer")


def test_a_killed_server_comes_back_a_few_times(window, server, restart):
    window.open("killed.txt", FORM)
    window.expect_squiggles("form")
    for crashes in range(1, 4):
        os.kill(process_ids(server)[-1], signal.SIGKILL)
        # The squiggle is gone too briefly to be seen, so the new server shows itself in a new file.
        window.open(f"killed{crashes}.txt", " ".join([FORM] * (crashes + 1)))
        window.expect_squiggles(*["form"] * (crashes + 1))
    os.kill(process_ids(server)[-1], signal.SIGKILL)
    window.expect_squiggles()
    expect(window.notifications).to_contain_text(["keeps stopping"])
    window.command("Notifications: Clear All Notifications")
    window.status.click()
    window.expect_squiggles(*["form"] * 4)


def test_a_broken_server_gets_one_message_and_its_words_are_in_the_log(window, server, profile, restart):
    write_script(server, "echo 'No module named numpy' >&2; exit 1")
    restart()
    expect(window.notifications).to_contain_text(["ended without answering"])
    expect(window.notifications).to_have_count(1)
    window.answer("ended without answering", "Show Log")
    # VS Code sometimes draws a newly opened Output panel empty, so the words are read from the channel's file.
    expect(window.page.locator(".output-view")).to_have_attribute("aria-label", "eigenword - Output")
    wait_until("the server's words in the log", lambda: "No module named numpy" in profile.log())
    window.command("View: Toggle Panel Visibility")


def test_a_server_that_never_answers_does_not_block_a_restart(window, server, profile, restart):
    window.open("silent.txt", FORM)
    write_script(server, 'touch "$0.waiting"; exec sleep 600')
    restart()
    wait_until("the silent server", server.with_suffix(".waiting").exists)
    window.expect_squiggles()
    profile.write_server(server)
    restart()
    window.expect_squiggles("form")


def test_a_wrong_server_path_is_named(window, profile):
    window.open("setting.txt", FORM)
    configure(window.folder, {"eigenword.serverPath": "${workspaceFolder}/checker"})
    expect(window.notifications).to_contain_text([f"names {window.folder}/checker, but there is no such program"])
    window.expect_squiggles()
    profile.write_server(window.folder / "checker")
    window.command("eigenword: Restart Server")
    window.expect_squiggles("form")
    assert process_ids(window.folder / "checker")
    configure(window.folder, {})
    wait_until("the server on PATH", lambda: profile.log().rpartition("Using ")[2].startswith(str(profile.programs)))


def test_an_untrusted_workspace_supplies_no_paths(open_window, profile, tmp_path):
    profile.write_server(tmp_path / "checker")
    settings = {"eigenword.serverPath": str(tmp_path / "checker"), "eigenword.packs": [str(tmp_path / "no-pack")]}
    configure(tmp_path, settings)
    (tmp_path / "eigenword.toml").write_text('packs = ["no-pack"]')
    window = open_window(tmp_path)
    with window.page:
        window.open("untrusted.txt", FORM)
        window.expect_squiggles("form")
        assert not process_ids(tmp_path / "checker")
        expect(window.notifications).to_have_count(0)
        window.trust()
        expect(window.notifications).to_contain_text(["no-pack: no such pack folder"])
        assert process_ids(tmp_path / "checker")
