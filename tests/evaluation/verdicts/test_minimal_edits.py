import pytest
from hypothesis import given
from hypothesis import strategies as st

from eigenword.training.data.collection import minimal_edit


def edit(text, typed, replacement):
    start = text.index(typed)
    return minimal_edit(text, start, start + len(typed), replacement)


@pytest.mark.parametrize(
    ("text", "ways", "expected"),
    [
        ("It came form there.", [("form", "from"), ("or", "ro"), ("came form", "came from")], (8, 12, "form", "from")),
        ("We go school.", [("go", "go to"), ("school", "to school")], (6, 6, "", "to ")),
        ("We go\r\n  school.", [("go", "go to"), ("school", "to school")], (9, 9, "", "to ")),
        ("# We go\n# school.", [("go", "go to"), ("school", "to school")], (10, 10, "", "to ")),
        ("In the the end", [("the the", "the"), ("In the", "In"), ("the end", "end")], (7, 11, "the ", "")),
        ("// In the\n// the end", [("In the", "In"), ("the end", "end")], (13, 17, "the ", "")),
        ("Go in to it.", [("in to", "into"), ("n t", "nt")], (3, 8, "in to", "into")),
        ("It’s tail", [("It’s", "Its"), ("’", "")], (0, 4, "It’s", "Its")),
        ("However we left.", [("However", "However,"), ("However we", "However, we")], (7, 7, "", ",")),
        ("Yes , we did.", [(" ,", ","), ("Yes ,", "Yes,")], (3, 4, " ", "")),
        ("Two  spaces", [("  ", " "), ("Two  spaces", "Two spaces")], (3, 5, "  ", " ")),
        ("on monday", [("monday", "Monday"), ("m", "M")], (3, 9, "monday", "Monday")),
        ("Where I can go", [("I can", "can I"), ("Where I can", "Where can I")], (6, 11, "I can", "can I")),
    ],
)
def test_every_way_to_make_a_change_gives_one_edit(text, ways, expected):
    assert {edit(text, *way) for way in ways} == {expected}
    assert edit(text, *ways[0]).fits(text)


texts = st.lists(st.sampled_from(["a", "an", "it's", " ", " ", ",", "é"]), max_size=8).map("".join)


@given(texts, texts, texts, texts)
def test_an_edit_gives_the_same_words_whatever_was_underlined(before, typed, new, after):
    text = before + typed + after
    narrow = minimal_edit(text, len(before), len(before + typed), new)
    assert narrow == minimal_edit(text, 0, len(text), before + new + after)
    assert narrow.fits(text)
    assert (text[: narrow.start] + narrow.new + text[narrow.end :]).split() == (before + new + after).split()
