"""Flags are steady while a sentence is typed, and those of a fresh check once it is at rest."""

import re
from dataclasses import replace

import pytest

from eigenword.finding import Environment, Finding
from eigenword.lsp.edits import Change
from eigenword.lsp.typing_filter import TypingFilter
from eigenword.markup import parse
from lsp.samples import FORM, THEN, URI, checked, fixes
from lsp.stdio_client import span


class Typist:
    """Edits under a made-up judge, which doubts every "odd" and is less sure with each letter of the text."""

    def __init__(self, text="", syntax="text", kind="confusion"):
        self.text, self.syntax, self.kind, self.filter = text, syntax, kind, TypingFilter()
        self.shown = self.fresh()

    def fresh(self):
        blank = Finding(0, 0, "odd", ("even",), 1 - len(self.text) / 200, self.kind, "", Environment(0, 0, ""))
        spans = (match.span() for match in re.finditer(r"\bodd\b", self.text))
        return [replace(blank, start=a, end=b, environment=Environment(a, b, "odd")) for a, b in spans]

    def edit(self, start, end, new):
        self.text = self.text[:start] + new + self.text[end:]
        self.filter.follow(Change(start, end, start + len(new)), self.text)
        self.shown = self.filter.steadied(self.fresh(), self.shown, parse(self.text, self.syntax), self.text)
        assert all(self.text[flag.start : flag.end] == "odd" for flag in self.shown)
        return self.shown

    def type(self, keys, at=None):
        """What is shown after each key."""
        at = len(self.text) if at is None else at
        return [self.edit(at + number, at + number, key) for number, key in enumerate(keys)]


@pytest.fixture(autouse=True)
def no_time_passes(monkeypatch):
    monkeypatch.setattr("eigenword.lsp.typing_filter.time", type("Clock", (), {"monotonic": lambda: 1.0}))


@pytest.mark.parametrize(
    ("syntax", "kind", "keys"),
    [
        ("text", "confusion", "An odd one two three four |five."),
        ("text", "missing", "An odd, one - two three four |five."),
        ("text", "confusion", "An odd one.| Two"),
        ("text", "confusion", "Is it odd?|"),
        ("text", "confusion", "An odd one, e.g. two three |four."),
        ("text", "confusion", "An odd\none two three four |five."),
        ("text", "confusion", "An odd one\n\n|Two"),
        ("text", "article", "An odd one |two."),
        ("text", "spelling", "An odd |one."),
        ("markdown", "confusion", "- An odd one\n- T|wo"),
        ("markdown", "confusion", "An odd `x` *two* three four |five."),
        ("latex", "confusion", "An odd $x$ two three four |five."),
        ("python", "confusion", "# An odd one\nx| = 1"),
    ],
)
def test_a_flag_goes_up_at_the_bar_and_stays(syntax, kind, keys):
    shown = Typist(syntax=syntax, kind=kind).type(keys.replace("|", ""))
    assert [len(flags) for flags in shown] == [0] * (keys.index("|") - 1) + [1] * (len(keys) - keys.index("|"))


def test_a_flag_changes_only_when_its_sentence_ends():
    typist = Typist()
    shown = typist.type("An odd one two three four five six seven.")
    assert len({flags[0] for flags in shown[:-1] if flags}) == 1
    assert shown[-2] != shown[-1] == typist.fresh()


def test_a_flag_moves_with_its_word_and_goes_when_that_is_touched():
    typist = Typist("Then an odd one came.")
    [before] = typist.shown
    [after] = typist.type("there ", at=5)[-1]
    assert (after.start, after.likelihood) == (before.start + 6, before.likelihood)
    assert typist.type("s", at=after.end) == [[]]
    assert typist.edit(after.end, after.end + 1, "") == []
    typist.filter.stop()
    assert typist.filter.steadied(typist.fresh(), [], parse(typist.text, "text"), typist.text) == typist.fresh() != []


def test_the_flag_for_a_missing_word_goes_when_one_is_typed_beside_it():
    assert Typist("It would odd nice.", kind="missing").type("b", at=13) == [[]]


def test_other_sentences_do_not_wait():
    typist = Typist()
    typist.type("An odd one")
    typist.edit(10, 10, "\n\nTwo words")
    assert typist.type("x")[-1] == typist.fresh() != []


def test_a_sentence_that_is_typed_before_another_waits_too():
    assert not any(Typist("So it ends.").type("An odd one two ", at=0))


@pytest.mark.parametrize(("start", "end", "new"), [(3, 7, "odd"), (3, 3, "odd "), (0, 7, "An odd")])
def test_a_paste_or_a_correction_is_judged_at_once(start, end, new):
    assert Typist("An even one").edit(start, end, new)


def test_bursts_of_keys_and_completions_are_typing():
    typist = Typist("Then")
    typist.type(" ")
    assert typist.edit(5, 5, "an odd on") == typist.edit(12, 14, "onion") == []


def typed(client, text):
    """The severity of each flag after each key, by its column."""
    checked(client, "")
    for at, key in enumerate(text):
        client.change(URI, {"range": span(text, at, at), "text": key})
        yield {flag["range"]["start"]["character"]: flag["severity"] for flag in client.diagnostics(URI)}


def test_typing_into_the_server_raises_no_false_flag_and_no_flicker(client):
    assert not any(typed(client, "The garden looks better now that the old fence has gone."))
    text = "It was harder then we thought it would be at first."
    severities = [flags[text.index("then")] for flags in typed(client, text) if flags]
    assert len(severities) > len("at first.") and len(set(severities[:-1])) == 1


def test_a_stop_that_turns_out_to_be_no_end_raises_no_flag(client):
    assert not any(typed(client, "It is on github.com and in .profile too... The words we put in may be wrong."))


def test_a_pause_brings_a_space_before_the_last_stop(client):
    text = "We stayed at home "
    checked(client, text)
    client.change(URI, {"range": span(text, len(text), len(text)), "text": "."})
    assert [fixes(client.diagnostics(URI)) for _ in range(2)] == [[], ["."]]


@pytest.mark.parametrize("text", [FORM, FORM.removesuffix(".")])
def test_a_pause_brings_what_was_waiting(client, text):
    before = f"{THEN} {text}".replace("form", "for")
    at = before.index("for ") + 3
    assert checked(client, before) == ["than"]
    client.change(URI, {"range": span(before, at, at), "text": "m"})
    assert [fixes(client.diagnostics(URI)) for _ in range(2)] == [["than"], ["than", "from"]]
