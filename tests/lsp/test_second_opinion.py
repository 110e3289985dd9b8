"""The second opinion, as an editor sees it."""

import os
import signal
import sys
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path

import pytest

from frozen import FALLIBLE, RIGHT, SUBTLE
from lsp.samples import FORM, THEN, URI, actions_at, checked, fixes
from lsp.stdio_client import StdioClient, span
from small_model import small_model

TEXT = f"{FORM}\n\n{RIGHT}\n\n{SUBTLE}"
FAST, DEEP = [0, 2], [0, 4]


def lines(diagnostics):
    return [diagnostic["range"]["start"]["line"] for diagnostic in diagnostics]


def configure(client, **settings):
    client.notify("workspace/didChangeConfiguration", {"settings": {"eigenword": settings}})


def append(client, more):
    client.change(URI, {"range": span(TEXT, len(TEXT), len(TEXT)), "text": more})


@contextmanager
def stuck(client):
    """Holds the model's process still, as a slow machine would."""
    tasks = Path(f"/proc/{client.process.pid}/task")
    if not tasks.exists():
        pytest.skip("finding the server's child needs Linux")
    (worker,) = (int(child) for file in tasks.glob("*/children") for child in file.read_text().split())
    os.kill(worker, signal.SIGSTOP)
    try:
        yield
    finally:
        os.kill(worker, signal.SIGCONT)


def next_message(client):
    return client.until(lambda message: message.get("method") == "window/showMessage")["params"]["message"]


@pytest.fixture
def advised(unstarted: StdioClient):
    """A client that has had the fast findings, and then the second opinion."""
    unstarted.start(initializationOptions={"deep": True, "model": str(small_model()), **FALLIBLE})
    unstarted.open(URI, TEXT)
    assert lines(unstarted.diagnostics(URI)) == FAST
    assert lines(unstarted.diagnostics(URI)) == DEEP
    return unstarted


def test_its_findings_have_quick_fixes(advised):
    assert "“are”" in actions_at(advised, URI, TEXT, "is on the table")[0]["title"]


def test_no_squiggle_blinks_while_its_sentence_is_edited(advised):
    with stuck(advised):
        for word in "project", "table", "north":
            at = TEXT.index(word)
            advised.change(URI, {"range": span(TEXT, at, at), "text": "great "})
            assert lines(advised.diagnostics(URI)) == DEEP
            advised.change(URI, {"range": span(TEXT[:at] + "great ", at, at + 6), "text": ""})
            assert lines(advised.diagnostics(URI)) == DEEP
        append(advised, f"\n\n{SUBTLE}")
    while (shown := lines(advised.diagnostics(URI))) != [*DEEP, 6]:
        assert shown == DEEP


def test_new_slips_and_mended_ones_do_not_wait_for_the_model(advised):
    with stuck(advised):
        append(advised, f"\n\n{THEN}")
        assert fixes(advised.diagnostics(URI)) == ["from", "are", "than"]
        at = TEXT.index("is on the table")
        advised.change(URI, {"range": span(TEXT, at, at + 2), "text": "are"})
        assert fixes(advised.diagnostics(URI)) == ["from", "than"]


def test_it_can_be_turned_off_and_on(advised):
    configure(advised, deep=False)
    assert lines(advised.diagnostics(URI)) == FAST
    configure(advised, deep=True)
    assert [lines(advised.diagnostics(URI)) for _ in range(2)] == [FAST, DEEP]


def test_the_fast_findings_stand_when_the_worker_dies(tmp_path):
    (tmp_path / "sitecustomize.py").write_text("import os, sys; 'deep.worker' in sys.orig_argv[-1] and os._exit(9)")
    with StdioClient(env=os.environ | {"PYTHONPATH": str(tmp_path)}) as client:
        client.start(initializationOptions={"deep": True})
        assert checked(client, FORM) == ["from"]
        assert "second opinion stopped" in next_message(client)
        client.change(URI, {"text": THEN})
        assert fixes(client.diagnostics(URI)) == ["than"]


@pytest.mark.posix
def test_a_missing_model_is_named_once_and_used_when_it_comes(unstarted, tmp_path):
    model = small_model()
    unstarted.start(initializationOptions={"deep": True, "model": str(tmp_path / "model"), **FALLIBLE})
    unstarted.open(URI, TEXT)
    assert lines(unstarted.diagnostics(URI)) == FAST
    assert "model: no config.json" in next_message(unstarted)
    (tmp_path / "model").symlink_to(model)
    assert lines(unstarted.diagnostics(URI)) == DEEP
    assert len(unstarted.messages) == 1


def test_a_client_that_can_install_the_model_is_told_what_is_lacking(tmp_path):
    with StdioClient(env=os.environ | {"HF_HUB_CACHE": str(tmp_path)}) as client:
        client.start(
            capabilities={"experimental": {"eigenword": {"installsDeep": True}}}, initializationOptions={"deep": True}
        )
        client.open(URI, FORM)
        lacking = {"extra": not find_spec("tokenizers"), "model": True, "language": "en", "python": sys.executable}
        assert (client.next_of("eigenword/deepMissing")["params"], client.messages) == (lacking, [])


def test_an_untrusted_project_names_no_model(tmp_path):
    (tmp_path / "eigenword.toml").write_text('deep = true\nmodel = "its-own"')
    with StdioClient(env=os.environ | {"HF_HUB_CACHE": str(tmp_path / "cache")}) as client:
        client.start(initializationOptions={"trusted": False})
        client.open((tmp_path / "notes.txt").as_uri(), FORM)
        assert "eigenword download" in next_message(client)
