"""Candidates that are never reported, whatever the judges would say."""

from collections.abc import Iterator, Sequence

import numpy as np

from eigenword.arrays import Bools, Ints, rolled
from eigenword.confusions.cohorts import Candidates, Cohorts
from eigenword.confusions.slips import Slip
from eigenword.confusions.vocabulary import UNKNOWN
from eigenword.languages.base import Language, Onset
from eigenword.text.shapes import Shape
from eigenword.text.stream import BOUNDARY, MARKS, Stream
from eigenword.text.tokens import OPAQUE

_QUOTES = frozenset("\"'`*_")
_GLUE = frozenset("-/\\=")
_FUNCTION_WORDS = 600
_SHOUTED_WORDS = 5
_ENDINGS = (Slip.NUMBER, Slip.INFLECTION, Slip.VERB_FORM)
_CLAUSE_REACH = 8
_COLLECTIVE_REACH = 4
_OPENERS = frozenset((*MARKS, *"\"'(:.?!—*•>"))


def eligible_candidates(stream: Stream, cohorts: Cohorts, language: Language, gaps: Bools | None = None) -> Candidates:
    """Leaves out names, words that are quoted as words, parts of compounds, and articles that fit their sound.

    With `gaps`, as `Cohorts.candidates` takes them, a word may also be missing or extra.
    """
    words, shapes = cohorts.vocabulary.encode(stream.forms)[stream.tokens], stream.shapes[stream.tokens]
    opens = rolled(stream.is_among(_OPENERS), 1)
    is_name = rolled(shapes, -1) == Shape.CAPITALISED
    is_name &= (words >= _FUNCTION_WORDS) | (words == UNKNOWN)
    is_plain = (shapes == Shape.LOWER) | ((shapes == Shape.CAPITALISED) & opens & ~is_name)
    is_plain |= (shapes == Shape.CAPITALS) & _is_shouted(stream, shapes)
    glue, quote = stream.is_among(_GLUE), stream.is_among(_QUOTES)
    closes = rolled(quote, -1) | (rolled(stream.is_among(frozenset(",.")), -1) & rolled(quote, -2))
    is_plain &= ~(rolled(quote, 1) & closes) & ~rolled(stream.is_among(language.mentions), 1)
    is_plain &= ~rolled(glue, 1) & ~rolled(glue, -1)

    gaps = None if gaps is None else gaps & _open_gaps(stream, shapes, is_plain, glue)[:, None]
    candidates = cohorts.candidates(words, is_plain, gaps)
    named, keep = cohorts.vocabulary.words, np.ones(len(candidates), np.bool_)
    doubles = np.flatnonzero(candidates.slip == Slip.DOUBLED)
    keep[doubles] = is_plain[candidates.start[doubles] - 1] & ~_is_one_of_three(candidates[doubles], words)
    if len(doubles):
        keep[doubles] &= ~_follows_own_clause(stream, language)[candidates.start[doubles]]
    extras = np.flatnonzero(candidates.slip == Slip.EXTRA)
    is_anchor = np.array(list(map(can_anchor, stream.forms)))[stream.tokens]
    keep[extras] = is_anchor[candidates.end[extras]] | is_anchor[candidates.start[extras] - 1]
    for row in np.flatnonzero(candidates.slip == Slip.ARTICLE).tolist():
        wanted = language.articles.get(named[candidates.meant[row]])
        keep[row] = _onset_after(stream, int(candidates.start[row]), quote, language) == wanted
    keep[_needless_modals(stream, candidates, cohorts, language)] = False
    endings = np.flatnonzero(np.isin(candidates.slip, _ENDINGS))
    keep[endings] = ~_is_free_ending(stream, candidates[endings], named, language)
    return candidates[keep]


def _needless_modals(stream: Stream, candidates: Candidates, cohorts: Cohorts, language: Language) -> Ints:
    """Where a modal would only change the meaning, as in "you access it by name"."""
    is_free = rolled(stream.is_among(language.plural_subjects), 1) & ~stream.is_among(language.after_modals)
    rows = np.flatnonzero(is_free[candidates.start] & (candidates.slip == Slip.MISSING))
    return rows[np.isin(candidates.meant[rows], cohorts.vocabulary.encode(language.modals))]


