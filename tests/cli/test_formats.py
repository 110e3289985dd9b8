"""Each format on findings made by hand: «the environment» with its ‹word›."""

import importlib
import io
import json
import re
from dataclasses import replace
from html.parser import HTMLParser
from urllib.parse import unquote

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eigenword import Environment, Finding
from eigenword.cli.cells import cells
from eigenword.cli.formats import FORMATS, Tally, sarif
from eigenword.display.marking import mark_up
from eigenword.display.report import Report
from eigenword.finding import KINDS

HOSTILE = "<script>alert(1)</script>\x1b[2J\x9b\u202e\" onx='%0A,::[a](1){0}"


@pytest.fixture(autouse=True)
def no_colour(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")


def finding_at(source, left, start, end, right, likelihood=0.8):
    environment = Environment(left, right, source[left:right], "came _", (("from", 1200), ("form", 3)))
    word = source[start:end]
    return Finding(start, end, word, ("from", "for"), likelihood, "confusion", f"Not “{word}”.", environment)


def rendered(name, marked, path="a.md"):
    source = re.sub("[«‹›»]", "", marked)
    finding = finding_at(source, *(marked.index(mark) - earlier for earlier, mark in enumerate("«‹›»")))
    render = importlib.import_module(f"eigenword.cli.formats.{name}").render
    return "\n".join(render([Report(path, source, [finding])], Tally(io.StringIO(), files=1, findings=1)))


def test_text_marks_an_environment_across_lines():
    assert rendered("text", "\n" * 8 + "The «parcel came \r\n\t‹form› the» north.") == (
        "warning[confusion]: Not “form”.\n"
        "  --> a.md:10:2\n"
        "   |\n"
        " 9 | The parcel came\n"
        "   |     -----------\n"
        "10 |     form the north.\n"
        "   |     ^^^^----\n"
        "   |     from or for (80%)\n"
        "   = Decided by “parcel came form the”. Counts in “came _”: from 1,200, form 3.\n"
        "\n"
        "1 finding in 1 file."
    )


@pytest.mark.parametrize(
    ("before", "columns"),
    [("日本", 4), ("e\u0301", 1), ("👨‍👩‍👧", 2), ("👍🏽", 2), ("❤\ufe0f", 2), ("🇩🇰", 2), ("a\xadb", 2), ("\x1b", 4)],
)
def test_text_puts_its_marks_under_the_word(before, columns):
    assert rendered("text", f"{before} «‹form›»").split("\n")[4] == "  | " + " " * (columns + 1) + "^^^^"


def test_text_shows_only_the_near_part_of_a_long_line():
    shown, marks = rendered("text", "words " * 9999 + "«came ‹form›»" + " words" * 9999).split("\n")[3:5]
    assert re.fullmatch(r"1 \| … (words )+came form( words)+ …", shown)
    assert len(shown) <= 120
    assert shown.index("form") == marks.index("^^^^")


@settings(max_examples=100, derandomize=True, deadline=None, database=None)
@given(
    st.lists(
        st.lists(st.sampled_from([*"a \t\n\r日\u0301\x1b", "long " * 30, "語" * 70])).map("".join),
        min_size=4,
        max_size=4,
    )
)
def test_text_always_fits_and_marks_the_word(parts):
    lines = rendered("text", "{}«{}‹form›{}»{}".format(*parts)).split("\n")
    quoted = [line for line in lines if re.match(r" *\d* \|", line)]
    assert all(sum(cell.width for cell in cells(line, 0, len(line))) <= 120 for line in quoted)
    assert "".join(quoted).count("^") == 4


def test_line():
    assert rendered("line", "It «came ‹form›»") == "a.md:1:9: warning: Not “form”. [confusion, 80%]"


def test_github_escapes_properties_and_message():
    assert rendered("github", "«100%\n‹form›»", path="./a,b:\n.md") == (
        "::warning file=a%2Cb%3A%0A.md,line=2,endLine=2,col=1,endColumn=5,title=eigenword (confusion%2C 80%25)"
        "::Not “form”.%0ADecided by “100%25 form”. Counts in “came _”: from 1,200, form 3."
    )


def test_sarif_places_the_word_and_its_fixes():
    [run] = json.loads(rendered("sarif", "😀 «[a](1) ‹form›»", path="my docs/a#1.md"))["runs"]
    [result] = run["results"]
    place = result["locations"][0]["physicalLocation"]
    assert unquote(uri := place["artifactLocation"]["uri"]) == "my docs/a#1.md"
    assert not set(uri) & set(" #")
    assert place["region"] == {"startLine": 1, "startColumn": 10, "endLine": 1, "endColumn": 14}
    assert (run["columnKind"], result["level"]) == ("unicodeCodePoints", "warning")
    assert [rule["id"] for rule in run["tool"]["driver"]["rules"]] == [result["ruleId"]]
    assert "\\[a\\](1)" in result["relatedLocations"][0]["message"]["text"]
    assert result["fixes"][0]["artifactChanges"][0]["replacements"] == [
        {"deletedRegion": place["region"], "insertedContent": {"text": "from"}}
    ]


@pytest.mark.parametrize("name", FORMATS)
def test_no_format_passes_on_a_control_character(name):
    shown = rendered(name, f"{HOSTILE} «{HOSTILE} ‹{HOSTILE}›»", path=f"\n::error::{HOSTILE}")
    assert not set(shown) & set("\x1b\x9b\u202e")
    assert name == "html" or "\n::error" not in shown


def test_html_has_the_same_tags_whatever_the_text():
    def tags(text):
        found, parser = [], HTMLParser()
        parser.handle_starttag = lambda tag, attributes: found.append((tag, [name for name, _ in attributes]))
        parser.feed(rendered("html", f"{text} «{text} ‹{text}›» {text}", path=text))
        return found

    assert tags(HOSTILE) == tags("plain")
    assert ("mark", ["class", "title"]) in tags("plain")


def test_environments_that_overlap_are_marked_as_one():
    source = "a b c d e"
    findings = [finding_at(source, 0, 2, 3, 5, 0.95), finding_at(source, 2, 6, 7, 7, 0.5)]
    assert re.sub(' title="[^"]*"', "", mark_up(source, findings)) == (
        '<span class="environment">a <mark class="error">b</mark> c <mark class="information">d</mark></span> e'
    )


def test_sarif_explains_every_kind():
    findings = [replace(finding_at("form", 0, 0, 4, 4), kind=kind) for kind in KINDS]
    [log] = sarif.render([Report("a.md", "form", findings)], Tally(io.StringIO()))
    rules = json.loads(log)["runs"][0]["tool"]["driver"]["rules"]
    assert len({rule["fullDescription"]["text"] for rule in rules}) == len(KINDS)
    assert all("eigenword ignore" in rule["help"]["text"] for rule in rules)


def test_a_fingerprint_outlasts_edits_elsewhere():
    def fingerprint(marked):
        return json.loads(rendered("sarif", marked))["runs"][0]["results"][0]["partialFingerprints"]

    first = fingerprint("It «came ‹form›» afar.")
    assert (
        first == fingerprint("# News\n\nHello. It «came\n‹form›» afar. Bye.") != fingerprint("It «came ‹form›» home.")
    )


@pytest.mark.parametrize(
    ("name", "shown"),
    [("text", "  = <b>: a \\x1b\n"), ("html", "<i>&lt;b&gt;</i>: a \\x1b<"), ("json", '"meaning": "a \\u001b"')],
)
def test_meanings_are_shown_as_text(name, shown):
    finding = replace(finding_at("came form", 0, 5, 9, 9), meanings=(("<b>", "a \x1b"),))
    render = importlib.import_module(f"eigenword.cli.formats.{name}").render
    assert shown in "\n".join(render([Report("a.md", "came form", [finding])], Tally(io.StringIO())))
