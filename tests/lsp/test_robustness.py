"""The server outlives whatever it is sent, and does not outlive its editor."""

import signal
import subprocess
import sys

import pytest

from eigenword.markup import MAX_CHARACTERS
from lsp.samples import BOTH, FORM, URI, checked, fixes
from lsp.stdio_client import DEADLINE, frame

PARSE_ERROR, INVALID_REQUEST, NO_METHOD, INVALID_PARAMS, NOT_INITIALIZED = -32700, -32600, -32601, -32602, -32002


def between(line: int, column: int, end_line: int, end_column: int) -> dict:
    return {"start": {"line": line, "character": column}, "end": {"line": end_line, "character": end_column}}


def test_malformed_messages_are_refused(client):
    for data, code in [
        (frame(b"{not json"), PARSE_ERROR),
        (frame(b""), PARSE_ERROR),
        (frame(b"\xff\xfe"), PARSE_ERROR),
        (frame(b"[" * 100_000), PARSE_ERROR),
        (b"Content-Length: 999999999999\r\n\r\n", PARSE_ERROR),
        (b"Content-Length: 2\r\n\r\n[1, 2]", PARSE_ERROR),
        (b"junk\r\nContent-Length: x\r\n\r\ncontent-length:2\r\nContent-Type: text\r\n\r\n[]", INVALID_REQUEST),
        (frame(b"null"), INVALID_REQUEST),
        (frame(b"{}"), INVALID_REQUEST),
        (frame(b'{"id": [], "method": "shutdown"}'), INVALID_REQUEST),
    ]:
        client.write(data)
        assert client.answer(None)["error"]["code"] == code, data[:60]
    for method, params, code in [
        ("no/such", None, NO_METHOD),
        (7, None, INVALID_REQUEST),
        ("initialize", {"capabilities": {}}, INVALID_REQUEST),
        ("textDocument/didClose", {"textDocument": {"uri": URI}}, INVALID_REQUEST),
        ("textDocument/hover", None, INVALID_PARAMS),
        ("textDocument/hover", {"textDocument": {"uri": URI}, "position": "here"}, INVALID_PARAMS),
        ("textDocument/codeAction", [1], INVALID_PARAMS),
        ("workspace/executeCommand", {"command": "eigenword.nothing"}, INVALID_PARAMS),
        ("workspace/executeCommand", {"command": "eigenword.addWord", "arguments": [3]}, INVALID_PARAMS),
    ]:
        assert client.request(method, params)["error"]["code"] == code, (method, params)
    client.send(id="never asked", result=1)
    client.notify("$/unknown")
    client.notify("$/cancelRequest", {"id": 404})
    client.notify("textDocument/didOpen", {"textDocument": {"uri": URI, "languageId": "", "version": 1, "text": None}})
    assert checked(client, FORM) == ["from"]
    [message] = client.messages
    assert "malformed textDocument/didOpen" in message


def test_unknown_documents_are_passed_over(client):
    unknown = {"textDocument": {"uri": "file:///unknown.md", "version": 2}}
    client.notify("textDocument/didChange", {**unknown, "contentChanges": [{"text": FORM}]})
    client.notify("textDocument/didSave", unknown)
    client.notify("textDocument/didClose", unknown)
    where = between(0, 0, 0, 0)
    assert client.request("textDocument/hover", {**unknown, "position": where["end"]})["result"] is None
    params = {**unknown, "range": where, "context": {"diagnostics": []}}
    assert client.request("textDocument/codeAction", params)["result"] == []
    assert (checked(client, FORM), client.messages) == (["from"], [])


def test_edits_out_of_range_land_at_the_nearest_place(client):
    assert checked(client, "") == []
    client.change(URI, {"range": between(7, 7, 2**53, 0), "text": FORM})
    client.change(URI, {"range": between(0, 999, 0, 999), "text": BOTH.removeprefix(FORM)})
    client.change(URI, {"range": between(0, 3, -1, -1), "text": "\ud83d A"})
    client.change(URI)
    assert [d["range"] for d in client.diagnostics(URI)] == [between(0, 16, 0, 20), between(0, 45, 0, 49)]


def test_a_document_over_the_limit_is_refused_once_and_checked_when_it_shrinks(client):
    assert checked(client, f"{FORM}\n{'x' * MAX_CHARACTERS}", "untitled:huge.txt") == []
    assert checked(client, FORM) == ["from"]
    client.change("untitled:huge.txt", {"range": between(1, 0, 1, 0), "text": "x"})
    assert client.diagnostics("untitled:huge.txt") == []
    client.change("untitled:huge.txt", {"range": between(1, 0, 2, 0), "text": ""})
    assert fixes(client.diagnostics("untitled:huge.txt")) == ["from"]
    [message] = client.messages
    assert "huge.txt" in message and "too large" in message


def test_a_failure_in_one_document_leaves_the_others_checked(client):
    assert checked(client, FORM, "file:///no%00such/notes.md") == []
    assert checked(client, FORM) == ["from"]
    client.notify("workspace/didChangeWatchedFiles", {"changes": []})
    assert checked(client, FORM) == ["from"]
    [message] = client.messages
    assert "notes.md" in message


def test_the_life_cycle(unstarted):
    client = unstarted
    assert client.request("shutdown")["error"]["code"] == NOT_INITIALIZED
    out_of_line = {"general": {"positionEncodings": ["ebcdic"]}, "textDocument": {"hover": 3}, "workspace": []}
    assert client.start(capabilities=out_of_line, trace="loud")["capabilities"]["positionEncoding"] == "utf-16"
    assert client.request("shutdown")["result"] is None
    assert client.request("shutdown")["error"]["code"] == INVALID_REQUEST
    client.notify("exit")
    assert (client.process.wait(DEADLINE), client.stderr) == (0, "")


def test_exit_without_shutdown_is_status_1(client):
    client.notify("exit")
    assert client.process.wait(DEADLINE) == 1


def test_it_ends_with_its_input(client):
    client.write(b"Content-Length: 50\r\n\r\n{")
    client.process.stdin.close()
    assert (client.process.wait(DEADLINE), client.stderr) == (1, "")


@pytest.mark.posix
def test_it_ends_with_its_editor_though_its_input_stays_open(unstarted):
    with subprocess.Popen([sys.executable, "-c", "import sys; sys.stdin.read()"], stdin=subprocess.PIPE) as editor:
        unstarted.start(processId=editor.pid)
        assert checked(unstarted, FORM) == ["from"]
    assert unstarted.process.wait(DEADLINE) == 1


@pytest.mark.posix
def test_ctrl_c_ends_it_quietly(client):
    checked(client, FORM)
    client.process.send_signal(signal.SIGINT)
    assert (client.process.wait(DEADLINE), client.stderr) == (130, "")
