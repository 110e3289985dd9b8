"""The forms of word list that people have."""

import pytest

from eigenword.errors import EigenwordError
from eigenword.finding import Environment, Finding
from eigenword.workspace.word_lists import load_word_lists


def accepted(file, words, kind="spelling"):
    findings = [Finding(0, 1, word, (), 1, kind, "", Environment(0, 1, word)) for word in words.split()]
    kept = load_word_lists([file]).filter(findings)
    return " ".join(finding.text for finding in findings if finding not in kept)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "latin-1"])
@pytest.mark.parametrize(
    "text",
    [
        "kubelet\r\n# teh\r\n\r\n  naïf  # teh\r\n!teh\r\n",
        "2\nkubelet/SM po:teh\nnaïf\tteh\n*teh\n",
        "personal_ws-1.1 teh 2\nKubelet\nfaux-naïf",
    ],
)
def test_lists_in_each_form_and_encoding(tmp_path, text, encoding):
    (file := tmp_path / "words.dic").write_bytes(text.encode(encoding))
    assert accepted(file, "kubelet KUBELET kubelet’s naïf teh SM kubelt") == "kubelet KUBELET kubelet’s naïf"


def test_an_affix_file_gives_the_encoding_and_the_endings(tmp_path):
    (tmp_path / "own.aff").write_text("SET ISO8859-2\nFORBIDDENWORD X\nSFX S Y 1\nSFX S 0 s .\n")
    (file := tmp_path / "own.dic").write_bytes("3\nzłoty/S\nplist\nteh/X\n".encode("iso8859-2"))
    assert accepted(file, "złoty złotys plist plists teh") == "złoty złotys plist"


def test_a_listed_word_keeps_its_capitals_and_can_be_the_wrong_word(tmp_path):
    (file := tmp_path / "words.txt").write_text("unicode\nGitHub\nform\n")
    assert accepted(file, "unicode Unicode GitHub Github github", "capital") == "unicode Unicode GitHub"
    assert accepted(file, "form", "confusion") == ""


def test_a_change_is_seen_at_once(tmp_path):
    (file := tmp_path / "words.txt").write_text("aaa")
    before = load_word_lists([file])
    assert load_word_lists([file]) == before
    file.write_text("bbb")
    assert load_word_lists([file]) != before
    assert accepted(file, "aaa bbb") == "bbb"


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("absent.txt", "absent.txt: .*word-lists"),
        ("folder", "folder: not a file"),
        ("binary.spl", "binary.spl: a binary file"),
        ("odd.dic", "odd.aff: not a valid affix file: unknown encoding"),
    ],
)
def test_a_bad_list_is_named(tmp_path, name, message):
    (tmp_path / "folder").mkdir()
    (tmp_path / "binary.spl").write_bytes(bytes(range(256)))
    (tmp_path / "odd.dic").write_text("1\nword\n")
    (tmp_path / "odd.aff").write_text("SET klingon\n")
    with pytest.raises(EigenwordError, match=message):
        load_word_lists([tmp_path / name])
