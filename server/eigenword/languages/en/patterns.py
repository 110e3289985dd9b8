"""Every hand-written construction of English, each a named feature of the edits that it is about."""

from collections.abc import Container, Iterable, Iterator
from functools import partial

from eigenword.arrays import Bools, rolled
from eigenword.languages.en.forms import IRREGULAR_PARTICIPLES, PARTICIPLES, is_verb_for_one, other_numbers, verb_forms
from eigenword.languages.en.words import AGREEING_VERBS, DETERMINERS, FUNCTION_WORDS, MODALS, PARTICLES, PREPOSITIONS
from eigenword.languages.patterns import Pattern, Proposals, Role
from eigenword.text.shapes import Shape
from eigenword.text.stream import BOUNDARY
from eigenword.text.tokens import OPAQUE, is_word

_ENDINGS = ("number", "inflection", "verb_form")
_CLAUSE_REACH = 8
_COLLECTIVE_REACH = 4
_PARTITIVE_REACH = 5
"""In "one of the two front wheels are", the last word is so many tokens from "of"."""

_DEMANDS = frozenset(
    f"{word} that"
    for word in """require requires required requiring requirement recommend recommends recommended demand demands
    demanded insist insists insisted request requests requested ask asks asked propose proposed mandate mandates
    essential important necessary vital crucial imperative critical mandatory desirable preferable advisable
    suggest suggested urge urges urged prefer proposes stipulates recommendation condition""".split()
)
_SUPPOSITIONS = frozenset("if unless wish wished wishes though suppose".split())
_COLLECTIVES = frozenset(
    """army audience band board cabinet choir club committee community company council couple crew crowd department
    faculty family firm government group jury majority management ministry orchestra panel parliament party police
    public remainder squad staff team union""".split()
)
_QUESTION_WORDS = frozenset("what whatever who whoever where how".split())
_BEFORE_PARTICIPLES = frozenset("has have had having hasn't haven't hadn't i've we've you've they've be been".split())
_BEFORE_GERUNDS = frozenset(
    (
        *(f"{look} forward to" for look in ("look", "looks", "looked", "looking")),
        *("in addition to", "as opposed to", "accustomed to", "devoted to", "averse to", "akin to"),
    )
)
_BEFORE_PART_OF_SUBJECT = MODALS | {*"and or nor that lest may does did doesn't didn't wouldn't".split()}
_FOR_TO = frozenset(("for to",))
_PARTITIVES = frozenset(("one of", "each of"))
_TRANSITIVE_PREPOSITIONS = frozenset("despite during amid notwithstanding".split())
_DEFINITE_WORDS = frozenset("same latter aforementioned".split())
_OPENING_ADVERBS = frozenset("also always just now then never first".split())
_COPULAS = frozenset("is are was were".split())
_ALL_PREPOSITIONS = (
    PREPOSITIONS | _TRANSITIVE_PREPOSITIONS | {*"after before under through over within without via".split()}
)
_OPENERS_OF_PLACE = _ALL_PREPOSITIONS | {*"above below behind beside here next then last".split()}
_VERBS_OF_PLACE = frozenset("come comes follow follows lie lies stand stands sit sits go goes appear appears".split())
_INTENSIFIERS = frozenset("much many very really so long far too way more no yes please big little quite".split())
_REPEATABLE = frozenset("it you her that had do in on this there".split())
_LABELS = frozenset("section chapter figure table appendix listing equation example theorem lemma".split())


def _at(positions: Iterable[int]) -> Iterator[tuple[int, int]]:
    return ((position, position + 1) for position in positions)


def _to_singular_verb(edits: Proposals, spans: Iterable[tuple[int, int]]) -> Bools:
    return edits.where(edits.rows_in(spans, ["number"]), lambda typed, meant: is_verb_for_one(meant, typed))


def _is_first_verb(edits: Proposals) -> Bools:
    """A sentence may open with any form of a verb: "Returns the size", "Fixed the parser"."""
    rows = edits.rows(_ENDINGS, rolled(edits.stream.tokens == BOUNDARY, 1))
    return edits.where(rows, lambda *words: FUNCTION_WORDS.isdisjoint(words))


