"""Spaces beside marks, and doubled marks."""

import random

import pytest

import eigenword
from marked import as_typed, check

KINDS = ["capital", "punctuation"]


@pytest.mark.parametrize(
    ("marked", "reason"),
    [
        ("If it rains[ ,>,] we will stay at home.", "before a comma"),
        ("We stayed at home[ .>.] It rained all day.", "before a full stop"),
        ("Are you coming with us[ ?>?]", "before a question mark"),
        ("If it rains[ ,we>, we] will stay at home.", "after the comma"),
        ("If it [rains,we>rains, we] will stay at home.", "after a comma"),
        ("The lights went [out.We>out. We] looked for a candle.", "after a full stop"),
        ("If it rains[,,>,] we will stay at home.", "doubled"),
        ("We stayed at home[,.>.] It rained all day.", "One of these"),
    ],
)
def test_a_space_or_mark_is_mended_and_its_rule_is_named(marked, reason):
    check(marked)
    (finding,) = eigenword.check(as_typed(marked))
    assert finding.kind == "punctuation" and reason in finding.message and not finding.safe


def test_two_stops_are_less_likely_since_they_may_be_an_ellipsis():
    check("We stayed at home[..>.] It rained all day.", threshold=0.4, kinds=KINDS)


def test_a_word_and_the_space_after_it_are_separate_findings():
    check("I will answer on [monday>Monday][ .>.]")


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("text", "Add it to the .gitignore file, or to notes.txt in version 1.2.3 of ASP.NET."),
        ("text", "It then calls fmt.Println and time.Now in a loop."),
        ("text", "It costs 1,000 pounds, and the point (x,y) has the columns name,size,date in it."),
        ("text", "Write to ann@example.org , or see www.example.org . That is all."),
        ("text", "He paused . . . and went on... Was it true?? Yes!!"),
        ("text", "The parts are split at a , or at the . between them."),
        ("text", "Nous sommes arrivés hier soir , mais personne ne nous attendait devant la maison !"),
        ("markdown", "Call `f(a ,b)` and then `g(a,,b)` on the result."),
        ("latex", "It is set in \\LaTeX , as the others are."),
        ("latex", "This was shown before \\cite{ann} , and it still holds."),
        ("latex", "This is a group \\index{group}, and it is finite."),
        ("html", "<p>Press the button <img src='a.png'>, and then wait.</p>"),
        ("html", "<p>Press the <b>button</b>\n, and then wait.</p>"),
    ],
)
def test_names_notation_and_what_markup_hides_are_left_alone(syntax, text):
    assert eigenword.check(text, syntax=syntax, kinds=["punctuation"], threshold=0.3) == []


def test_a_space_after_code_is_seen():
    check("First you should run `make`[ ,>,] and then wait for it to finish.", syntax="markdown")


@pytest.mark.parametrize("syntax", ["text", "markdown", "latex", "html"])
def test_a_fix_changes_nothing_but_capitals_spaces_and_marks(syntax):
    draw = random.Random(0)
    words = "we i i'm the The THe monday may Github united states out.We `x` *it* $y$ <b>so</b> 3".split()
    gaps = [" "] * 8 + [". ", " , ", ",", ",, ", " .", "..", "? ", " ,", ", , ", "\n", "\n\n", " - ", "\u00a0"]
    text = "".join(draw.choice(words) + draw.choice(gaps) for _ in range(1500))
    findings = eigenword.check(text, syntax=syntax, kinds=KINDS, threshold=0)
    assert len(findings) > 100
    for finding in findings:
        typed, fixed = ([c for c in each.lower() if c not in " ,."] for each in (finding.text, *finding.replacements))
        assert typed == fixed and finding.text != finding.replacements[0]
