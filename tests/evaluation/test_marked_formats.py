import bz2
import gzip
import json
import lzma

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eigenword import EigenwordError
from eigenword.training.data.marked import is_marked, read_marked, splice


def read(folder, name, content):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_marked(folder / name)


def m2(sentence, *edits):
    lines = [f"A {span}|||X|||{fix}|||REQUIRED|||-NONE-|||0" for span, fix in edits]
    return "\n".join([f"S {sentence}", *lines, "A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||1", "", ""])


def conllu(*words):
    """Each word is its number, its form, its relation and its last column, apart by spaces."""
    rows = ("{}\t{}\t_\t_\t_\t_\t0\t{}\t_\t{}".format(*word.split()) for word in words)
    return "\n".join(["# sent_id = 1", *rows, "", ""])


@pytest.mark.parametrize(
    ("text", "start", "end", "fix", "mended"),
    [
        ("It came form here.", 8, 12, "from", "It came from here."),
        ("We want go.", 8, 8, ["to"], "We want to go."),
        ("We want go.", 7, 7, ["to"], "We want to go."),
        ("So it (said).", 7, 7, ["he"], "So it (he said)."),
        ("Let it.", 6, 6, ["be"], "Let it be."),
        ("In the the box.", 7, 10, [""], "In the box."),
        ("The the box.", 0, 3, "", "the box."),
    ],
)
def test_a_fix_is_whole_and_an_inserted_word_stands_apart(tmp_path, text, start, end, fix, mended):
    row = {"text": text, "edits": [{"start": start, "end": end, "fix": fix}], "repo": "a/b", "commit": "c0ffee"}
    (marked,) = read(tmp_path, "errors.jsonl", json.dumps(row))
    assert (marked.mended, marked.repo, marked.commit) == (mended, "a/b", "c0ffee")


@pytest.mark.parametrize(
    ("content", "text", "mended"),
    [
        (m2("It 's ( not ) $ 5 , is n't it ?"), "It's (not) $5, isn't it?", None),
        (m2('She said " I can not " in - house .'), 'She said "I cannot" in-house.', None),
        (m2("Its a dog .", ("0 1", "It 's")), "Its a dog.", "It's a dog."),
        (m2("It 's tail wags .", ("0 2", "Its")), "It's tail wags.", "Its tail wags."),
        (m2("It 's here .", ("1 2", "is")), "It's here.", "It is here."),
        (m2("They do n't go .", ("0 1", "He"), ("1 2", "does")), "They don't go.", "He doesn't go."),
        (m2("The dog tail .", ("2 2", "'s")), "The dog tail.", "The dog's tail."),
        (m2("We can not go .", ("1 2", "could")), "We cannot go.", "We could not go."),
        (m2("A big - dog .", ("2 3", "")), "A big-dog.", "A big dog."),
        (m2("We want go the the", ("2 2", "to"), ("4 5", "-NONE-")), "We want go the the", "We want to go the "),
        (m2("A odd word .", ("1 2", "odd")), "A odd word.", None),
    ],
)
def test_m2_is_read_as_it_was_typed(tmp_path, content, text, mended):
    (marked,) = read(tmp_path, "set.m2", content)
    assert (marked.text, marked.mended, bool(marked.marks)) == (text, mended or text, bool(mended))


def test_two_annotators_of_one_span_make_one_mark(tmp_path):
    (marked,) = read(tmp_path, "set.m2", m2("Go in home", ("1 2", "to||at"), ("1 2", "to"), ("0 2", "Be")))
    assert marked.marks == ((0, 5, ("Be",)), (3, 5, ("to", "at")))
    assert marked.mended == "Go to home"


@pytest.mark.parametrize(
    ("words", "text", "marks"),
    [
        (["1 to _ CorrectForm=too", "2 far _ SpaceAfter=No", "3 . _ _"], "to far.", [("to", "too")]),
        (["1-2 its _ _", "1 it _ _", "2 s _ CorrectForm='s", "2.1 _ _ _", "3 us _ _"], "its us", [("its", "it's")]),
        (["1 go _ _", "2 with _ _", "3 out goeswith _", "4 me _ _"], "go with out me", [("with out", "without")]),
        (["1 any _ CorrectForm=anywhere", "2 were goeswith _"], "any were", [("any were", "anywhere")]),
        (["1 a _ CorrectSpaceAfter=Yes|SpaceAfter=No", "2 lot _ _"], "alot", [("alot", "a lot")]),
        (["1 so _ CorrectSpaceAfter=No", "2 , _ _"], "so ,", [("so ,", "so,")]),
        (["1 to _ _", "2 to reparandum CorrectForm=_"], "to to", [("to", "")]),
        (["1-2 del _ _", "1 de _ _", "2 el _ _"], "del", []),
    ],
)
def test_conllu_marks_typos_as_universal_dependencies_do(tmp_path, words, text, marks):
    (marked,) = read(tmp_path, "set.conllu", conllu(*words).replace("\n", "\r\n"))
    assert (marked.text, [(text[start:end], fix) for start, end, (fix,) in marked.marks]) == (text, marks)


@pytest.mark.parametrize(("suffix", "module"), [(".xz", lzma), (".GZ", gzip), (".bz2", bz2)])
def test_any_format_may_be_compressed(tmp_path, suffix, module):
    data = module.compress(m2("A apple", ("0 1", "An")).encode())
    assert is_marked(tmp_path / f"set.m2{suffix}") and not is_marked(tmp_path / f"set.txt{suffix}")
    assert read(tmp_path, f"set.m2{suffix}", data)[0].mended == "An apple"
    with pytest.raises(EigenwordError, match=rf"cut\.m2{suffix}: not in the .* format, or truncated"):
        read(tmp_path, f"cut.m2{suffix}", data[:-9])


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.m2", "S Fine .\n\nHello", ":3: not M2"),
        ("a.m2", "S Fine .\nA 0 1 fix", ":2: not M2"),
        ("a.m2", m2("Fine .", ("1 3", "x")), ":2: the edit lies outside"),
        ("a.conllu", "# text\n1 a b c", ":2: not CoNLL-U"),
        ("a.conllu", conllu("1 So dep _", "2-3 it's _ _"), ":3: not CoNLL-U: the words of this multiword token"),
        ("a.jsonl", b"\xff", ": not a text file in UTF-8"),
    ],
)
def test_a_bad_file_is_named_with_its_line(tmp_path, name, content, cause):
    with pytest.raises(EigenwordError, match=f"{name}{cause}"):
        read(tmp_path, name, content)


TOKENS = st.lists(st.sampled_from([*"a can not dogs 's n't - , . ( ) $ ' 😀".split(), '"']), max_size=8)


@settings(max_examples=200)
@given(TOKENS, TOKENS, TOKENS, TOKENS)
def test_an_m2_edit_changes_its_own_tokens_and_no_others(tmp_path_factory, before, old, fix, after):
    content = m2(" ".join(before + old + after), (f"{len(before)} {len(before + old)}", " ".join(fix)))
    (marked,) = read(tmp_path_factory.getbasetemp(), "any.m2", content)
    assert marked.text.replace(" ", "") == "".join(before + old + after)
    for start, end, (each,) in marked.marks:
        assert splice(marked.text, start, end, each).replace(" ", "") == "".join(before + fix + after)
    assert len(marked.marks) == (old != fix)
