"""What an editor shows, through pytest-lsp, which also checks each message against the client's capabilities."""

import asyncio

import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from lsp.samples import BOTH, FORM
from lsp.stdio_client import DEADLINE, SERVER

URI = "file:///nowhere/notes.md"
DOCUMENT = types.TextDocumentIdentifier(URI)


@pytest_lsp.fixture(
    config=ClientServerConfig(server_command=list(SERVER)), params=["visual-studio-code", "neovim", "emacs"]
)
async def editor(request, lsp_client: LanguageClient):
    async with asyncio.timeout(DEADLINE):
        await lsp_client.initialize_session(types.InitializeParams(client_capabilities(request.param)))
    yield
    async with asyncio.timeout(DEADLINE):
        await lsp_client.shutdown_session()


def columns(start: int, end: int) -> types.Range:
    return types.Range(types.Position(0, start), types.Position(0, end))


async def published(editor: LanguageClient) -> list[types.Diagnostic]:
    async with asyncio.timeout(DEADLINE):
        return list((await editor.wait_for_notification(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS)).diagnostics)


async def opened(editor: LanguageClient, text: str) -> list[types.Diagnostic]:
    editor.text_document_did_open(types.DidOpenTextDocumentParams(types.TextDocumentItem(URI, "markdown", 1, text)))
    return await published(editor)


async def actions(editor: LanguageClient, where: types.Range, only: list[str] | None = None) -> list[types.CodeAction]:
    params = types.CodeActionParams(DOCUMENT, where, types.CodeActionContext([], only))
    return await asyncio.wait_for(editor.text_document_code_action_async(params), DEADLINE)


def edits(action: types.CodeAction) -> list[tuple[types.Range, str]]:
    edit = action.edit
    return [(e.range, e.new_text) for e in (edit.changes[URI] if edit.changes else edit.document_changes[0].edits)]


async def test_a_slip_is_flagged_explained_and_mended(editor: LanguageClient):
    [diagnostic] = await opened(editor, FORM)
    assert (diagnostic.range, diagnostic.source, diagnostic.code) == (columns(16, 20), "eigenword", "confusion")
    assert "from" in diagnostic.message and "form" in diagnostic.message
    assert (diagnostic.severity == types.DiagnosticSeverity.Error) == (diagnostic.data["likelihood"] >= 0.9)
    [related] = diagnostic.related_information
    around = related.location.range
    assert around.start.character <= 16 and around.end.character >= 20 and around != diagnostic.range
    assert FORM[around.start.character : around.end.character] in related.message

    hover = await editor.text_document_hover_async(types.HoverParams(DOCUMENT, types.Position(0, 18)))
    assert hover.range == diagnostic.range
    assert all(part in hover.contents.value for part in (diagnostic.message, related.message, "%"))
    assert await editor.text_document_hover_async(types.HoverParams(DOCUMENT, types.Position(0, 1))) is None

    # lsprotocol reads any action that has a command as a bare Command.
    fixes = [a for a in await actions(editor, columns(18, 18), ["quickfix"]) if isinstance(a, types.CodeAction)]
    assert [edits(fix) for fix in fixes] == [[(diagnostic.range, word)] for word in diagnostic.data["replacements"]]
    assert [fix.is_preferred for fix in fixes] == [True] + [False] * (len(fixes) - 1)
    assert not await actions(editor, columns(0, 3))

    change = types.TextDocumentContentChangePartial(*edits(fixes[0])[0])
    editor.text_document_did_change(
        types.DidChangeTextDocumentParams(types.VersionedTextDocumentIdentifier(2, URI), [change])
    )
    assert await published(editor) == []


async def test_fix_all_mends_what_is_safe_and_closing_clears(editor: LanguageClient):
    sure = [d for d in await opened(editor, BOTH) if d.data["safe"]]
    [action] = await actions(editor, columns(0, 0), ["source.fixAll"])
    assert action.kind == "source.fixAll.eigenword"
    assert edits(action) == [(diagnostic.range, diagnostic.data["replacements"][0]) for diagnostic in sure]

    editor.text_document_did_close(types.DidCloseTextDocumentParams(DOCUMENT))
    assert await published(editor) == []
