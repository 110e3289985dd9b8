import re
import subprocess
import sys
import tomllib

import pytest

from eigenword import EigenwordError, Environment, Finding
from eigenword.workspace import ignores
from eigenword.workspace.ignores import STORE_NAME, load_ignores, store_for


@pytest.fixture
def document(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "settings"))
    (tmp_path / "project/.git").mkdir(parents=True)
    return tmp_path / "project/docs/a.md"


def kept(path, source, word="form"):
    """The replacements that are left for each place where the word stands."""
    findings = [
        Finding(*match.span(), word, ("from", "for"), 0.9, "confusion", "", Environment(*match.span(), word))
        for match in re.finditer(word, source)
    ]
    return [finding.replacements for finding in load_ignores(path).filter(findings, source)]


def ignore_first(path, source, scope="project"):
    at = source.index("form")
    ignores.ignore_finding(store_for(path, scope), path, source, at, at + 4)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("Hello. The parcel came form the north. Bye.", "New start!\n\nThe parcel came form the north. So long."),
        ("The parcel came form the north.", "> The parcel\r\n> came *form*\r\n> the north."),
        ("# Old title\nParcels came form afar\n## Next", "# New heading\nParcels came form afar\n## Other"),
        ("- one\n- it came form afar\n- three", "- two\n- it came form afar\n- four"),
        ("| one | it came form afar | two |", "| three | it came form afar | four |"),
        ("one\r\rit came form afar\r\rtwo", "three\r\rit came form afar\r\rfour"),
    ],
)
def test_an_ignored_finding_survives_edits_elsewhere(document, before, after):
    assert kept(document, after)
    ignore_first(document, before)
    assert not kept(document, after)


@pytest.mark.parametrize("scope", ["project", "user"])
def test_only_that_one_finding_is_ignored(document, scope):
    source = "The parcel came form the north. The letter came form the north."
    ignore_first(document, source, scope)
    assert len(kept(document, source)) == 1
    assert len(kept(document.with_name("b.md"), source)) == 2


def test_a_project_can_be_moved(document, tmp_path):
    ignore_first(document, "It came form afar.")
    (tmp_path / "project").rename(tmp_path / "clone")
    assert not kept(tmp_path / "clone/docs/a.md", "It came form afar.")


def test_a_document_without_a_path_uses_the_users_store(document):
    ignore_first(None, "It came form afar.")
    assert not kept(None, "It came form afar.")
    assert ignores.user_store().exists()


def test_a_finding_goes_with_its_first_replacement(document):
    ignores.never_suggest(store_for(document), "Form", "For")
    assert kept(document, "form") == [("from",)]
    ignores.never_suggest(store_for(document), "form", "from")
    assert kept(document, "form") == []
    assert kept(document, "farm", "farm") == [("from", "for")]


def test_a_word_is_known_however_it_is_typed(document):
    ignores.add_word(store_for(document, "user"), "café's")
    assert not kept(document, "CAFE\u0301’S", "CAFE\u0301’S")


def test_adding_keeps_comments_and_repeats_nothing(document):
    store = store_for(document)
    store.write_text("version = 1 # mine")
    for _ in range(2):
        ignores.add_word(store, 'a"\\\x1b\x7f😀')
    assert store.read_text("utf-8").startswith("version = 1 # mine\n")
    assert tomllib.loads(store.read_text("utf-8")) == {"version": 1, "word": [{"word": 'a"\\\x1b\x7f😀'}]}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("version = 2", "has version 2, but this eigenword reads version 1"),
        ("<<<<<<< HEAD", "not valid TOML"),
        ("version = 1\nwords = []", "unknown key 'words'"),
        ("version = 1\n[[replacement]]\nword = 'a'", "must have the strings never, word"),
    ],
)
def test_a_store_that_makes_no_sense_is_named_and_left_alone(document, content, cause):
    store = store_for(document)
    store.write_text(content)
    for attempt in (lambda: load_ignores(document), lambda: ignores.add_word(store, "word")):
        with pytest.raises(EigenwordError, match=f"{STORE_NAME}: .*{cause}"):
            attempt()
    assert store.read_text() == content


def test_writers_at_once_lose_nothing_and_repeat_nothing(document):
    script = (
        "import sys, pathlib; from eigenword.workspace.ignores import add_word; print(flush=True); input()\n"
        "for n in range(30): add_word(pathlib.Path(sys.argv[1]), f'{sys.argv[2] * (n % 2)}{n}')"
    )
    store = store_for(document)
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "bufsize": 0}
    writers = [subprocess.Popen([sys.executable, "-c", script, store, name], **pipes) for name in "abc"]
    for writer in writers:
        writer.stdout.readline()
    for writer in writers:
        writer.stdin.write(b"\n")
    for writer in writers:
        writer.communicate(timeout=120)
    words = [entry["word"] for entry in tomllib.loads(store.read_text())["word"]]
    assert sorted(words) == sorted({f"{name * (n % 2)}{n}" for name in "abc" for n in range(30)})


def test_what_was_added_is_listed_and_can_be_taken_back(document):
    source = "It came form afar."
    added = [
        ignores.ignore_finding(store_for(document), document, source, 8, 12),
        ignores.never_suggest(store_for(document), "Form", "from"),
        ignores.add_word(store_for(document, "user"), "FORM"),
    ]
    assert ignores.entries_for(document) == added
    assert [entry.summary for entry in added] == [
        "“form” is ignored in “it came form afar” in docs/a.md",
        "“from” is never suggested for “form”",
        "“form” is never flagged",
    ]
    for entry in added:
        assert not kept(document, source)
        assert ignores.remove([entry]) == [entry]
    assert kept(document, source)
    assert ignores.remove(added) == []


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_removing_an_entry_leaves_every_other_byte(document, encoding, line_end):
    head, tail = "version = 1\n# Café's\n", "\n# Tools\n[[word]]\nword = 'kubelet' # ours\n"
    unwanted = "\n  [[ word ]] # why\n\n  'word' = \"Form\"\n"
    store = store_for(document)
    store.write_text(head + unwanted + tail + unwanted.rstrip(), encoding, newline=line_end)
    assert ignores.remove(ignores.entries_for(document)[:1])
    assert store.read_bytes() == (head + tail).replace("\n", line_end).encode(encoding)


def test_an_entry_that_cannot_be_cut_out_is_left_to_the_user(document):
    content = "version = 1\nword = [{word = 'a'}, {word = 'b'}]\n"
    store_for(document).write_text(content)
    with pytest.raises(EigenwordError, match="take it out by hand"):
        ignores.remove(ignores.entries_for(document)[:1])
    assert store_for(document).read_text() == content
