"""The numbered examples of Paggio (2000), "Spelling and Grammar Correction for Danish in SCARRIE"."""

import pytest

from danish.danish_cases import check, findings

EXAMPLES = {
    1: "de [interessant>interessante] projekter",
    2: "i sin tid [skabet>skabte] han skulpturer over atomkraften",
    3: "... studerede min gruppe [rigtig nok>rigtignok] under temaoverskrifter",
    4: "[indenfor>inden for] de gule mure",
    5: "De projekter er ikke interessante.",
    6: "de interessante projekter",
    7: "de [interessant>interessante] projekter",
    8: "de interessante [projekterne>projekter]",
    9: "Jeg vil [bevarer>bevare] min frihed.",
}


@pytest.mark.parametrize("number", EXAMPLES)
def test_example(number):
    check(EXAMPLES[number])


def test_example_9_has_the_message_of_the_paper():
    [found] = findings("Jeg vil bevarer min frihed.")
    assert found.message.startswith("Sequence of two finite verbs")
    assert "“bevare”" in found.message
