import json
import subprocess
from http.client import HTTPConnection
from urllib.parse import urlsplit

import pytest

from web.serving import DEADLINE_SECONDS, WEB, serve

SLIP = "The parcel came form the north."


def ask(url, path, body=None, headers=()):
    connection = HTTPConnection(urlsplit(url).netloc, timeout=DEADLINE_SECONDS)
    try:
        headers = {"Content-Type": "application/json", **dict(headers)}
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, json.loads(response.read())
    finally:
        connection.close()


def flagged(url, **request):
    status, answer = ask(url, "/check", json.dumps(request))
    assert status == 200, answer
    return [(each["start"], each["text"], each["replacements"][0]) for each in answer["findings"]]


def test_it_listens_on_loopback(url):
    assert urlsplit(url).hostname == "127.0.0.1"


def test_offsets_count_code_points(url):
    assert flagged(url, text=f"😀 {SLIP}") == [(18, "form", "from")]


def test_half_an_emoji_keeps_its_place(url):
    assert flagged(url, text=f"\ud83d\n\n{SLIP}") == [(19, "form", "from")]


def test_the_syntax_decides_what_is_prose(url):
    assert flagged(url, text=f"```\n{SLIP}\n```\n\n{SLIP}", syntax="markdown") == [(57, "form", "from")]


@pytest.mark.parametrize("body", [None, json.dumps({"text": SLIP})], ids=["GET", "POST"])
@pytest.mark.parametrize(
    "header",
    [
        ("Host", "example.test"),
        ("Host", "localhost.example.test"),
        ("Host", ""),
        ("Origin", "http://example.test"),
        ("Origin", "http://127.0.0.1:1"),
        ("Origin", "null"),
    ],
    ids=": ".join,
)
def test_other_hosts_and_origins_are_refused(url, header, body):
    assert ask(url, "/check" if body else "/", body, [header])[0] == 403


def test_localhost_is_its_own_name(url):
    host = f"localhost:{urlsplit(url).port}"
    assert ask(url, "/settings", headers={"Host": host, "Origin": f"http://{host}"})[0] == 200


@pytest.mark.parametrize(
    ("body", "headers", "status", "cause"),
    [
        pytest.param(json.dumps({"text": "word " * 1_000_000}), {}, 413, "1 MB", id="too long"),
        pytest.param("[" * 100_000, {}, 400, "not JSON", id="too deep"),
        (b"\xff", {}, 400, "not JSON"),
        ("", {"Content-Length": "-1"}, 411, "Content-Length"),
        ('{"text": ""}', {"Content-Type": "text/plain"}, 415, "application/json"),
        ("[]", {}, 400, "text is a string"),
        ('{"text": 1}', {}, 400, "text is a string"),
        ('{"text": "", "threshold": NaN}', {}, 400, "threshold"),
        ('{"text": "", "syntax": "runes"}', {}, 400, "runes"),
        ('{"text": "", "syntax": []}', {}, 400, "syntax"),
    ],
)
def test_a_bad_request_is_told_why(url, body, headers, status, cause):
    answered, answer = ask(url, "/check", body, headers)
    assert answered == status
    assert cause in answer["error"]


@pytest.mark.parametrize("path", ["/../server.py", "/%2e%2e/server.py", "/server.py"])
def test_only_the_pages_own_files_are_served(url, path):
    assert ask(url, path)[0] == 404


def test_flags_outrank_the_projects_settings(tmp_path):
    (tmp_path / "eigenword.toml").write_text('threshold = 0.99\nkinds = ["repetition"]\n')
    with serve(tmp_path, "--threshold", "0.5") as url:
        assert ask(url, "/settings")[1]["threshold"] == 0.5
        assert flagged(url, text=SLIP) == []


@pytest.mark.parametrize("option", [("--port", "70000"), ("--pack", "no-such-pack"), ("--port", "{port_in_use}")])
def test_a_bad_option_gets_one_line(url, option):
    flag, value = option[0], option[1].format(port_in_use=urlsplit(url).port)
    result = subprocess.run([*WEB, flag, value], capture_output=True, text=True, timeout=DEADLINE_SECONDS)
    (line,) = result.stderr.splitlines()
    assert result.returncode == 2
    assert value in line
