"""Long documents, and edits that overtake answers."""

from lsp.samples import URI, book, fixes
from lsp.stdio_client import span


def test_a_long_pass_publishes_in_parts_and_gives_way(client):
    text = book(1000)
    with client.at_once():
        client.open(URI, text)
        hover = client.ask("textDocument/hover", {"textDocument": {"uri": URI}, "position": span(text, 17, 17)["end"]})
        client.change(URI, {"range": span(text, 16, 20), "text": "from"})
    first = client.until(lambda message: message.get("method") == "textDocument/publishDiagnostics")["params"]
    assert (first["version"], fixes(first["diagnostics"])) == (1, ["from"])
    assert "from" in client.answer(hover)["result"]["contents"]["value"]
    parts = client.publications(URI)
    versions = [part["version"] for part in parts]
    assert versions == sorted(versions)
    assert fixes(parts[versions.index(2)]["diagnostics"]) == []
    assert fixes(parts[-1]["diagnostics"]) == ["than"]


def test_fix_all_waits_for_a_long_pass_unless_the_text_changes_or_it_is_cancelled(client):
    with client.at_once():
        client.open(URI, book())
        overtaken, cancelled = client.ask_fix_all(URI), client.ask_fix_all(URI)
        client.notify("$/cancelRequest", {"id": cancelled})
        client.change(URI, {"range": span("", 0, 0), "text": "\n"})
        whole = client.ask_fix_all(URI)
    assert client.answer(cancelled)["error"]["code"] == -32800
    assert client.answer(overtaken)["error"]["code"] == -32801
    [action] = client.answer(whole)["result"]
    assert action["edit"]["changes"][URI][-1]["newText"] == "than"


def test_a_long_pass_shows_its_progress(unstarted):
    client = unstarted
    client.start(capabilities={"window": {"workDoneProgress": True}})
    client.open(URI, book(2000))
    creation = client.until(lambda message: message.get("method") == "window/workDoneProgress/create")
    client.send(id=creation["id"], result=None)
    for kind in ("begin", "end"):
        progress = client.until(lambda message, kind=kind: message["params"].get("value", {}).get("kind") == kind)
        assert progress["params"]["token"] == creation["params"]["token"]


def test_there_is_no_progress_on_a_token_that_the_client_refused(unstarted):
    client = unstarted
    client.start(capabilities={"window": {"workDoneProgress": True}})
    client.open(URI, book(2000))
    creation = client.next_of("window/workDoneProgress/create")
    client.send(id=creation["id"], error={"code": -32603, "message": "no"})
    whole = client.ask_fix_all(URI)
    assert client.until(lambda message: message.get("method") == "$/progress" or message.get("id") == whole).get(
        "result"
    )
