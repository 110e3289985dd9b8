"""The evidence and the meanings that come with a finding."""

import random
import re
import shutil
from collections import Counter
from dataclasses import replace
from pathlib import Path

import pytest

import eigenword
from eigenword.confusions.cohorts import Cohorts
from eigenword.confusions.edit import Edit
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import Vocabulary
from eigenword.detectors.protocol import Detection, TokenEnvironment
from eigenword.engine.meanings import Meanings
from eigenword.engine.messages import message
from eigenword.engine.reasons import Reasons
from eigenword.finding import percent
from eigenword.folders import shipped_folder
from eigenword.judges.counts import VERSION, CountTable
from eigenword.judges.loaded_pack import LoadedPack
from eigenword.judges.protocol import Counts
from eigenword.pack import Pack, Part, write_pack
from eigenword.text.stream import Stream
from eigenword.training.parts.counts import count_runs

SENTENCES = {
    "It came from the north": 1200,
    "They form a line": 300,
    "It came form the south": 2,
    "We would be able to go": 40,
    "It may be late": 30,
    "Maybe we go": 20,
    "Go to your room": 500,
    "She came , from there": 7,
}
SLIPS = [("form", "from"), ("from", "form"), ("maybe", "may be"), ("may be", "maybe")]
OWN_PACK = Path(__file__).parents[1] / "release/stored/pack"


def counted_pack(folder, sentences, slips, most=10_000):
    words = Counter(word.lower() for sentence in sentences for word in sentence)
    vocabulary = Vocabulary.of([*words.most_common(), *((w, 1) for w in {w for p in slips for w in p} - set(words))])
    cohorts = Cohorts.of(vocabulary, dict.fromkeys(slips, (Slip.LISTED, -6.0)))
    counts = count_runs(Stream.of(sentences), cohorts, most)
    write_pack(
        folder, {"language": "en"}, {"cohorts": cohorts.to_part(), "counts": counts, "differential": Part(1, {})}
    )
    return LoadedPack(Pack(folder))


@pytest.fixture(scope="module")
def reasons(tmp_path_factory):
    sentences = [text.split() for text, times in SENTENCES.items() for _ in range(times)]
    return Reasons([counted_pack(tmp_path_factory.mktemp("pack"), sentences, SLIPS)])


def reason_for(reasons, marked, kind="confusion", counts=None):
    left, typed, meant, right = (part.split() for part in re.split(r"[\[>\]]", marked))
    sentence, end = (*left, *typed, *right), len(left) + len(typed)
    environment = TokenEnvironment(0, len(sentence), counts)
    edits = (Edit(len(left), end, tuple(meant)),)
    return reasons.reason(Detection(sentence, len(left), end, edits, 0.9, kind, None, environment), edits)


@pytest.mark.parametrize(
    ("marked", "said"),
    [
        ("Mail came [form>from] home", "“came from” occurs 1,200 times and “came form” twice."),
        ("They [from>form] it", "“They form” occurs 300 times and “They from” never."),
        ("That [maybe>may be] late", "“may be late” occurs 30 times and “maybe late” never."),
        ("[May be>maybe] we can", "“Maybe we” occurs 20 times and “May be we” never."),
        ("You [would>would be] able", "“would be able” occurs 40 times and “would able” never."),
    ],
)
def test_the_literal_phrase_is_counted(reasons, marked, said):
    assert reason_for(reasons, marked).evidence == f"In the texts we learnt from, {said}"


def test_pattern_and_counts_say_what_the_sentence_says(reasons):
    assert reason_for(reasons, "Mail came [form>from] home")[:2] == ("came _", (("from", 1200), ("form", 2)))


@pytest.mark.parametrize("marked", ["It came [from>form] the north", "Pigs [form>from] mud", "So [to your>your] pig"])
def test_no_count_is_shown_that_does_not_speak_for_the_finding(reasons, marked):
    assert reason_for(reasons, marked) == ("", (), "")


@pytest.mark.parametrize(
    ("pattern", "kind", "place"),
    [
        ("_ <vowel…>", "article", "before a word like “eking” that starts with a vowel sound"),
        ("_ <vowel…>", "confusion", "before a word like “eking”"),
        ("so _ <vowel…ing>", "confusion", "after “so” and before a word like “eking” that ends in “-ing”"),
        ("<consonant name> _", "confusion", "after a name like “So”"),
        ("<start> _ <code>", "confusion", "at the start of a sentence and before code or mathematics"),
        (", _ <end>", "confusion", "after “,” and at the end of a sentence"),
        ("< _ >", "confusion", "after “<” and before “>”"),
    ],
)
def test_a_class_is_put_into_words(reasons, pattern, kind, place):
    reason = reason_for(reasons, "So [a>an] eking", kind, Counts(pattern, (("an", 900), ("a", 1))))
    assert reason.evidence == f"In the texts we learnt from, {place}, “an” occurs 900 times and “a” once."
    assert reason.pattern == pattern


