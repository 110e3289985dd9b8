import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from eigenword.lsp.edits import Change, difference
from eigenword.lsp.positions import IndexedText
from lsp.stdio_client import position, span

ENCODINGS = ("utf-8", "utf-16", "utf-32")
texts = st.text("a é’😀\r\n\f\u2028\x85", max_size=12)
edits = st.lists(st.tuples(st.integers(0, 40), st.integers(0, 5), texts), min_size=1, max_size=5)
seeded = settings(derandomize=True, deadline=None, database=None)


def within(text: str, start: int, length: int) -> tuple[int, int]:
    start %= len(text) + 1
    return start, min(start + length, len(text))


@seeded
@given(st.sampled_from(ENCODINGS), texts, edits)
def test_the_index_follows_any_edits(encoding, text, run):
    indexed = IndexedText(text, encoding)
    for at, length, new in run:
        start, end = within(text, at, length)
        text = text[:start] + new + text[end:]
        indexed.replace(start, end, new)
    offsets = [at for at in range(len(text) + 1) if text[at - 1 : at + 1] != "\r\n"]
    assert indexed.text == text
    assert indexed.ranges((0, at) for at in offsets) == [span(text, 0, at, encoding) for at in offsets]
    assert [indexed.offset(*position(text, at, encoding).values()) for at in offsets] == offsets


@pytest.mark.parametrize(
    ("text", "line", "column", "offset"),
    [
        ("", 0, 0, 0),
        ("", 3, 3, 0),
        ("ab", 0, 9, 2),
        ("ab\r\ncd", 0, 9, 2),
        ("ab\rcd", 0, 9, 2),
        ("ab\ncd", 9, 0, 5),
        ("a😀b", 0, 2, 1),
        ("\ud83db", 0, 1, 1),
    ],
)
def test_positions_that_do_not_exist_come_to_the_nearest_that_does(text, line, column, offset):
    assert IndexedText(text, "utf-16").offset(line, column) == offset


@seeded
@given(texts, edits)
def test_a_burst_of_edits_is_one_change(old, run):
    new, total = old, None
    for at, length, inserted in run:
        start, end = within(new, at, length)
        new = new[:start] + inserted + new[end:]
        change = Change(start, end, start + len(inserted))
        total = total.then(change) if total else change
    for start, old_end, new_end in (total, difference(old, new)):
        assert old[:start] + new[start:new_end] + old[old_end:] == new


def test_a_whole_new_text_is_narrowed_to_what_changed():
    assert difference("came for the", "came form the") == (8, 8, 9)
