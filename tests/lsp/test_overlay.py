"""Carrying the second opinion's findings through edits, which is what keeps its squiggles still."""

import re

from hypothesis import given
from hypothesis import strategies as st

from eigenword import Environment, Finding
from eigenword.lsp.deep.overlay import DeepOverlay
from eigenword.lsp.edits import Change
from eigenword.markup import parse

TEXT = "One wrong word here.\n\nAnd a wrong one there, all told.\n\nThe last is wrong"
EDITS = st.lists(st.tuples(st.integers(0, 90), st.integers(0, 6), st.text("ab .\n", max_size=5)), max_size=8)


def findings_of(word, text):
    def finding(start, end):
        left, right = max(start - 4, 0), min(end + 4, len(text))
        return Finding(start, end, word, ("x",), 0.9, "confusion", "", Environment(left, right, text[left:right]))

    return [finding(*match.span()) for match in re.finditer(rf"\b{word}\b", text)]


@given(EDITS)
def test_a_finding_stays_on_its_word_until_that_is_touched(edits):
    text, overlay = TEXT, DeepOverlay()
    overlay.take(findings_of("wrong", text), (), [], parse(text, "text"))
    untouched = [found.start for found in findings_of("wrong", text)]
    for at, removed, typed in edits:
        start, end = min(at, len(text)), min(at + removed, len(text))
        text = text[:start] + typed + text[end:]
        overlay.follow(Change(start, end, start + len(typed)), text)
        growth = len(typed) - (end - start)
        untouched = [word + growth * (end < word) for word in untouched if end < word or start > word + 5]
        shown = overlay.merged([], parse(text, "text"))
        assert set(untouched) <= {found.start for found in shown}
        for found in shown:
            around = found.environment
            assert (found.start, found.end) in {match.span() for match in re.finditer(r"\bwrong\b", text)}
            assert around.start <= found.start < found.end <= around.end
            assert around.text == text[around.start : around.end]


def test_a_vetoed_finding_stays_away_while_its_paragraph_is_edited_and_a_new_one_shows():
    overlay, text = DeepOverlay(), f"wrong {TEXT}"
    overlay.take([], (), findings_of("wrong", TEXT), parse(TEXT, "text"))
    overlay.follow(Change(0, 0, 6), text)
    assert [found.start for found in overlay.merged(findings_of("wrong", text), parse(text, "text"))] == [0]