@pytest.mark.parametrize("most", [0, 700, 100_000])
def test_every_stored_count_is_true(tmp_path, most):
    chance, words = random.Random(0), [*(a + b for a in "abcdef" for b in "uvwxy"), ","]
    follows = {word: chance.sample(words, 5) for word in words}
    sentences = [[chance.choice(words)] for _ in range(3000)]
    for sentence in sentences * 8:
        sentence.append(chance.choice(follows[sentence[-1]] if chance.random() < 0.97 else words))
    loaded = counted_pack(tmp_path, sentences, [tuple(chance.sample(words[:-1], 2)) for _ in range(300)], most)
    table = CountTable(loaded.pack.part("counts", VERSION), loaded.cohorts.vocabulary)
    truth = Counter(tuple(s[i : i + n]) for s in sentences for n in (1, 2, 3) for i in range(len(s) - n + 1))
    runs = {*truth, *(tuple(chance.choices(words, k=chance.choice((2, 3)))) for _ in range(2000))}
    stored = {run: count for run in runs if (count := table.count(run)) is not None}
    assert stored == {run: truth[run] for run in stored}
    assert min(most / 4, 600) <= len(stored) <= most


def test_the_shipped_pack_says_why_in_plain_words():
    findings = eigenword.check("The parcel came form the north. She ate a orangutan. The principle reason is cost.")
    form, article, principle = findings
    assert re.fullmatch(r"In the texts .*“(came )?from.*” occurs [\d,]+ times and “.*form.*", form.environment.evidence)
    assert "starts with a vowel sound" in article.environment.evidence or "an orangutan" in article.environment.evidence
    assert [word for word, _ in principle.meanings] == ["principal", "principle"]
    assert not any("<" in finding.environment.summary for finding in findings)


@pytest.mark.parametrize("language", ["en", "da"])
def test_no_shipped_meaning_is_hidden_by_an_earlier_one(language):
    file = shipped_folder(language) / "meanings.txt"
    meanings = Meanings(file)
    for block in file.read_text().split("\n\n")[1:]:
        lines = [line.partition(": ") for line in block.strip().split("\n")]
        (typed, _, one), (meant, _, other) = ((forms.split(",")[0], *rest) for forms, *rest in lines[:2])
        assert meanings.of(typed, [meant]) == ((meant, other), (typed, one))


def test_meanings_tell_words_apart_and_not_forms_of_one_word(tmp_path):
    (file := tmp_path / "meanings.txt").write_bytes(
        "\ufeffA, as: one: 1\r\n# note\r\nb: two\r\nc: three\r\n\r\nd: 4".encode()
    )
    meanings = Meanings(file)
    assert meanings.of("b", ["as", "d", "a", "c"]) == (("as", "one: 1"), ("c", "three"), ("b", "two"))
    assert meanings.of("a", ["as"]) == meanings.of("a", ["d", "b"]) == meanings.of("a", []) == ()


def test_a_users_pack_has_the_first_word(tmp_path):
    shutil.copytree(OWN_PACK, tmp_path / "pack")
    (tmp_path / "pack/meanings.txt").write_text("form: our web form\nfrom: the sender\n")
    (finding,) = eigenword.check("The parcel came form the north.", packs=[tmp_path / "pack"])
    assert finding.meanings == (("from", "the sender"), ("form", "our web form"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"a: one\nb two\n", ":2: a line needs a word, a colon"),
        (b"a,: one\n", ":1: a line needs"),
        (b"format 2\n", ":1: the file has format 2, but this eigenword reads format 1"),
        (b"\xff", ": not a text file in UTF-8"),
    ],
)
def test_a_bad_file_of_meanings_is_named(tmp_path, content, cause):
    (tmp_path / "meanings.txt").write_bytes(content)
    with pytest.raises(eigenword.EigenwordError, match=f"meanings.txt{cause}"):
        Meanings(tmp_path / "meanings.txt")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("It would nice to see you again.", "A verb seems to be missing after “would”."),
        (
            "Please write the your name at the top.",
            "“the your” has a word too many: one determiner cannot follow another.",
        ),
        ("We need more informations about the trip.", "“information” has no plural."),
        ("The list of names are long.", "“are” does not agree with its subject, “list”."),
        ("She has went home for the day.", "After “has”, this verb takes its past participle."),
        ("The dog wagged it's tail.", "A possessive pronoun takes no apostrophe."),
        ("The parcel came form the north.", "Two letters seem to be swapped."),
    ],
)
def test_a_message_names_the_rule(text, said):
    assert any(said in finding.message for finding in eigenword.check(text, threshold=0.05))


@pytest.mark.parametrize("slip", Slip)
def test_every_slip_has_a_rule_that_can_be_filled_in(slip):
    said = message(slip.kind, slip.traits.rule, "{a}", ["b"], side="after")
    assert "“b”" in said and "{" not in said.replace("{a}", "")


def test_a_bare_word_is_never_compared_with_a_phrase(reasons):
    assert reason_for(reasons, "[the your>your]").evidence == ""


def test_a_meaning_fits_the_form():
    (finding,) = eigenword.check("The storm effected the whole coast.", threshold=0.05)
    assert "result" not in dict(finding.meanings)["effected"]


def test_a_percentage_agrees_with_the_severity_which_a_project_may_cap():
    (finding,) = eigenword.check("The parcel came form the north.")
    shown = [(percent(p), replace(finding, likelihood=p).severity) for p in (0.29, 0.75, 0.896, 0.9, 1)]
    assert shown == [("29%", "hint"), ("75%", "warning"), ("89%", "warning"), ("90%", "error"), ("99%", "error")]
    capped = [replace(finding, likelihood=p, max_severity="information").severity for p in (1, 0.1)]
    assert capped == ["information", "hint"]
