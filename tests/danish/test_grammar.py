import pytest

from danish.danish_cases import check, findings, read_cases


@pytest.mark.parametrize("case", read_cases("mended.txt") + read_cases("clean.txt"))
def test_case(case):
    check(case)


@pytest.mark.parametrize(
    ("text", "phrase", "kind"),
    [
        ("I går købte vi et gammel bord til køkkenet.", "et gammel bord", "agreement"),
        ("Han kører i den røde bilen hver dag.", "den røde bilen", "agreement"),
        ("Alle ved, at huset er stor.", "at huset er stor", "agreement"),
        ("Jeg kan ikke finder mine nøgler.", "Jeg kan ikke finder", "grammar"),
        ("Han ligger på syge hus i Odense.", "syge hus", "compound"),
    ],
)
def test_the_environment_is_the_phrase_that_clashes(text, phrase, kind):
    [found] = findings(text)
    assert (found.environment.text, found.kind) == (phrase, kind)
    assert f"“{found.replacements[0]}”" in found.message


@pytest.mark.parametrize(
    ("text", "flagged", "message"),
    [
        ("Han ikke hjemme i dag.", "Han", "no finite verb"),
        ("Hun begynder spiser sin mad.", "spiser", "two finite verbs"),
    ],
)
def test_an_error_rule_has_its_own_message(text, flagged, message):
    [found] = findings(text)
    assert found.text == flagged
    assert message in found.message
    assert found.severity != "error"


def test_only_the_last_part_of_a_hyphenated_word_is_replaced():
    check("Vi læste det nye EU-[direktivet>direktiv] i går.")