def _is_subjunctive(edits: Proposals) -> Bools:
    """As in "we require that each request have a number". Any later "that" of the sentence may open another."""

    def clauses() -> Iterator[tuple[int, int]]:
        for first in edits.after(_DEMANDS):
            end = edits.stream.sentence_around(first - 1)[1]
            thats = (at for at in range(first - 1, end) if edits.form(at) == "that")
            yield from ((at + 1, min(at + 1 + _CLAUSE_REACH, end)) for at in thats)

    return _to_singular_verb(edits, clauses())


def _is_unreal_were(edits: Proposals) -> Bools:
    """As in "if it were"."""
    rows = edits.rows_in(edits.from_words(_SUPPOSITIONS, _CLAUSE_REACH), _ENDINGS)
    return edits.where(rows, lambda typed, _: typed in ("were", "weren't"))


def _is_after_collective(edits: Proposals) -> Bools:
    """As in "the committee have agreed", which is standard outside America."""
    return _to_singular_verb(edits, () if edits.region == "US" else edits.from_words(_COLLECTIVES, _COLLECTIVE_REACH))


def _is_verb_before_subject(edits: Proposals) -> Bools:
    """After an opening phrase of place or order: "Below the title come the names", "Next follow two examples"."""
    verbs = (
        at
        for at in edits.positions_of(_VERBS_OF_PLACE)
        if edits.form(edits.stream.sentence_around(at)[0]) in _OPENERS_OF_PLACE and edits.form(at + 1) in DETERMINERS
    )
    return edits.where(edits.rows_in(_at(verbs), ["number"]), lambda *_: True)


def _is_copula_after_own_clause(edits: Proposals) -> Bools:
    """As in "what the prefix is is fixed". The clause's subject needs room before both."""
    clauses = ((start + 3, end) for start, end in edits.from_words(_QUESTION_WORDS, _CLAUSE_REACH))
    rows = edits.rows_in(clauses, ["doubled"]) if edits.of_slip("doubled").any() else ()
    return edits.where(rows, lambda typed, _: typed in _COPULAS)


def _is_one_of_two(words: frozenset[str], edits: Proposals) -> Bools:
    """Such words never stand two in a row."""
    is_among = edits.stream.is_among(words)
    is_in_pair = is_among & (rolled(is_among, 1) | rolled(is_among, -1))
    found: Bools = edits.of_slip("extra") & is_in_pair[edits.start]
    return found


def _is_past_for_participle(edits: Proposals) -> Bools:
    """As in "has went"."""
    rows = edits.rows(["verb_form"], rolled(edits.stream.is_among(_BEFORE_PARTICIPLES), 1))
    return edits.where(rows, lambda typed, meant: PARTICIPLES.get(typed) == meant)


def _is_verb_for_gerund(edits: Proposals) -> Bools:
    """As in "look forward to see": the preposition looks like the mark of an infinitive."""
    rows = edits.rows_in(_at(edits.after(_BEFORE_GERUNDS)))
    return edits.where(rows, lambda typed, meant: meant.endswith("ing") and meant in verb_forms(typed))


def _is_after_partitive(edits: Proposals) -> Bools:
    """As in "one of the wheels are": from the determiner up to the first word that is no noun or adjective."""

    def phrases() -> Iterator[tuple[int, int]]:
        for first in edits.after(_PARTITIVES):
            if edits.form(first) in ("which", "whom", "them", "us", "you"):
                yield first + 1, first + 2
                continue
            last = first
            while last < min(first + _PARTITIVE_REACH, len(edits.stream.tokens) - 1):
                if not is_word(form := edits.form(last)) or (last > first and form in FUNCTION_WORDS):
                    break
                last += 1
            yield first + 1, last + 1

    return _to_singular_verb(edits, phrases())


def _is_preposition_after_transitive(edits: Proposals) -> Bools:
    """As in "despite of"."""
    rows = edits.rows_in(_at(edits.after(_TRANSITIVE_PREPOSITIONS)), ["extra"])
    return edits.where(rows, lambda typed, _: typed in PREPOSITIONS)


def _is_article_before_definite(edits: Proposals) -> Bools:
    """As in "in same way"."""
    gaps = (at for at in edits.positions_of(_DEFINITE_WORDS) if edits.form(at - 1) in PREPOSITIONS)
    return edits.where(edits.rows_in(_at(gaps), ["missing"]), lambda _, meant: meant == "the")


