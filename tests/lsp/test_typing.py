"""The word being typed, long documents, and edits that overtake answers."""

import re

import pytest

import eigenword
from eigenword.lsp.edits import word_being_typed
from lsp.samples import BOTH, FORM, THEN, URI, actions_at, book, checked, fixes
from lsp.stdio_client import span


@pytest.mark.parametrize(
    ("edit", "word"),
    [
        ("came for[>m]", "form"),
        ("came f[>o]rm the", "form"),
        ("came fo[>rm] the", "form"),
        ("came form[s>] the", "form"),
        ("has it[>’]", "it’"),
        ("came form[> ]", None),
        ("came form[>.]", None),
        ("came form[ >]", None),
        ("came [from>form] the", None),
        ("ate [an>a] apple", None),
        ("came [>form] the", None),
        ("ca[>me form]", None),
        ("came [f>] the", None),
    ],
)
def test_the_shape_of_an_edit_tells_typing_from_pasting(edit, word):
    before, removed, inserted, after = re.split(r"[\[>\]]", edit)
    text = before + inserted + after
    typed = word_being_typed(text, len(before + inserted), removed, inserted)
    assert (typed and text[slice(*typed)]) == word


def test_a_word_is_flagged_when_the_writer_pauses_or_moves_on(client):
    text = BOTH.replace("form", "for")
    keystroke = {"range": span(text, 19, 19), "text": "m"}

    checked(client, text)
    client.change(URI, keystroke)
    assert fixes(client.diagnostics(URI)) == ["than"]
    assert fixes(client.diagnostics(URI)) == ["from", "than"]

    checked(client, text)
    client.change(URI, keystroke, {"range": span(BOTH, 20, 21), "text": ""}, {"range": span(BOTH, 20, 20), "text": " "})
    assert fixes(client.diagnostics(URI)) == ["from", "than"]


def test_a_word_replaced_in_one_edit_is_judged_at_once(client):
    assert checked(client, FORM.replace("form", "from")) == []
    client.change(URI, {"range": span(FORM, 16, 20), "text": "form"})
    assert fixes(client.diagnostics(URI)) == ["from"]


def test_a_flag_stays_up_while_its_neighbour_is_typed(client):
    client.open(URI, THEN)
    [flag] = client.diagnostics(URI)
    # Whichever neighbour is in the environment: a letter is typed at its edge and taken back.
    start, end = (flag["data"]["environment"][side]["character"] for side in ("start", "end"))
    at = start if start < THEN.index("then") else end - 1
    client.change(URI, {"range": span(THEN, at, at), "text": "x"}, {"range": span(THEN, at, at + 1), "text": ""})
    assert client.diagnostics(URI) == [flag]


def test_half_a_word_raises_no_flag_on_its_neighbour(client):
    assert checked(client, "") == []
    [finding] = eigenword.check(FORM)
    at = finding.environment.start if finding.environment.start < finding.start else finding.environment.end - 1
    client.change(URI, {"text": FORM[:at] + FORM[at + 1 :]}, {"range": span(FORM, at, at), "text": FORM[at]})
    assert client.diagnostics(URI) == []
    assert fixes(client.diagnostics(URI)) == ["from"]


def test_a_quick_fix_is_for_the_present_text_and_names_its_version(unstarted):
    client = unstarted
    client.start(capabilities={"workspace": {"workspaceEdit": {"documentChanges": True}}})
    checked(client, FORM)
    moved = f"Here is some news for you. {FORM}"
    client.change(URI, {"range": span(FORM, 0, 0), "text": moved.removesuffix(FORM)})
    stale = {"textDocument": {"uri": URI}, "range": span(FORM, 16, 20), "context": {"diagnostics": []}}
    assert client.request("textDocument/codeAction", stale)["result"] == []
    at = moved.index("form")
    assert actions_at(client, URI, moved, "form")[0]["edit"]["documentChanges"] == [
        {"textDocument": {"uri": URI, "version": 2}, "edits": [{"range": span(moved, at, at + 4), "newText": "from"}]}
    ]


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
