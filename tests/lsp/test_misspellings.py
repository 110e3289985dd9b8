"""Misspellings follow the edits that change what a document says of a word."""

import eigenword
from lsp.samples import fixes


def replace(client, uri, line, old, new):
    ends = {"start": {"line": line, "character": 0}, "end": {"line": line, "character": len(old)}}
    client.change(uri, {"range": ends, "text": new})
    return fixes(client.diagnostics(uri))


def test_an_edit_of_code_can_clear_a_word_in_another_block(client, tmp_path):
    uri, text = (tmp_path / "a.md").as_uri(), "Each request goes to the brokr first.\n\n```\n{}.run()\n```\n"
    assert [len(eigenword.check(text.format(name), syntax="markdown")) for name in ("other", "brokr")] == [1, 0]
    client.open(uri, text.format("other"), "markdown")
    assert fixes(client.diagnostics(uri)) == ["broker"]
    assert replace(client, uri, 3, "other", "brokr") == []
    assert replace(client, uri, 3, "brokr", "other") == ["broker"]


def test_a_name_slips_only_while_the_document_uses_the_other_often(client, tmp_path):
    uri = (tmp_path / "a.md").as_uri()
    client.open(uri, "Zorbanix runs on every host.\n\n" * 4 + "We chose Zorbnaix for its speed.\n", "markdown")
    assert fixes(client.diagnostics(uri)) == ["Zorbanix"]
    assert replace(client, uri, 0, "Zorbanix", "Nothing") == []
