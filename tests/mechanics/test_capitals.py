"""Missing and stray capitals, and the places where lower case is meant."""

import pytest

import eigenword
from marked import as_typed, check


def capitals(text, **options):
    return [finding.text for finding in eigenword.check(text, kinds=["capital"], **options)]


@pytest.mark.parametrize(
    ("marked", "reason"),
    [
        ("The kettle was empty. [she>She] filled it at the sink.", "A sentence starts"),
        ("Nobody wanted it. [they>They] left it by the door.", "A sentence starts"),
        ("Is the door locked? [we>We] should go back and look.", "A sentence starts"),
        ("[the>The] train leaves at noon.", "A sentence starts"),
        ("When the rain stopped [i>I] went for a walk.", "The pronoun"),
        ("My sister and [i>I] are twins.", "The pronoun"),
        ("They know that [i’m>I’m] usually late.", "The pronoun"),
        ("The shop is closed on [tuesday>Tuesday] this week.", "Days and months"),
        ("We moved here in [march>March] 2019.", "Days and months"),
        ("The course ends on 12 [may>May] and starts again in the autumn.", "Days and months"),
        ("She speaks [french>French] at home.", "languages"),
        ("They flew to [london>London] for the wedding.", "Names"),
        ("He has lived in the [united states>United States] for years.", "This name is written"),
        ("The code is hosted on [Github>GitHub] for now.", "This name is written"),
        ("Most of it is in [Javascript's>JavaScript's] standard library.", "This name is written"),
        ("It is written in [Javascript>JavaScript]/TypeScript.", "This name is written"),
        ("It fetches all of the [URLS>URLs] at once.", "This name is written"),
        ("For example, [If>if] the file is empty it stops.", "middle of a sentence"),
        ("Each machine needs an [ip>IP] address of its own.", "acronym"),
        ("The file may hold any [unicode>Unicode] character.", "Names"),
        ("[THe>The] meeting starts at ten.", "shift key"),
        ("Please close [THe>the] door behind you.", "shift key"),
    ],
)
def test_a_capital_is_mended_and_its_rule_is_named(marked, reason):
    check(marked)
    (finding,) = eigenword.check(as_typed(marked))
    assert finding.kind == "capital" and reason in finding.message and not finding.safe


@pytest.mark.parametrize(
    "text",
    [
        "The values that you pass in may be empty.",
        "They march to the square and polish their boots.",
        "Open the windows before you go to bed.",
        "A python can swallow a turkey.",
        "The history is kept. git stores it in a folder.",
        "It was a gift. iPhone sales rose that year.",
        "For each i in the list, row i is copied.",
        "Then node i will send it, and the value of i can be zero.",
        "If i is odd, we stop. So i must be even.",
        "We had french fries, and counted them in roman numerals.",
        "Bring pens, paper, etc. and a ruler, i.e. the usual things.",
        "It takes approx. three hours, vs. five by car.",
        "He waited... and then he left.",
        "“Are you sure?” she asked.",
        'Set the format to "json" in the file settings.json or with --json instead.',
        "She read The Hobbit, and then The Tempest.",
        "The roses are red,\nThe violets are blue.",
        "It takes one argument. timeout may be a number.",
        "You can read it with the json module, or fetch it with cURL.",
        "She is at the Dept. of Math. and Physics.",
        "Each window has a title, except for windows with no frame.",
        "The IDs of both PCs are listed.",
        "Look it up on the internet, or see figure 3.",
    ],
)
def test_lower_case_that_is_meant_is_left_alone(text):
    assert capitals(text) == []


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("markdown", "It needs:\n\n- a copy of linux. nothing else will do.\n"),
        ("markdown", "Run\n\n```\nmake\n```\n\nand then wait for the result.\n"),
        ("markdown", "Here is the command.\n\n    make\n\nwhich builds all of it.\n"),
        ("markdown", "If you have\n\n- a key, or\n- a card,\n\nthen you can open the door.\n"),
        ("markdown", "There is one option. *timeout* is the time to wait.\n"),
        ("latex", "We have\n\\[ x = y. \\]\n\nwhere both sides are positive.\n"),
        ("html", "<p>It is done.</p><ul><li>A list</li></ul><p>and that is all of it.</p>"),
        ("rst", "There is one option.\n\ntimeout\n    the time to wait for a reply.\n"),
        ("python", "# read the json file. then close it\nx = 1\n"),
        ("commit", "fix the build on linux\n"),
    ],
)
def test_lower_case_that_the_markup_explains_is_left_alone(syntax, text):
    assert capitals(text, syntax=syntax) == []


def test_a_paragraph_after_a_heading_or_a_whole_sentence_starts_one():
    check("# Notes\n\n[the>The] first one is short.\n\nThat is all.\n\n[we>We] stop here for now.\n", syntax="markdown")


@pytest.mark.parametrize(
    ("syntax", "heading"),
    [("rst", "Notes\n=====\n\n"), ("org", "* Notes\n"), ("latex", "\\section{Notes}\n"), ("html", "<h1>Notes</h1><p>")],
)
def test_a_heading_is_known_in_each_format(syntax, heading):
    assert capitals(f"{heading}the first one is short.\n", syntax=syntax) == ["the"]


def test_a_text_in_lower_case_gets_one_finding_however_long():
    text = "we met on monday. it rained, and i went home. the next day was dry.\n\n" * 30
    (finding,) = eigenword.check(text)
    assert finding.start == 0 and "written in lower case" in finding.message
    assert capitals(text + "we put it on Github later.") == ["we", "Github"]


def test_a_few_slips_in_a_text_with_capitals_are_each_reported():
    assert capitals("We met at noon. it rained all day. So we left. They stayed.\n\n" * 4) == ["it"] * 4


def test_the_counts_are_those_of_each_way_to_write_it():
    (finding,) = eigenword.check("The code is hosted on Github for now.")
    (meant, often), (typed, seldom) = finding.environment.counts
    assert (meant, typed) == ("GitHub", "Github") and often > 5 * seldom > 0
    assert f"“GitHub” occurs {often:,} times" in finding.environment.evidence


def test_a_list_of_kinds_and_a_pack_without_the_part_report_none():
    text = "We met on monday , and i left."
    assert [finding.kind for finding in eigenword.check(text)] == ["capital", "punctuation", "capital"]
    assert eigenword.check(text, kinds=["confusion", "agreement"]) == []
    assert eigenword.check("Vi kom hjem , og det regnede. så gik vi i seng.", language="da") == []
