"""What a fix writes, and whether it may be written without asking."""

import pytest

import eigenword

CHECKER = eigenword.Checker()


def mended(text, syntax="markdown"):
    for finding in reversed(CHECKER.check(text, syntax=syntax)):
        assert finding.start < finding.end and finding.text == text[finding.start : finding.end]
        text = text[: finding.start] + finding.replacements[0] + text[finding.end :]
    return text


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("The file can found in the cache.", "The file can be found in the cache."),
        ("The file can\nfound in the cache.", "The file can be\nfound in the cache."),
        ("The file can **found** in the cache.", "The file can be **found** in the cache."),
        ("The file **can** found in the cache.", "The file **can** be found in the cache."),
        ("The file [can](can.md) found in the cache.", "The file [can](can.md) be found in the cache."),
        ("Please write the your name on each page.", "Please write your name on each page."),
        ("Please write the **your** name on each page.", "Please write **your** name on each page."),
        ("Please write the\nyour name on each page.", "Please write your name on each page."),
        ("> Please write the\n> your name on each page.", "> Please write your name on each page."),
        ("A the file is missing.", "The file is missing."),
        ("# How to Reset You Password", "# How to Reset Your Password"),
        ("Pass a `Object` or an `String` to it.", "Pass an `Object` or a `String` to it."),
    ],
)
def test_a_fix_leaves_spacing_capitals_and_markup_right(typed, meant):
    assert mended(typed) == meant
    assert mended(meant) == meant


@pytest.mark.parametrize("code", ["fd", "u8", "SQL", "&mut T", "--all", "_id", "std", "NSObject", "str"])
def test_code_that_could_be_said_either_way_takes_either_article(code):
    assert CHECKER.check(f"Pass a `{code}` or an `{code}` to it.", syntax="markdown") == []


def test_a_clipped_style_may_drop_articles_and_nothing_else():
    def kinds(text):
        return [finding.kind for finding in CHECKER.check(text, syntax="markdown", threshold=0.4)]

    no_article, no_verb = "This is useful in same way as before.", "The file can found in the cache."
    assert kinds(no_article) == kinds(no_verb) == kinds(f"- {no_verb}") == ["missing"]
    assert kinds(f"- {no_article}") == kinds(f"# {no_article}") == []


def test_a_plain_slip_is_safe_to_fix():
    assert [finding.safe for finding in CHECKER.check("The parcel came form the north.")] == [True]


@pytest.mark.parametrize(
    ("text", "is_safe"),
    [
        ("We went to the the garden.", True),
        ("They gave free reign to the driver.", False),
        ("It would useful to keep the key.", False),
        ("The method depends of the version.", False),
    ],
)
def test_only_a_slip_of_grammar_whose_kind_the_recipe_lists_is_safe(frozen_checker, text, is_safe):
    assert [finding.safe for finding in frozen_checker.check(text, threshold=0.1)] == [is_safe]


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        ("The parcel came form `north`.", "markdown"),
        (r"The parcel \mine{from the shop came form} the north today.", "latex"),
        ("Pass a `Object` to it.", "markdown"),
    ],
)
def test_a_finding_that_unread_text_could_overturn_is_not_safe(text, syntax):
    assert [finding.safe for finding in CHECKER.check(text, syntax=syntax)] == [False]


def test_an_uncalibrated_judge_is_never_safe():
    (finding,) = eigenword.check("The parcel came form the north.", judge="weighted")
    assert finding.likelihood > 0.9 and not finding.safe


def test_agreement_names_the_subject():
    (finding,) = CHECKER.check("The files in the cache is stored on disk.")
    assert "its subject, “files”" in finding.message


def test_only_american_english_refuses_a_plural_verb_after_a_collective():
    text = "The committee have agreed to publish the report."
    assert eigenword.check(text) == eigenword.check(text, language="en-GB") == []
    assert [finding.kind for finding in eigenword.check(text, language="en-US")] == ["agreement"]


def test_of_two_words_that_cannot_stand_together_either_may_go():
    (finding,) = eigenword.check("Please open the a file and read it.")
    assert (finding.text, set(finding.replacements)) == ("the a", {"the", "a"})
