"""Text that is not the author's to change."""

import textwrap
from pathlib import Path

import pytest

import eigenword
from eigenword.detectors.protocol import Detection
from eigenword.engine.sentences import PassageResult, PlacedDetection
from eigenword.engine.verbatim import is_verbatim
from eigenword.engine.verbatim.licences import is_in_licence
from eigenword.engine.verbatim.speech import is_dialect
from eigenword.finding import KINDS
from eigenword.languages.base import Language
from eigenword.languages.en.speech import SPEECH
from eigenword.markup import parse

ROOT = Path(__file__).parents[2]
MIT = (ROOT / "LICENSE").read_text("utf-8")
GRANT = MIT[MIT.index("Permission") :]


def flagged(text, **options):
    return [finding.text for finding in eigenword.check(text, **options)]


def rewrapped(text, margin, width):
    paragraphs = (textwrap.fill(paragraph, width) for paragraph in text.split("\n\n"))
    return textwrap.indent("\n\n".join(paragraphs), margin, lambda line: True)


@pytest.mark.parametrize(
    ("syntax", "text"),
    [
        ("text", GRANT),
        ("markdown", GRANT.replace('"Software"', "“Software”").lower()),
        ("python", rewrapped(GRANT, "# ", 30)),
        ("c", f"/*\n{rewrapped(GRANT, ' * ', 60)}\n */"),
        ("text", (ROOT / "grammars/da/MPL-1.1.txt").read_text("utf-8")),
    ],
    ids=["plain", "restyled", "narrow comment", "block comment", "MPL"],
)
def test_a_licence_has_no_findings_of_any_kind(syntax, text):
    assert flagged(text, syntax=syntax, threshold=0.05, kinds=KINDS) == []


def test_a_run_of_a_licences_words_is_enough():
    assert (
        flagged("Anyone who obtains a copy is free to deal in the Software without restriction.", threshold=0.1) == []
    )


@pytest.mark.parametrize(
    ("right", "wrong", "word"),
    [
        ("copies of the Software,", "copies of the the Software,", "the the"),
        ("a copy", "an copy", "an"),
        ("following conditions", "folowing conditions", "folowing"),
        ("Permission is hereby", "It came form us. Permission is hereby", "form"),
    ],
)
def test_a_slip_in_or_beside_a_licence_is_found(right, wrong, word):
    assert flagged(GRANT.replace(right, wrong), kinds=KINDS) == [word]


def test_a_verb_that_begins_a_licences_words_must_still_agree_with_the_authors_subject():
    text = "These fonts is distributed in the hope that it will be useful"
    assert not is_in_licence("", text, "", (12, 14), "agreement")
    assert is_in_licence("", text, "", (15, 26), "inflection")


def test_a_kept_verdict_follows_the_passage_beside_it():
    sources = [f"{first}\n\nsublicense" for first in ("modify, merge, publish, distribute,", "We")]
    detection = Detection(("sublicense",), 0, 1, (), 1.0, "spelling", None)
    result = PassageResult([PlacedDetection(detection, [(0, 10)])])
    verdicts = [
        is_verbatim(result.detections[0], passages[1], result, passages, Language())
        for passages in (parse(source, "text") for source in sources)
    ]
    assert verdicts == [True, False]


@pytest.mark.parametrize(
    ("marked", "left"),
    [
        ("Dogs must be kept on there [sic] leads.", []),
        ("It is bigger then (sic) mine.", []),
        ("We recieved [*sic*] it.", []),
        ("It is bigger then mine [sic!].", []),
        ("He wrote “the parcel came form the far north of the country” [sic].", []),
        ("The parcel came form the north, and is bigger then [sic] mine.", ["form"]),
        ("It came form the nroth [sic].", ["form"]),
        ("It is bigger then [sic] mine, and came form the north.", ["form"]),
    ],
)
def test_sic_covers_its_own_slip(marked, left):
    assert flagged(marked, syntax="markdown", kinds=KINDS) == left


def test_sic_in_a_comment_is_no_reference_to_code():
    assert flagged("# The parcel came form [sic] the north.", syntax="python", threshold=0.1) == []


@pytest.mark.parametrize(
    "text",
    [
        "“We was stuck there all night,” the old man said.",
        'She shook her head. "It was late. They was all asleep. He have no idea."',
        "‘I’m doin’ no harm, and they was all asleep,’ said Tom.",
        "'They was all asleep,' Tom muttered.",
        "“It was late,” he said, “and they was all asleep.”",
        "“They was all asleep, and the story goes on in the next paragraph.",
    ],
)
def test_dialect_in_speech_is_left_alone(text):
    assert flagged(text) == []
    assert flagged(text.translate(dict.fromkeys(map(ord, "“”‘\"'")))) != []


def test_letters_that_a_speaker_drops_are_no_misspelling():
    text = "“I was thinkin’ of somethin’ that we recieved,” he said."
    assert flagged(text, kinds=KINDS) == ["recieved"]


def test_the_authors_slips_in_and_around_speech_are_found():
    text = "“We was told it came form the the north,” he said. They was asleep."
    assert flagged(text) == ["form", "the the", "was"]


@pytest.mark.parametrize(
    "text",
    [
        'The dialog says "The files was deleted."',
        'Click "My files was deleted" to go on.',
        "See “Why the files was deleted” for more.",
        '"The files was deleted." is printed in the log.',
        "The users' files was deleted, said the admins' report.",
        "Get 'em before the files was deleted, he said.",
    ],
)
def test_titles_messages_and_apostrophes_are_not_speech(text):
    start = text.index("was")
    assert not is_dialect(text, (start, start + 3), "agreement", SPEECH)
