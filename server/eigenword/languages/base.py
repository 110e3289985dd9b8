"""The questions that are asked about a language, with answers that suit any."""

import re
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple

from eigenword.languages.capitals import CapitalRules
from eigenword.text.tokens import TOKEN

if TYPE_CHECKING:  # it needs numpy, which a run that finds all in the cache never loads
    from eigenword.languages.patterns import EditInPlace, Pattern


class Onset(IntEnum):
    """The first sound of a token."""

    UNCLEAR = 0
    VOWEL = 1
    CONSONANT = 2


def onset_of_letter(token: str, vowels: str) -> Onset:
    first = token[:1].lower()
    if not first.isalpha():
        return Onset.UNCLEAR
    return Onset.VOWEL if first in vowels else Onset.CONSONANT


class SpeechCues(NamedTuple):
    """Words in lower case that tell whether a quotation is somebody's speech."""

    verbs: frozenset[str]
    """Of saying, beside it."""
    past_verbs: frozenset[str]
    """Those of the verbs that tell a story. A page "says", but seldom "said"."""
    pronouns: frozenset[str]
    """Within it."""
    of_writing: frozenset[str]
    """Beside it, these make it a title or an example, unless one of `past_verbs` stands there too."""
    of_programs: frozenset[str]
    """Beside it, these make it a program's words."""


class Language:
    region = ""
    """Such as "GB". Without one, whatever any standard dialect accepts is right."""
    token: re.Pattern[str] = TOKEN
    """What a token is, in training and in checking."""
    bare_genitive_after: tuple[str, ...] = ()
    """Endings after which a lone apostrophe makes a genitive, and opens no quotation."""
    keyboard: tuple[str, ...] = ("qwertyuiop", "asdfghjkl", "zxcvbnm")
    vowels = "aeiouyæøåäöüéèáàíóú"
    articles: Mapping[str, Onset] = {}
    """Articles that are chosen by the first sound of the next word."""
    agreeing_verbs: tuple[tuple[str, str], ...] = ()
    """The commonest verbs, each as it is for one subject and for several."""
    droppable: frozenset[str] = frozenset()
    """Words that headings, comments and commit messages leave out."""
    prepositions: frozenset[str] = frozenset()
    small_words: tuple[str, ...] = ()
    """The words that writers leave out, or leave in, by mistake. Calibrators name them, so none is taken away."""
    irregular_verbs: tuple[tuple[str, ...], ...] = ()
    """The forms of each verb that no rule of `inflections` joins."""
    function_words: frozenset[str] = frozenset()
    """With one of these in it, a compound's space changes its meaning or its grammar, and is no matter of style."""
    auxiliaries: frozenset[str] = frozenset()
    """Where one is doubled, the first may be a slip for its subject, as in "is is" for "it is"."""
    plain_verbs: tuple[str, ...] = ()
    """Common words that are bare verbs and nothing else. With `plain_nouns` they tell which a gap wants."""
    plain_nouns: tuple[str, ...] = ()
    mentions: frozenset[str] = frozenset()
    """Words after which the next is spoken of, not used."""
    speech: SpeechCues | None = None
    capitals = CapitalRules()
    patterns: Mapping[str, "Pattern"] = {}
    """All of its hand-written grammar. Calibrators store these names, so a name never changes its meaning."""

    def onset(self, token: str) -> Onset:
        """The first sound of a token, as written."""
        return onset_of_letter(token, self.vowels)

    def other_numbers(self, word: str) -> Iterable[str]:
        """Forms that may be the plural of `word`, or the same verb for another subject."""
        return ()

    def is_marked_for_number(self, word: str, other: str) -> bool:
        """Whether, of two forms that differ in number, `word` is the one with the ending."""
        return False

    def is_verb_for_one(self, word: str, other: str) -> bool:
        """Whether, of two forms of a verb that differ in number, `word` is the one for a single subject."""
        return False

    def is_regular_number(self, bare: str, marked: str) -> bool:
        """Whether two forms that differ in number do so by the usual ending alone."""
        return False

    def inflections(self, word: str) -> Iterable[str]:
        """Other endings that `word` may take, and that writers leave off or add by mistake."""
        return ()

    def verb_forms(self, word: str) -> Iterable[str]:
        """Those of the inflections that `word` has if it is a regular verb."""
        return ()

    def regularised(self) -> Mapping[str, Sequence[str]]:
        """What irregular words would be with a regular ending, as "teached", and the forms that they have instead."""
        return {}

    def possessive(self, word: str) -> str | None:
        """The possessive of `word`, if only an apostrophe tells it from the plural."""
        return None

    def pronunciations(self) -> Mapping[str, Sequence[Sequence[str]]]:
        """The ways to say each word, as phonemes. Asked only in training."""
        return {}

    def are_variants(self, one: str, other: str) -> bool:
        """Whether the choice between two words is one of dialect or taste, and so never a slip."""
        return False

    def may_be_singular_name(self, word: str, verb: str, known: Container[str]) -> bool:
        """Whether `word` looks plural but has a singular verb, as in "pandas reads". `known` are the pack's words."""
        return False

    def rule_of(self, change: "EditInPlace", count: Callable[[str], int]) -> str:
        """The rule that a slip breaks, as a template of `engine.messages`. `count` gives a word's corpus count."""
        return ""
