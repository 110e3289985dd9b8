"""The editor's settings, and the project's."""

import json

from frozen import FALLIBLE
from lsp.samples import ARTICLE, BOTH, FORM, URI, checked, fixes

MIXED = f"{FORM} {ARTICLE}"


def configure(client, settings):
    client.notify("workspace/didChangeConfiguration", {"settings": settings})


def test_settings_take_effect_at_once(unstarted):
    client = unstarted
    client.start(initializationOptions={"eigenword": {"kinds": ["confusion"]}})
    assert checked(client, MIXED) == ["from"]
    for settings, expected in [
        ({"eigenword": {"kinds": ["article"]}}, ["a"]),
        ({"kinds": None, "another server": {}}, ["from", "a"]),
        ({}, ["from"]),
    ]:
        configure(client, settings)
        assert fixes(client.diagnostics(URI)) == expected
    assert client.messages == []


def test_the_threshold_is_the_least_likelihood_shown(unstarted):
    client = unstarted
    client.start(initializationOptions={**FALLIBLE, "threshold": 0.9})
    assert checked(client, BOTH) == ["from"]
    configure(client, {"threshold": 0.5})
    likelihoods = sorted(diagnostic["data"]["likelihood"] for diagnostic in client.diagnostics(URI))
    assert likelihoods[0] < likelihoods[-1]
    configure(client, {"threshold": likelihoods[-1]})
    assert {diagnostic["data"]["likelihood"] for diagnostic in client.diagnostics(URI)} == {likelihoods[-1]}


def test_settings_are_asked_for_if_the_client_can_answer(unstarted):
    client = unstarted
    client.start(capabilities={"workspace": {"configuration": True}}, initializationOptions={"kinds": ["article"]})
    question = client.until(lambda message: message.get("method") == "workspace/configuration")
    assert question["params"] == {"items": [{"section": "eigenword"}]}
    client.send(id=question["id"], result=[None])
    assert checked(client, MIXED) == ["a"]
    configure(client, None)
    question = client.until(lambda message: message.get("method") == "workspace/configuration")
    client.send(id=question["id"], result=[{"kinds": ["confusion"]}])
    assert fixes(client.diagnostics(URI)) == ["from"]


def test_wrong_settings_are_named_and_the_rest_hold(unstarted):
    wrong = {"threshold": "high", "language": 3, "judge": "nobody", "treshold": 0.5, "packs": "x", "trusted": 1}
    unstarted.start(initializationOptions={**wrong, "kinds": ["article"]})
    assert checked(unstarted, MIXED) == ["a"]
    assert all(key in message for key, message in zip(wrong, unstarted.messages, strict=True))


def test_a_bad_pack_is_named_once_and_the_shipped_one_stands_in(client, tmp_path):
    manifests = {
        "truncated": '{"kind": "eigenw',
        "foreign": "[]",
        "new": json.dumps({"kind": "eigenword pack", "format": 99}),
    }
    for name, manifest in {**manifests, "missing": None}.items():
        if manifest:
            (tmp_path / name).mkdir()
            (tmp_path / name / "manifest.json").write_text(manifest)
        client.messages.clear()
        configure(client, {"packs": [str(tmp_path / name)]})
        assert checked(client, FORM) == checked(client, FORM, "untitled:other") == ["from"]
        [message] = client.messages
        assert str(tmp_path / name) in message


def test_the_nearest_project_file_is_followed_as_it_changes(client, tmp_path, uri):
    (tmp_path / "pyproject.toml").write_text('[tool.eigenword]\nkinds = ["article"]\n')
    assert checked(client, MIXED, uri) == ["a"]
    nearer = tmp_path / "my docs" / "eigenword.toml"
    for text, expected in [('kinds = ["confusion"]', ["from"]), ('exclude = ["notes.*"]', [])]:
        (tmp_path / "next").write_text(text)
        (tmp_path / "next").replace(nearer)
        assert fixes(client.diagnostics(uri)) == expected
    nearer.unlink()
    client.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": nearer.as_uri(), "type": 3}]})
    assert fixes(client.diagnostics(uri)) == ["a"]
    configure(client, {"kinds": ["confusion"]})
    assert fixes(client.diagnostics(uri)) == ["from"]