def _is_after_label(edits: Proposals) -> Bools:
    """As in "section 3 describe", at the start of a sentence."""
    tokens, shapes = edits.stream.tokens, edits.stream.shapes
    numbers = (at for at in edits.after(_LABELS) if shapes[tokens[at]] in (Shape.NUMBER, Shape.OPAQUE))
    return _to_singular_verb(edits, _at(at + 1 for at in numbers if tokens[at - 2] == BOUNDARY))


def _is_phrasal_verb(edits: Proposals) -> Bools:
    """As in "set up" against its noun "setup"."""

    def holds(typed: str, meant: str) -> bool:
        first, last = (typed if " " in typed else meant).split(" ")
        return last in PARTICLES and first not in FUNCTION_WORDS

    return edits.where(edits.rows(["joined", "split"]), holds)


def _is_verb_after_name(edits: Proposals) -> Bools:
    """Code, a number or a name has no number to agree with: "MkDocs builds", "if `flag` parse it"."""
    stream = edits.stream
    shapes, opens = stream.shapes[stream.tokens], rolled(stream.tokens == BOUNDARY, 1)
    is_name = (shapes != Shape.LOWER) & (shapes != Shape.SYMBOL) & ~(opens & (shapes == Shape.CAPITALISED))
    is_name &= ~stream.is_among(("i",))
    found: Bools = edits.of_slip("number") & is_name[edits.start - 1]
    return found


def _is_verb_of_fragment(edits: Proposals) -> Bools:
    """A description with no subject may open with an adverb or a label: "Optionally allows", "Fix: throw"."""

    def verbs() -> Iterator[int]:
        for first in (edits.stream.boundaries[:-1] + 1).tolist():
            if edits.form(first).endswith("ly") or edits.form(first) in _OPENING_ADVERBS:
                yield first + 1
            elif first + 2 < len(edits.stream.tokens) and edits.form(first + 1) == ":":
                yield first + 2

    return edits.where(edits.rows_in(_at(verbs()), _ENDINGS), lambda *words: FUNCTION_WORDS.isdisjoint(words))


def _is_copula_of_fragment(edits: Proposals) -> Bools:
    """A participle may stand without its copula: "Arguments passed to the base class", "if no key given"."""
    rows = edits.rows(["missing"], edits.stream.is_among(_Participles()) | edits.stream.is_among(("not",)))
    return edits.where(rows, lambda _, meant: meant in _COPULAS)


def _is_stranded_preposition(edits: Proposals) -> Bools:
    """One preposition ends a passive verb, and the next opens a phrase: "is written to during the request"."""
    stream = edits.stream
    is_preposition = stream.is_among(_ALL_PREPOSITIONS)
    is_stranded = is_preposition & rolled(stream.is_among(_Participles()), 1) & rolled(is_preposition, -1)
    is_stranded &= ~rolled(stream.is_among(("to",)), -1)  # that is mostly an infinitive's: "used for to check"
    found: Bools = edits.of_slip("extra") & (is_stranded | rolled(is_stranded, 1))[edits.start]
    return found


def _is_after_subject_pronoun(edits: Proposals) -> Bools:
    """As in "we was" or "she have". After an auxiliary or a conjunction the pronoun may not be the whole subject."""
    for_one, for_several = zip(*AGREEING_VERBS, strict=True)
    verbs = (
        at + 1
        for at in edits.positions_of(("we", "they", "he", "she"))
        if edits.form(at + 1) in (for_one if edits.form(at) in ("we", "they") else for_several)
        and edits.form(at - 1) not in _BEFORE_PART_OF_SUBJECT
    )
    return edits.where(edits.rows_in(_at(verbs), ["number"]), lambda *_: True)


def _is_for_before_infinitive(edits: Proposals) -> Bools:
    """As in "used for to check"."""
    return edits.where(edits.rows_in(_at(at - 2 for at in edits.after(_FOR_TO)), ["extra"]), lambda *_: True)


def _is_doubled_small_word(edits: Proposals) -> Bools:
    """These never end one phrase and open the next."""
    return edits.where(edits.rows(["doubled"]), lambda typed, _: typed in ("the", "an", "of", "and", "be", "from"))


