"""A document's place, syntax and language are those that the command would give it."""

import pytest

from lsp.samples import ARTICLE, FORM, URI, checked, dismissal, fixes

MIXED = f"{FORM} {ARTICLE}"
DANISH = "Han prøver at lærer det."
CODE = f"# {FORM}\nX = '{ARTICLE}'\n"


@pytest.mark.parametrize(
    "start", ["vscode-notebook-cell:/", "vscode-notebook-cell://ssh-remote%2Bhost/", "file://localhost/"]
)
def test_a_cell_or_a_local_host_s_file_belongs_to_its_folder(unstarted, tmp_path, start):
    client, first, second = unstarted, tmp_path / "first", tmp_path / "my second"
    for folder in first, second:
        (folder / ".git").mkdir(parents=True)
    (second / "eigenword.toml").write_text(
        'kinds = ["confusion"]\nexclude = ["old.*"]\nsyntaxes."*.ipynb" = "notebook"'
    )
    client.start(workspaceFolders=[{"uri": folder.as_uri(), "name": folder.name} for folder in (first, second)])
    suffix = ".md" if start.startswith("file") else ".ipynb#W0sZmlsZQ%3D%3D"
    uri, old = ((second / name).as_uri().replace("file:///", start) + suffix for name in ("new", "old"))
    assert checked(client, MIXED, old, "markdown") == []
    assert checked(client, MIXED, uri, "markdown") == ["from"]
    client.request("workspace/executeCommand", dismissal(client, uri, MIXED, "form", "addWord", "project"))
    assert [file.parent for file in tmp_path.glob("*/.eigenword-ignore.toml")] == [second]


def test_the_syntax_follows_the_project_and_the_first_line(client, tmp_path, uri):
    assert checked(client, CODE, uri, "markdown") == ["from", "a"]
    (tmp_path / "eigenword.toml").write_text('[syntaxes]\n"*.md" = "python"')
    client.notify("workspace/didChangeWatchedFiles", {"changes": []})
    assert fixes(client.diagnostics(uri)) == ["from"]
    assert checked(client, f"#!/usr/bin/env python\n\n{CODE}", (tmp_path / "tool").as_uri(), "plaintext") == ["from"]
    assert checked(client, f"{FORM}\n\n@example\nan new\n@end example\n", URI, "texinfo") == ["from"]


def test_a_document_names_its_own_language_as_it_is_edited(unstarted):
    client = unstarted
    client.start(initializationOptions={"spelling": False})
    text = "---\nlang: {}\n---\n\n" + f"{DANISH}\n\n{FORM}\n"
    assert checked(client, text.format("en_gb"), URI, "markdown") == ["from"]
    for language, expected in [("da-DK", ["lære"]), ("fr", []), ("fr-CA", []), ("en", ["from"])]:
        client.change(URI, {"text": text.format(language)})
        assert fixes(client.publications(URI)[-1]["diagnostics"]) == expected
    [message] = client.messages
    assert "not checked" in message and "'fr'" in message


def test_a_region_chooses_the_spelling(unstarted):
    unstarted.start(initializationOptions={"language": "EN_us", "spelling": True})
    text = "We like the colour of the sea, and the color of the sky."
    assert checked(unstarted, text) == ["color"]
    assert checked(unstarted, f"---\nlang: en-GB\n---\n\n{text}", URI, "markdown") == ["colour"]


def test_a_language_is_chosen_for_one_document_until_it_is_closed(unstarted):
    client = unstarted
    client.start(initializationOptions={"spelling": False})
    text = f"{DANISH}\n\n{FORM}"
    assert {"da", "en", "en-GB"} <= set(client.command("listLanguages")["result"])
    client.command("setDocumentLanguage", uri=URI, language="DA")
    assert (checked(client, text), checked(client, text, "untitled:other")) == (["lære"], ["from"])
    assert "'xx'" in client.command("setDocumentLanguage", uri=URI, language="xx")["error"]["message"]
    for language, expected in [(None, ["from"]), ("da", ["lære"])]:
        client.command("setDocumentLanguage", uri=URI, language=language)
        assert fixes(client.shown[URI]) == expected
    client.close(URI)
    assert checked(client, text) == ["from"]


def test_fix_all_leaves_a_file_of_unknown_type_that_may_be_data(client, tmp_path):
    data = f'[parcel]\nid = 3\nnote = "{FORM}"\nsize = 4\n'
    for name, text, is_fixed in [("a.cfg", data, False), ("a.txt", data, True), ("b.cfg", FORM, True)]:
        assert checked(client, text, uri := (tmp_path / name).as_uri(), "plaintext") == ["from"]
        assert bool(client.answer(client.ask_fix_all(uri))["result"]) == is_fixed, name