def test_a_wrong_key_is_named_with_its_file_once_and_stays_text(client, tmp_path, uri):
    (tmp_path / "eigenword.toml").write_text('"[treshold](command:x)" = 0.5')
    assert checked(client, FORM, uri) == checked(client, FORM, f"{uri}.txt") == ["from"]
    [message] = client.messages
    assert str(tmp_path / "eigenword.toml") in message and "treshold" in message and "](" not in message


def test_an_untrusted_project_supplies_no_paths(unstarted, tmp_path, uri):
    (tmp_path / "eigenword.toml").write_text('packs = ["absent"]\nkinds = ["article"]')
    unstarted.start(initializationOptions={"trusted": False})
    configure(unstarted, {"threshold": 0.7})
    assert (checked(unstarted, MIXED, uri), unstarted.messages) == (["a"], [])
    configure(unstarted, {"trusted": True})
    unstarted.diagnostics(uri)
    assert "absent" in unstarted.messages[0]


def test_a_document_that_is_no_file_follows_the_workspace(unstarted, tmp_path):
    (tmp_path / "eigenword.toml").write_text('kinds = ["article"]')
    unstarted.start(rootUri=tmp_path.as_uri())
    assert checked(unstarted, MIXED, "vscode-scm:git/scm0/input?rootUri=x", "scminput") == ["a"]


def test_spelling_and_the_cap_on_severity_come_from_the_project_or_the_editor(client, tmp_path, uri):
    text = f"{FORM} We recieved it."
    (tmp_path / "eigenword.toml").write_text("spelling = false")
    client.open(uri, text)
    assert [diagnostic["severity"] for diagnostic in client.diagnostics(uri)] == [1]
    (tmp_path / "eigenword.toml").write_text('spelling = true\nmax-severity = "information"')
    client.notify("workspace/didChangeWatchedFiles", {"changes": []})
    assert [(d["code"], d["severity"]) for d in client.diagnostics(uri)] == [("confusion", 3), ("spelling", 3)]
    configure(client, {"spelling": False, "maxSeverity": "warning"})
    assert [diagnostic["severity"] for diagnostic in client.diagnostics(uri)] == [2]
    configure(client, {"maxSeverity": "loud"})
    client.diagnostics(uri)
    assert "maxSeverity must be one of" in client.messages[0]


def test_each_workspace_folder_has_its_own_settings(unstarted, tmp_path):
    client = unstarted
    one, two, three = ({"uri": (tmp_path / name).as_uri(), "name": name} for name in ("one", "two", "three"))
    client.start(capabilities={"workspace": {"configuration": True}}, workspaceFolders=[one])
    question = client.next_of("workspace/configuration")
    assert question["params"]["items"] == [{"section": "eigenword", "scopeUri": one["uri"]}]
    client.notify("workspace/didChangeWorkspaceFolders", {"event": {"added": [two], "removed": []}})
    question = client.next_of("workspace/configuration")
    assert [item.get("scopeUri") for item in question["params"]["items"]] == [one["uri"], two["uri"], None]
    client.send(id=question["id"], result=[{"kinds": ["article"]}, {"kinds": ["confusion"]}, None])
    found = [checked(client, MIXED, f"{folder['uri']}/notes.md") for folder in (one, two, three)]
    assert found == [["a"], ["from"], ["from", "a"]]


def test_block_quotes_are_passed_over_on_request(client, tmp_path, uri):
    (tmp_path / "eigenword.toml").write_text("quotations = false")
    assert checked(client, f"> {FORM}\n\n{ARTICLE}", uri) == ["a"]
    configure(client, {"quotations": True})
    assert fixes(client.diagnostics(uri)) == ["from", "a"]


def test_word_lists_are_followed_if_the_project_is_trusted(client, tmp_path, uri):
    (tmp_path / "eigenword.toml").write_text('spelling = true\nword-lists = ["words.txt"]')
    assert checked(client, "We recieved it today.", uri) == ["received"]
    assert "words.txt" in client.messages[0]
    (tmp_path / "words.txt").write_text("recieved\n")
    assert client.diagnostics(uri) == []  # with no word from the editor
    configure(client, {"trusted": False})
    assert fixes(client.diagnostics(uri)) == ["received"]