def _is_emphatic_repetition(edits: Proposals) -> Bools:
    """As in "much much nicer"."""
    return edits.where(edits.rows(["doubled"]), lambda typed, _: typed in _INTENSIFIERS)


def _is_repeatable(edits: Proposals) -> Bools:
    """Two clauses or phrases may meet in these words, as in "if you deploy it it will be served"."""
    return edits.where(edits.rows(["doubled"]), lambda typed, _: typed in _REPEATABLE or typed not in FUNCTION_WORDS)


def _is_form_as_verb(edits: Proposals) -> Bools:
    """After a plural or a formula, and before an indefinite noun: "these maps form a group"."""
    verbs = (
        at
        for at in edits.positions_of(("form",))
        if edits.form(at + 1) in ("a", "an")
        and (edits.form(at - 1).endswith(("s", OPAQUE)) or edits.form(at - 1) in ("they", "which", "that", "together"))
    )
    return edits.where(edits.rows_in(_at(verbs)), lambda _, meant: meant == "from")


class _Participles:
    def __contains__(self, form: object) -> bool:
        return isinstance(form, str) and (form.endswith("ed") or form in IRREGULAR_PARTICIPLES)


PATTERNS = {
    "is_first_verb": Pattern(_is_first_verb, Role.VETO),
    "is_subjunctive": Pattern(_is_subjunctive, Role.VETO),
    "is_unreal_were": Pattern(_is_unreal_were, Role.VETO),
    "is_after_collective": Pattern(_is_after_collective, Role.VETO),
    "is_copula_after_own_clause": Pattern(_is_copula_after_own_clause, Role.VETO),
    "is_one_of_two_determiners": Pattern(partial(_is_one_of_two, DETERMINERS), Role.CONSTRUCTION),
    "is_one_of_two_modals": Pattern(partial(_is_one_of_two, MODALS), Role.CONSTRUCTION),
    "is_past_for_participle": Pattern(_is_past_for_participle, Role.CONSTRUCTION),
    "is_verb_for_gerund": Pattern(_is_verb_for_gerund, Role.RULE),
    "is_after_partitive": Pattern(_is_after_partitive, Role.CONSTRUCTION),
    "is_preposition_after_transitive": Pattern(_is_preposition_after_transitive, Role.RULE),
    "is_article_before_definite": Pattern(_is_article_before_definite, Role.CONSTRUCTION),
    "is_after_label": Pattern(_is_after_label, Role.CONSTRUCTION),
    "is_doubled_small_word": Pattern(_is_doubled_small_word, Role.CONSTRUCTION),
    "is_for_before_infinitive": Pattern(_is_for_before_infinitive, Role.CONSTRUCTION),
    "is_after_subject_pronoun": Pattern(_is_after_subject_pronoun, Role.CONSTRUCTION),
    "is_phrasal_verb": Pattern(_is_phrasal_verb, Role.FEATURE),
    "is_verb_after_name": Pattern(_is_verb_after_name, Role.EXCEPTION),
    "is_verb_before_subject": Pattern(_is_verb_before_subject, Role.EXCEPTION),
    "is_verb_of_fragment": Pattern(_is_verb_of_fragment, Role.EXCEPTION),
    "is_copula_of_fragment": Pattern(_is_copula_of_fragment, Role.EXCEPTION),
    "is_stranded_preposition": Pattern(_is_stranded_preposition, Role.EXCEPTION),
    "is_emphatic_repetition": Pattern(_is_emphatic_repetition, Role.EXCEPTION),
    "is_repeatable": Pattern(_is_repeatable, Role.EXCEPTION),
    "is_form_as_verb": Pattern(_is_form_as_verb, Role.EXCEPTION),
}


def may_be_singular_name(word: str, verb: str, known: Container[str]) -> bool:
    """A plural noun looks the same as a singular verb, and it too follows a name more often than a plural."""
    if not (word.endswith("s") and word in other_numbers(word[:-1])):
        return False
    is_inflected = verb[:-1] in known and verb in other_numbers(verb[:-1]) and verb not in FUNCTION_WORDS
    return is_inflected or any(verb == for_one for for_one, _ in AGREEING_VERBS)
