"""Quick fixes reach every client, and never land on text that has moved."""

import pytest

import eigenword
from frozen import FALLIBLE, UNSAFE
from lsp.samples import BOTH, FORM, THEN, URI, actions_at, checked
from lsp.stdio_client import span

VERSIONED = {"workspace": {"applyEdit": True, "workspaceEdit": {"documentChanges": True}}}
AS_COMMANDS = {**VERSIONED, "experimental": {"eigenword": {"fixesAsCommands": True}}}
NEWS = "Here is some news for you. "


def applied(client, command):
    """The one document's edit that a command asks the client to make."""
    number = client.ask("workspace/executeCommand", command)
    request = client.next_of("workspace/applyEdit")
    client.send(id=request["id"], result={"applied": True})
    assert client.answer(number)["result"] is None
    [change] = request["params"]["edit"]["documentChanges"]
    return change["textDocument"]["version"], change["edits"]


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


def test_a_fix_goes_when_its_words_become_a_label_far_below(unstarted):
    client, uri = unstarted, "untitled:notes.md"
    client.start(capabilities=VERSIONED)
    text = "See [the parcel came form the north] today.\n\n" + "All is well.\n\n" * 5
    assert checked(client, text, uri, "markdown") == ["from"]
    definition = "[the parcel came form the north]: x\n"
    client.change(uri, {"range": span(text, len(text), len(text)), "text": definition})
    actions = actions_at(client, uri, text + definition, "form")
    assert actions and not any("edit" in action for action in actions)
    [diagnostic] = actions[0]["diagnostics"]
    assert (diagnostic["data"]["replacements"], "“from”" in diagnostic["message"]) == ([], True)


def test_a_fix_as_a_command_follows_its_word_or_changes_nothing(unstarted):
    client = unstarted
    client.start(capabilities=AS_COMMANDS)
    checked(client, FORM)
    action = actions_at(client, URI, FORM, "form")[0]
    assert "edit" not in action and action["isPreferred"]
    client.change(URI, {"range": span(FORM, 0, 0), "text": NEWS})
    at = len(NEWS) + FORM.index("form")
    assert applied(client, action["command"]) == (2, [{"range": span(NEWS + FORM, at, at + 4), "newText": "from"}])

    client.change(URI, {"text": "Fill in the new form for the north."})
    number = client.ask("workspace/executeCommand", action["command"])
    assert client.until(lambda message: "id" in message) == {"jsonrpc": "2.0", "id": number, "result": None}
    assert "no longer flagged" in client.messages[0]


def test_of_two_slips_in_the_same_words_the_chosen_one_is_fixed(unstarted):
    unstarted.start(capabilities=AS_COMMANDS)
    text = f"{FORM}\n\n{FORM} "
    checked(unstarted, text)
    action = actions_at(unstarted, URI, text, "form the north. ")[0]
    assert applied(unstarted, action["command"])[1][0]["range"]["start"] == {"line": 2, "character": 16}


def test_a_client_without_action_literals_gets_commands(unstarted):
    client = unstarted
    client.start(capabilities={**VERSIONED, "textDocument": {}})
    checked(client, BOTH)
    commands = actions_at(client, URI, BOTH, "form")
    assert all(command.keys() == {"title", "command", "arguments"} for command in commands)
    assert applied(client, commands[0]) == (1, [{"range": span(BOTH, 16, 20), "newText": "from"}])
    [fix_all] = client.answer(client.ask_fix_all(URI))["result"]
    assert [edit["newText"] for edit in applied(client, fix_all)[1]] == ["from", "than"]


def test_fix_all_takes_only_what_is_safe(unstarted):
    unstarted.start(capabilities=AS_COMMANDS, initializationOptions=FALLIBLE)
    text = f"{FORM} {UNSAFE} {THEN}"
    findings = eigenword.check(text, **FALLIBLE)
    assert {finding.safe for finding in findings} == {True, False}
    checked(unstarted, text)
    [action] = unstarted.answer(unstarted.ask_fix_all(URI))["result"]
    ranges = [edit["range"] for edit in action["edit"]["documentChanges"][0]["edits"]]
    assert ranges == [span(text, finding.start, finding.end) for finding in findings if finding.safe]


def test_another_server_s_malformed_diagnostic_costs_no_fix(client):
    checked(client, FORM)
    foreign = [{"range": None, "message": None}, {"severity": 0, "code": [], "tags": [9]}, 3]
    context = {"diagnostics": foreign, "triggerKind": 0, "only": ["quickfix"]}
    params = {"textDocument": {"uri": URI}, "range": span(FORM, 17, 17), "context": context}
    assert "“from”" in client.request("textDocument/codeAction", params)["result"][0]["title"]


@pytest.mark.parametrize("shows_related", [False, True])
def test_the_evidence_is_given_once_and_the_meanings_too(unstarted, shows_related):
    unstarted.start(capabilities={"experimental": {"eigenword": {"showsRelatedInformation": shows_related}}})
    text = "It is faster then before."
    [finding] = eigenword.check(text)
    unstarted.open(URI, text)
    [diagnostic] = unstarted.diagnostics(URI)
    params = {"textDocument": {"uri": URI}, "position": diagnostic["range"]["start"]}
    hover = unstarted.request("textDocument/hover", params)["result"]["contents"]["value"]
    popup = hover + (diagnostic["relatedInformation"][0]["message"] if shows_related else "")
    assert hover.startswith(f"{finding.message}\nLikelihood {diagnostic['data']['percent']}.")
    assert popup.count(finding.environment.summary) == 1
    assert finding.meanings and all(popup.count(f"“{word}”: {meaning}") == 1 for word, meaning in finding.meanings)
