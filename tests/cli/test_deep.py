"""`check --deep` and `download`."""

import hashlib
import json
import os
import pty
import sys
import termios
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest

from eigenword.folders import cache_folder
from eigenword.masked.hub import FILES, REVISIONS
from frozen import FALLIBLE_TOML, RIGHT, SUBTLE
from small_model import NAME, small_model

FORM = "The parcel came form the north."
USUAL_MODEL = "FacebookAI/roberta-base"
NO_SOCKETS = """
import os, sys
sys.addaudithook(lambda event, _: event in ("socket.connect", "socket.getaddrinfo") and os._exit(70))
"""


@pytest.fixture
def deep(project):
    """The flags for the small model, in a project whose user has downloaded nothing."""
    project.environment["HF_HUB_CACHE"] = str(project.folder.parent / "cache")
    project.cache.mkdir()
    (project.cache / "models").symlink_to(cache_folder("models"))  # so that the tests convert it only once
    project.write("notes.txt", f"{FORM}\n\n{RIGHT}\n\n{SUBTLE}\n")
    project.write("eigenword.toml", FALLIBLE_TOML)
    return "--deep", "--model", str(small_model())


@pytest.fixture
def hub(project, deep):
    """A stand-in for Hugging Face that has the small model under the usual one's name. Yields the paths asked for."""
    asked = []

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            asked.append(self.path)
            file = small_model() / self.path.rpartition("/")[2]
            is_held = self.path.startswith(f"/{USUAL_MODEL}/resolve/") and file.is_file()
            self.send_response(200 if is_held else 404)
            self.send_header("X-Repo-Commit", self.path.split("/")[-2].replace("main", "0" * 40))
            self.send_header("ETag", f'"{hashlib.sha1(file.name.encode()).hexdigest()}"')
            self.send_header("Content-Length", str(file.stat().st_size if is_held else 0))
            self.end_headers()
            return file if is_held else None

        def do_GET(self):
            if file := self.do_HEAD():
                with file.open("rb") as opened:
                    self.connection.sendfile(opened)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, daemon=True).start()
        project.environment |= {"HF_ENDPOINT": f"http://127.0.0.1:{server.server_port}", "no_proxy": "127.0.0.1"}
        project.environment.pop("HF_HUB_DISABLE_PROGRESS_BARS", None)
        yield asked
        server.shutdown()


def lines(project, *flags):
    return [finding["line"] for finding in project.findings(*flags, "notes.txt")]


def before_each_run(project, program):
    folders = str(project.write("site/sitecustomize.py", program).parent), os.environ.get("PYTHONPATH")
    project.environment["PYTHONPATH"] = os.pathsep.join(filter(None, folders))


def error_of(project, *arguments):
    done = project.run(*arguments)
    assert (done.returncode, done.stdout, done.stderr.count("\n")) == (2, b"", 1), done.stderr
    return done.stderr


def test_it_confirms_vetoes_and_finds_more(project, deep):
    assert lines(project) == [1, 3]
    plain, subtle = project.findings(*deep, "notes.txt")
    assert (plain["replacements"][0], plain["severity"]) == ("from", "error")
    assert (subtle["line"], subtle["text"], subtle["replacements"][0]) == (5, "is", "are")
    assert "came form" in plain["environment"]["text"] and "north" not in plain["environment"]["text"]
    assert "keys" in subtle["environment"]["text"]


def test_the_shipped_pack_takes_another_model_and_mended_text_is_not_flagged_back(project, deep):
    (project.folder / "eigenword.toml").unlink()
    project.write("notes.txt", FORM)
    project.write("mended.txt", SUBTLE.replace(" is ", " are ") + " " + FORM.replace("form", "from"))
    assert project.flagged(*deep, "--threshold", "0.1", "notes.txt", "mended.txt") == [("notes.txt", "form")]


def test_the_project_can_ask_for_it_and_a_flag_can_decline(project, deep):
    (project.folder / "model").symlink_to(small_model())
    project.write("eigenword.toml", f'{FALLIBLE_TOML}deep = true\nmodel = "model"')
    assert lines(project) == [1, 5]
    assert lines(project, "--no-deep") == [1, 3]


def test_small_files_that_are_read_together_get_the_findings_that_each_has_alone(project, deep):
    names = [project.write(f"{n}.txt", text).name for n, text in enumerate((SUBTLE, FORM, RIGHT, f"{FORM} {SUBTLE}"))]
    alone = [finding for name in names for finding in project.findings(*deep, "--no-cache", name)]
    assert project.findings(*deep, *names) == alone != []


def test_the_cache_serves_it_without_loading_the_model(project, deep):
    first = project.findings(*deep, "notes.txt")
    before_each_run(project, "import sys; sys.modules['eigenword.masked.model'] = None")
    assert project.findings(*deep, "notes.txt") == first
    assert project.run("check", *deep, "--no-cache", "notes.txt").returncode == 2


def test_explain_gives_its_odds(project, deep):
    assert b"without an edit tagger" in project.run("explain", *deep, SUBTLE, "is").stdout
    assert b"deep" not in project.run("explain", SUBTLE, "is").stdout


def test_without_the_extra_one_line_says_what_to_run(project):
    before_each_run(project, "import sys; sys.modules['tokenizers'] = None")
    project.write("one.txt", FORM)
    project.write("two.txt", FORM)
    error = error_of(project, "check", "--deep", "one.txt", "two.txt")
    assert f'{sys.executable} -m pip install "eigenword[deep]"' in error and "eigenword download" in error
    assert "eigenword[deep]" in error_of(project, "download")


def test_without_the_model_one_line_says_what_to_run(project, hub):
    assert "eigenword download" in error_of(project, "check", "--deep", "notes.txt")
    assert "nowhere: no config.json" in error_of(project, "check", "--deep", "--model", "nowhere", "notes.txt")
    assert not hub


def test_one_judge_alone_has_no_second_opinion(project):
    assert "--deep" in error_of(project, "check", "--deep", "--judge", "net", "-")


def test_a_downloaded_model_is_found_and_checking_opens_no_socket(project, hub):
    done = project.run("download")
    assert done.returncode == 0, done.stderr
    fetched = {path.partition("/resolve/")[2] for path in hub if "/resolve/" in path}
    assert fetched == {f"{REVISIONS[USUAL_MODEL]}/{file}" for file in FILES}
    before_each_run(project, NO_SOCKETS)
    assert lines(project, "--deep") == [1, 5]
    assert project.run("download", "--to", "again").returncode == 70


def test_a_download_into_a_folder_shows_its_progress(project, hub):
    terminal, its_end = pty.openpty()
    termios.tcsetwinsize(its_end, (24, 100))
    with project.start("download", USUAL_MODEL, "--to", "model", stderr=its_end) as process:
        assert process.stdout.read().decode().strip().endswith("model")
        assert process.wait() == 0
    shown = os.read(terminal, 1 << 16)
    os.close(terminal)
    os.close(its_end)
    assert b"%|" in shown
    assert json.loads((project.folder / "model/config.json").read_bytes())["model_type"] in NAME


def test_a_model_that_the_hub_lacks_is_named_in_one_line(project, hub):
    assert "no/such: cannot download" in error_of(project, "download", "no/such")
