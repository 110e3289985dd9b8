"""Checking the files that are not open."""

import pytest

from lsp.samples import ARTICLE, FORM, THEN, book, checked, dismissal, fixes


@pytest.fixture
def project(tmp_path):
    files = {
        ".git/HEAD": "",
        ".gitignore": "built.md",
        "eigenword.toml": 'exclude = ["old"]',
        "a.md": FORM,
        "clean.md": "All is well.",
        "code/b é.py": f"# {THEN}\nan = new\n",
        "built.md": FORM,
        "old/c.md": FORM,
    }
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, encoding="utf-8")
    (tmp_path / "picture.md").write_bytes(bytes(64))
    return tmp_path


@pytest.fixture
def client(unstarted, project):
    unstarted.start(capabilities={"window": {"workDoneProgress": True}}, rootUri=project.as_uri())
    return unstarted


def flagged(client):
    return {uri.rpartition("/")[2]: fixes(diagnostics) for uri, diagnostics in client.shown.items() if diagnostics}


def progress(client, kind):
    return client.until(lambda m: m.get("method") == "$/progress" and m["params"]["value"]["kind"] == kind)["params"]


def test_the_files_that_the_command_takes_are_checked_and_cleared(client, project):
    (project / "broken.ipynb").write_text("{")
    result = client.command("checkFolders")["result"]
    [problem] = result["problems"]
    assert (result["findings"], result["cancelled"]) == (2, False) and "broken.ipynb" in problem
    assert flagged(client) == {"a.md": ["from"], "b%20%C3%A9.py": ["than"]}
    client.command("clearFolders")
    assert flagged(client) == {}
    result = client.command("checkFolders", folders=[(project / name).as_uri() for name in ("code", "absent")])[
        "result"
    ]
    assert (result["files"], list(flagged(client))) == (1, ["b%20%C3%A9.py"]) and "absent" in result["problems"][0]


def test_their_findings_are_kept_current(client, project):
    a, b, clean = ((project / name).as_uri() for name in ("a.md", "code/b é.py", "clean.md"))
    client.command("checkFolders")
    (project / "clean.md").write_text(THEN)
    assert fixes(client.diagnostics(clean)) == ["than"]
    (project / "code/b é.py").unlink()
    assert client.diagnostics(b) == []

    assert checked(client, f"{ARTICLE} {THEN}", a) == ["a", "than"]
    client.ask("workspace/executeCommand", dismissal(client, a, f"{ARTICLE} {THEN}", "then", "addWord", "project"))
    assert client.diagnostics(clean) == []
    client.command("checkFolders")
    assert flagged(client) == {"a.md": ["a"]}
    client.close(a)
    assert [fixes(client.diagnostics(a)) for _ in range(2)] == [[], ["from"]]


def test_it_reports_progress_gives_way_and_can_be_cancelled(client, project):
    for number in range(20):
        (project / f"book{number}.md").write_text(book(2000))
    running = client.ask("workspace/executeCommand", {"command": "eigenword.checkFolders", "workDoneToken": 7})
    begun = progress(client, "begin")
    assert (begun["token"], begun["value"]["cancellable"]) == (7, True)
    assert " of 2" in progress(client, "report")["value"]["message"]
    assert checked(client, FORM) == ["from"]
    client.notify("$/cancelRequest", {"id": running})
    assert client.answer(running)["error"]["code"] == -32800

    running = client.ask("workspace/executeCommand", {"command": "eigenword.checkFolders"})
    creation = client.next_of("window/workDoneProgress/create")
    client.send(id=creation["id"], result=None)
    client.notify("window/workDoneProgress/cancel", creation["params"])
    assert progress(client, "end")["token"] == creation["params"]["token"]
    assert client.answer(running)["result"]["cancelled"]
