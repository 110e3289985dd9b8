"""The commands that make a flag go away, and the ways back."""

import pytest

from lsp.samples import BOTH, FORM, URI, actions_at, checked, dismissal, fixes
from lsp.stdio_client import span

ASKS = {"window": {"showMessage": {}}}


def run(client, uri, command):
    """What is shown by the time that the answer comes."""
    assert "result" in client.request("workspace/executeCommand", command)
    return fixes(client.shown[uri])


def test_an_ignored_finding_stays_away_when_the_text_moves(client, tmp_path, uri):
    checked(client, BOTH, uri)
    command = dismissal(client, uri, BOTH, "form", "ignoreFinding", "project")
    client.change(uri, {"range": span(BOTH, 0, 0), "text": "# Post\n\nWe walked away form the house.\n\n"})
    assert fixes(client.diagnostics(uri)) == ["from", "from", "than"]
    client.ask("workspace/executeCommand", command)
    assert [d["range"]["start"]["line"] for d in client.diagnostics(uri)] == [2, 4]
    (tmp_path / ".eigenword-ignore.toml").unlink()
    assert fixes(client.diagnostics(uri)) == ["from", "from", "than"]


@pytest.mark.parametrize("command", ["neverSuggest", "addWord"])
def test_a_dismissal_holds_for_the_project_or_for_the_user(client, tmp_path, user_store, uri, command):
    checked(client, BOTH, uri)
    assert run(client, uri, dismissal(client, uri, BOTH, "form", command, "project")) == ["than"]
    assert "form" in (tmp_path / ".eigenword-ignore.toml").read_text() and not user_store.exists()
    assert checked(client, BOTH) == ["from", "than"]
    assert run(client, uri, dismissal(client, uri, BOTH, "then", command, "user")) == []
    assert fixes(client.diagnostics(URI)) == ["from"]
    assert "then" in user_store.read_text()


def test_a_store_that_cannot_be_read_is_named_and_left_alone(client, tmp_path, uri):
    store = tmp_path / ".eigenword-ignore.toml"
    store.write_text("version = 99\n")
    assert checked(client, FORM, uri) == ["from"]
    client.request("workspace/executeCommand", dismissal(client, uri, FORM, "form", "addWord", "project"))
    assert len(client.messages) == 2 and all(str(store) in message for message in client.messages)
    assert store.read_text() == "version = 99\n"


@pytest.mark.parametrize(
    ("command", "scope"),
    [("ignoreFinding", "project"), ("neverSuggest", "user"), ("addWord", "project"), ("ignoreUntilRestart", "session")],
)
def test_an_ignore_says_where_it_went_and_the_menu_takes_it_back(client, tmp_path, user_store, uri, command, scope):
    checked(client, BOTH, uri)
    assert run(client, uri, dismissal(client, uri, BOTH, "form", command, scope)) == ["than"]
    stores = {"project": tmp_path / ".eigenword-ignore.toml", "user": user_store}
    [message] = client.messages
    assert "“form”" in message and str(stores.get(scope, "until restart")) in message
    assert [name for name, store in stores.items() if store.exists()] == ([scope] if scope in stores else [])
    [back] = actions_at(client, uri, BOTH, "form")
    assert back["title"].startswith("Stop ignoring “form”")
    assert run(client, uri, back["command"]) == ["from", "than"]
    assert client.command("listIgnores", uri=uri)["result"] == []


def test_ignores_are_listed_and_removed(unstarted, tmp_path, uri):
    client = unstarted
    client.start(rootUri=tmp_path.as_uri())
    checked(client, BOTH, uri)
    chosen = [("then", "addWord", "user"), ("form", "ignoreFinding", "project"), ("form", "addWord", "project")]
    stored = []
    for command in [
        dismissal(client, uri, BOTH, *each) for each in [*chosen, ("form", "ignoreUntilRestart", "session")]
    ]:
        command["arguments"][0]["quiet"] = True
        stored.append(client.request("workspace/executeCommand", command)["result"]["ignore"])
    listed = client.command("listIgnores", uri=uri)["result"]
    assert listed == stored[::-1] == client.command("listIgnores")["result"]
    for ignore in listed:
        assert "than" not in fixes(client.shown[uri])
        assert client.command("removeIgnore", ignore=ignore, quiet=True)["result"]["message"].startswith("Removed")
    assert (fixes(client.shown[uri]), client.messages) == (["from", "than"], [])
    assert client.command("removeIgnore", ignore=ignore)["result"]["message"].startswith("Already removed")
    other = tmp_path / "pyproject.toml"
    assert str(other) in client.command("removeIgnore", ignore={**ignore, "file": str(other)})["error"]["message"]


def test_a_client_that_can_ask_gets_a_short_menu_with_the_rest_behind_it(unstarted, user_store, uri):
    client = unstarted
    client.start(capabilities=ASKS)
    checked(client, FORM, uri)
    rows = [action["command"] for action in actions_at(client, uri, FORM, "form") if "command" in action]
    assert [row["title"] for row in rows] == [
        "Ignore this “form”",
        "Ignore “form” until restart",
        "More ways to ignore “form”…",
    ]
    client.ask("workspace/executeCommand", rows[-1])
    question = client.next_of("window/showMessageRequest")
    assert len(question["params"]["actions"]) == 4
    client.send(id=question["id"], result={"title": "Add word: never flag “form” anywhere"})
    assert client.diagnostics(uri) == []
    assert 'word = "form"' in user_store.read_text(encoding="utf-8")