def _is_free_ending(stream: Stream, endings: Candidates, words: Sequence[str], language: Language) -> Bools:
    """The ending is the writer's choice where a verb has no subject, is subjunctive or follows a collective."""
    is_free = np.zeros(len(endings), np.bool_)
    if language.drops_subjects:
        for row in np.flatnonzero(stream.tokens[endings.start - 1] == BOUNDARY).tolist():
            is_free[row] = language.function_words.isdisjoint((words[endings.typed[row]], words[endings.meant[row]]))
    for start, end in (*_demanded_clauses(stream, language), *_after_collectives(stream, language)):
        for row in range(*np.searchsorted(endings.start, (start, end))):
            is_for_one = language.is_verb_for_one(words[endings.meant[row]], words[endings.typed[row]])
            is_free[row] |= is_for_one and endings.slip[row] == Slip.NUMBER
    is_free |= _is_inverted(stream, language)[endings.start] & (endings.slip == Slip.NUMBER)
    for start, end in _from_words(stream, language.suppositions, _CLAUSE_REACH):
        for row in range(*np.searchsorted(endings.start, (start, end))):
            is_free[row] |= words[endings.typed[row]] in language.unreal_forms
    return is_free


def _is_inverted(stream: Stream, language: Language) -> Bools:
    """The verbs whose subject follows, as in "After that come the name and the address"."""
    opens = rolled(stream.tokens == BOUNDARY, 1) & stream.is_among(language.fronted_prepositions)
    before_article = rolled(stream.is_among(language.determiners), -1)
    is_inverted: Bools = rolled(opens, 2) & rolled(stream.is_among(language.demonstratives), 1) & before_article
    return is_inverted


def can_anchor(form: str) -> bool:
    """Whether a finding about a missing or an extra word may take in this neighbour."""
    return form not in MARKS and (form[-1].isalnum() or form[0] == OPAQUE)


def _open_gaps(stream: Stream, shapes: Ints, is_plain: Bools, glue: Bools) -> Bools:
    """The tokens before which a word may be missing: inside a sentence, and beside a plain word or between code."""
    is_inner, is_code = (stream.tokens >= len(MARKS)) & ~glue, shapes == Shape.OPAQUE
    is_lower = is_plain & (shapes == Shape.LOWER)
    beside = is_lower | rolled(is_lower, 1) | (is_code & rolled(is_code, 1))
    is_open: Bools = is_inner & rolled(is_inner, 1) & beside
    return is_open


def _after_collectives(stream: Stream, language: Language) -> Iterator[tuple[int, int]]:
    """Where neither a noun nor its verb needs an ending, as in "the committee have agreed"."""
    if language.region not in language.regions_without_collectives:
        yield from _from_words(stream, language.collectives, _COLLECTIVE_REACH)


def _from_words(stream: Stream, forms: frozenset[str], reach: int) -> Iterator[tuple[int, int]]:
    """Each of these words, with as many tokens after it as `reach` and its sentence allow."""
    for at in np.flatnonzero(stream.is_among(forms)).tolist():
        yield at, min(at + 1 + reach, stream.sentence_around(at)[1])


def _demanded_clauses(stream: Stream, language: Language) -> Iterator[tuple[int, int]]:
    """Where a subjunctive may stand, as in "we require that each request have a number"."""
    firsts = {pair.partition(" ")[0] for pair in language.demands}
    forms, tokens = stream.forms, stream.tokens
    for at in np.flatnonzero(stream.is_among(firsts)).tolist():
        if f"{forms[tokens[at]]} {forms[tokens[at + 1]]}" in language.demands:
            end = stream.sentence_around(at)[1]
            # A second clause may follow: "… and that the form remain unsigned".
            joined = (each for each in range(at + 3, end) if forms[tokens[each - 1]] in language.conjunctions)
            for opener in (at + 1, *(each for each in joined if tokens[each] == tokens[at + 1])):
                yield opener + 1, min(opener + 1 + _CLAUSE_REACH, end)


def _is_shouted(stream: Stream, shapes: Ints) -> Bools:
    """In a sentence that is all in capitals, capitals mark no name."""
    capitals, lower = (np.diff(np.cumsum(shapes == s)[stream.boundaries]) for s in (Shape.CAPITALS, Shape.LOWER))
    return np.append(False, np.repeat((capitals >= _SHOUTED_WORDS) & (lower == 0), np.diff(stream.boundaries)))


def _is_one_of_three(candidates: Candidates, words: Ints) -> Bools:
    """A word that is said three times is said on purpose."""
    is_third: Bools = (words[candidates.end] == candidates.typed) | (words[candidates.start - 2] == candidates.typed)
    return is_third


def _follows_own_clause(stream: Stream, language: Language) -> Bools:
    """Where a copula may rightly come twice, as in "what the prefix is is fixed". A subject needs room before both."""
    is_in_reach = np.zeros(len(stream.tokens), np.bool_)
    for start, end in _from_words(stream, language.question_words, _CLAUSE_REACH):
        is_in_reach[start + 3 : end] = True
    return is_in_reach & stream.is_among(language.copulas)


def _onset_after(stream: Stream, position: int, quote: Bools, language: Language) -> Onset:
    tokens: Ints = stream.tokens
    following = position + 1
    while quote[following] or stream.types[tokens[following]] in ("(", "["):
        following += 1
    return language.onset(stream.types[tokens[following]])
