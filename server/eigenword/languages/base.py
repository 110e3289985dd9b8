"""The questions that are asked about a language, with answers that suit any."""

import re
from collections.abc import Iterable, Mapping, Sequence
from enum import IntEnum

from eigenword.text.tokens import TOKEN


class Onset(IntEnum):
    """The first sound of a token."""

    UNCLEAR = 0
    VOWEL = 1
    CONSONANT = 2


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
    demands: frozenset[str] = frozenset()
    """Pairs of words, apart by a space, that open a clause whose verb may rightly stay bare."""
    conjunctions: frozenset[str] = frozenset()
    unreal_forms: frozenset[str] = frozenset()
    """Verbs that any subject may take after one of the `suppositions`, as in "if it were"."""
    suppositions: frozenset[str] = frozenset()
    copulas: frozenset[str] = frozenset()
    """They may end a clause that one of the `question_words` opens, and follow it too: "what it is is unknown"."""
    question_words: frozenset[str] = frozenset()
    droppable: frozenset[str] = frozenset()
    """Words that headings, comments and commit messages leave out."""
    drops_subjects = False
    """Whether a sentence may open with any form of a verb, as in "Returns the size" or "Fixed the parser"."""
    prepositions: frozenset[str] = frozenset()
    small_words: tuple[str, ...] = ()
    """The words that writers leave out, or leave in, by mistake. Calibrators name them, so none is taken away."""
    irregular_verbs: tuple[tuple[str, ...], ...] = ()
    """The forms of each verb that no rule of `inflections` joins."""
    participles: Mapping[str, str] = {}
    """For each past tense that is not its verb's participle too, the participle."""
    before_participles: frozenset[str] = frozenset()
    determiners: frozenset[str] = frozenset()
    """Those that never stand two in a row."""
    modals: frozenset[str] = frozenset()
    """Nor do these."""
    labels: frozenset[str] = frozenset()
    """Singular nouns that a number or a reference follows, as in "Section 3"."""
    plural_subjects: frozenset[str] = frozenset()
    """Pronouns after which a bare verb is right without a modal, unless it is one of `after_modals`."""
    after_modals: frozenset[str] = frozenset()
    demonstratives: frozenset[str] = frozenset()
    fronted_prepositions: frozenset[str] = frozenset()
    """With one of the `demonstratives`, they can open a sentence whose verb comes before its subject."""
    before_gerunds: frozenset[str] = frozenset()
    """Phrases of two or three words that end in a preposition which looks like the mark of an infinitive."""
    partitives: frozenset[str] = frozenset()
    """Pairs of words that pick one from a plural, and so take a verb for one."""
    transitive_prepositions: frozenset[str] = frozenset()
    """Those that take their object with no other preposition between."""
    definite_article = ""
    definite_words: frozenset[str] = frozenset()
    """Those that pick out one thing, and so cannot follow a preposition without that article."""
    collectives: frozenset[str] = frozenset()
    """Singular nouns that some standard dialect gives a plural verb."""
    regions_without_collectives: frozenset[str] = frozenset()
    particles: frozenset[str] = frozenset()
    """What stands apart from a phrasal verb and is joined to its noun, as in "set up" and "setup"."""
    function_words: frozenset[str] = frozenset()
    """With one of these in it, a compound's space changes its meaning or its grammar, and is no matter of style."""
    plain_verbs: tuple[str, ...] = ()
    """Common words that are bare verbs and nothing else. With `plain_nouns` they tell which a gap wants."""
    plain_nouns: tuple[str, ...] = ()
    mentions: frozenset[str] = frozenset()
    """Words after which the next is spoken of, not used."""

    def onset(self, token: str) -> Onset:
        """The first sound of a token, as written."""
        first = token[:1].lower()
        if not first.isalpha():
            return Onset.UNCLEAR
        return Onset.VOWEL if first in self.vowels else Onset.CONSONANT

    def other_numbers(self, word: str) -> Iterable[str]:
        """Forms that may be the plural of `word`, or the same verb for another subject."""
        return ()

    def is_marked_for_number(self, word: str, other: str) -> bool:
        """Whether, of two forms that differ in number, `word` is the one with the ending."""
        return False

    def is_verb_for_one(self, word: str, other: str) -> bool:
        """Whether, of two forms of a verb that differ in number, `word` is the one for a single subject."""
        for_one = (word, other) in self.agreeing_verbs or self.is_marked_for_number(word, other)
        return for_one and (other, word) not in self.agreeing_verbs

    def is_regular_number(self, bare: str, marked: str) -> bool:
        """Whether two forms that differ in number do so by the usual ending alone."""
        return False

    def inflections(self, word: str) -> Iterable[str]:
        """Other endings that `word` may take, and that writers leave off or add by mistake."""
        return ()

    def verb_forms(self, word: str) -> Iterable[str]:
        """Those of the inflections that `word` has if it is a regular verb."""
        return ()

    def is_gerund_of(self, word: str, verb: str) -> bool:
        return False

    def possessive(self, word: str) -> str | None:
        """The possessive of `word`, if only an apostrophe tells it from the plural."""
        return None

    def pronunciations(self) -> Mapping[str, Sequence[Sequence[str]]]:
        """The ways to say each word, as phonemes. Asked only in training."""
        return {}

    def are_variants(self, one: str, other: str) -> bool:
        """Whether the choice between two words is one of dialect or taste, and so never a slip."""
        return False
