"""Known words in the wrong case: names, acronyms, days and months. Other words go to the rules beside this."""

import math
import re
from collections.abc import Iterator

from eigenword.confusions.edit import Edit
from eigenword.detectors.mechanics.pronoun import PronounRule
from eigenword.detectors.mechanics.stray import HELD_SHIFT, StrayCapitalRules
from eigenword.detectors.mechanics.suspects import Convention, Suspect, Written, clamp
from eigenword.detectors.mechanics.usage import ANY_OTHER, EDGE, IDENTIFIER, NEIGHBOUR_OF_SHAPE, Fact, Name, UsageTable
from eigenword.judges.protocol import Counts
from eigenword.languages.base import Language
from eigenword.text.shapes import shape_of
from eigenword.text.tokens import OPAQUE, fold

OF_WORD = "word."
"""Starts the name of a feature that is one way to write a word. It learns that "gcc" is mostly a command."""
LEAST_NAME_ODDS = 1.0
"""A word whose capital has lower log odds than these is ambiguous, and is a name only where its context says so."""
LEAST_CONTEXT_ODDS = 1.5
_MOST_EVERYDAY, _LEAST_HELP = 0.08, 0.8
"""So is a word that everyday prose has in lower case more often than this. Its context must add so many nats."""
_SURE_ODDS = 2.5
"""Unless its log odds reach these."""
_RARELY_EVERYDAY = 0.02
_LEAST_ACRONYM_SOURCES = 20
"""A less known acronym that reads as a word is as often a clipped word or a term, as "sig" and "fifo" are."""
_LEAST_MISCASED_ODDS = 0.5
_TWO_WORDS_JOINED = re.compile(r"(?:[A-Z][a-z]{2,}){2}")
_FREE_BEFORE = re.compile(r"(?:\A|[ —])(?:\(|([A-Za-z]+)-)?\Z")
_FREE_AFTER = re.compile(r"""(?:-([A-Za-z]+))?(?:[.,;:!?)]["”]?)*(?:\Z|—| (?![=<>|*+_{&]|-\w))""")
_SERIES_BEFORE = re.compile(r"(?:\A|[ (])([A-Z][A-Za-z]+/)?\Z")
_SERIES_AFTER = re.compile(r"(/[A-Z][A-Za-z]+|-[a-z]+ed)?[.,;:!?)]*(?:\Z| )")
_LONGEST_AFFIX = 20
_POSSESSIVE = re.compile(r"['’]s\Z")


class NameRules:
    def __init__(self, usage: UsageTable, language: Language) -> None:
        self._usage, self._rules, self._language = usage, language.capitals, language
        self._pronoun, self._stray = PronounRule(usage, self._rules), StrayCapitalRules(usage, language)
        self._watched = {name.partition(" ")[0] for name in usage.names} | {self._rules.pronoun}

    def suspects(self, written: Written) -> Iterator[Suspect]:
        watched, done = self._watched, 0
        for at, token in enumerate(written.tokens):
            if (token.islower() and token.isalpha() and token not in watched) or at < done or not token[0].isalpha():
                continue
            suspect = self._at(written, at)
            if suspect and self._stands_free(written, suspect):
                done = suspect.edit.end
                yield suspect

    def _at(self, written: Written, at: int) -> Suspect | None:
        token = written.tokens[at]
        if len(token) > 1 and token.isupper():
            return self._plural_acronym(written, at)
        if self._rules.pronoun and token.replace("’", "'").partition("'")[0] == self._rules.pronoun:
            return self._pronoun.at(written, at)
        if phrase := self._phrase(written, at):
            return phrase
        stem = token if token.isalpha() else _POSSESSIVE.sub("", token)
        if name := self._usage.name(stem.lower()):
            if stem == name.form or stem.isupper():
                return None
            edit = Edit(at, at + 1, (name.form + "'s" * (stem != token),))
            if stem.islower():
                return self._lower_case(written, edit, name)
            if _may_be_miscased(stem, name):
                return self._miscased(written, edit, name, stem)
        return self._stray.at(written, at)

    def _plural_acronym(self, written: Written, at: int) -> Suspect | None:
        """As in "URLS". With only three letters, as in "IPS", it may be another acronym."""
        token = written.tokens[at]
        name = self._usage.name(token.lower()) if len(token) > 3 and written.token(at - 1).islower() else None
        if name and name.form == f"{token[:-1]}s":
            return self._miscased(written, Edit(at, at + 1, (name.form,)), name, token)
        return None

    def _phrase(self, written: Written, at: int) -> Suspect | None:
        pair = written.tokens[at : at + 2]
        typed = " ".join(pair)
        if len(pair) < 2 or not (name := self._usage.name(typed.lower())):
            return None
        meant = name.form.split(" ")
        if not any(word.islower() and word != right for word, right in zip(pair, meant, strict=True)):
            return None
        edit = Edit(at, at + 2, tuple(meant))
        features = self._of_name(written, edit, name.miscased.log_odds, name, typed)
        features["phrase.half"] = not typed.islower() and at > 0
        message = f"This name is written “{name.form}”, not “{typed}”."
        return Suspect(Convention.PHRASE, edit, features, message, counts=_counts(name, typed))

    def _lower_case(self, written: Written, edit: Edit, name: Name) -> Suspect | None:
        at, word, alone = edit.start, name.form.lower(), name.lower.log_odds
        left, right = self._shift(Fact.LEFT, word, written, at - 1), self._shift(Fact.RIGHT, word, written, at + 1)
        odds, ask = alone + left + right, f"Did you mean “{edit.new[0]}”?"
        is_ambiguous = alone < LEAST_NAME_ODDS or name.everyday > _MOST_EVERYDAY
        reads_as_word = len(word) <= 4 and word[1] in self._language.vowels
        is_jargon = _is_acronym(name.form) and reads_as_word and name.sources < _LEAST_ACRONYM_SOURCES
        if is_jargon or self._is_meant(written, at, word, is_ambiguous):
            return None
        if odds < 0 or (
            is_ambiguous and (odds < LEAST_CONTEXT_ODDS or (left + right < _LEAST_HELP and odds < _SURE_ODDS))
        ):
            return None
        reach, counts = ((1, 1), None) if is_ambiguous else ((0, 0), _counts(name, word))
        if word in self._rules.calendar:
            # "May we" is mostly "in May we", so the right neighbour cannot decide alone outside a date.
            if alone + left < 0 and not any(written.token(at + side)[:1].isdigit() for side in (-1, 1)):
                return None
            features = _in_context(written, edit, odds)
            return Suspect(Convention.CALENDAR, edit, features, f"Days and months take a capital. {ask}", reach, counts)
        if name.everyday > _RARELY_EVERYDAY and not _is_acronym(name.form) and self._is_common_noun(written, at):
            return None
        features = self._of_name(written, edit, odds, name, word)
        if is_ambiguous:
            features["ambiguous.weaker_side"] = clamp(min(left, right), -4, 2) / 2
            return Suspect(Convention.AMBIGUOUS, edit, features, f"Here “{word}” looks like a name. {ask}", reach)
        features |= {
            "name.dissent": name.lower.dissent * 4,
            "name.acronym": _is_acronym(name.form),
            "name.inner_capital": not (_is_acronym(name.form) or name.form.istitle()),
            "name.short": len(word) <= 3,
        }
        return Suspect(Convention.NAME, edit, features, f"{_reason_for(name.form)} {ask}", reach, counts)

    def _is_meant(self, written: Written, at: int, word: str, is_ambiguous: bool) -> bool:
        """A faded name, a program, a label or its value, a name from the code, or the plural of "window"."""
        before, after = fold(written.token(at - 1)), written.token(at + 1)
        return (
            f"{word} {after}" in self._rules.disputed
            or word in self._rules.programs
            or (not before and (after == ":" or fold(after) in ("—", "- ")))
            or (before == ":" and not after)
            or (before, after) in self._rules.around_code
            or (is_ambiguous and word.endswith("s") and bool(re.search(rf"\b{re.escape(word[:-1])}\b", written.text)))
        )

    def _is_common_noun(self, written: Written, at: int) -> bool:
        """ "A Python script" and "Python can" are both names, but "a python can" is a snake."""
        after = fold(written.token(at + 1))
        is_head = not after[:1].isalnum() or after in self._language.function_words
        return is_head and after not in ("-", OPAQUE) and fold(written.token(at - 1)) in self._language.droppable

    def _of_name(self, written: Written, edit: Edit, log_odds: float, name: Name, typed: str) -> dict[str, float]:
        return _in_context(written, edit, log_odds) | {
            "name.sources": math.log(name.sources / 30),
            "name.everyday": math.sqrt(name.everyday) * 2,
            OF_WORD + typed: 1,
        }

    def _stands_free(self, written: Written, suspect: Suspect) -> bool:
        """Not quoted as a word, and no part of a path, an option, an expression or a package's name."""
        first, last = suspect.edit.start, suspect.edit.end - 1
        text, start, end = written.text, written.spans[first][0], written.spans[last][1]
        before, after = _FREE_BEFORE.search(text, max(0, start - _LONGEST_AFFIX), start), _FREE_AFTER.match(text, end)
        if suspect.rule == Convention.MISCASED and _is_in_series(text, start, end):
            return True
        if not (before and after) or written.token(first - 1) in self._language.mentions:
            return False
        return all(affix is None or affix.lower() in self._rules.affixes for affix in (before[1], after[1]))

    def _shift(self, side: Fact, word: str, written: Written, at: int) -> float:
        """The contexts were counted for words on their own, so a capitalised neighbour says nothing."""
        token = written.token(at)
        if at < 0 or (at > 0 and token[:1].isupper() and fold(token) != self._rules.pronoun):
            return 0
        shift = self._usage.get(side, word, _neighbour(token))
        return (self._usage.get(side, word, ANY_OTHER) or 0) if shift is None else shift

    def _miscased(self, written: Written, edit: Edit, name: Name, typed: str) -> Suspect:
        features = self._of_name(written, edit, name.miscased.log_odds, name, typed) | {
            "name.dissent": name.miscased.dissent * 4,
            "miscased.acronym": _is_acronym(name.form),
            "miscased.in_name": written.token(edit.end)[:1].isupper() or written.follows_capital(edit.start),
        }
        message = f"This name is written “{name.form}”, not “{typed}”."
        return Suspect(Convention.MISCASED, edit, features, message, counts=_counts(name, typed))


def _in_context(written: Written, edit: Edit, log_odds: float) -> dict[str, float]:
    before, after = written.token(edit.start - 1), written.token(edit.end)
    return {
        "name.odds": (clamp(log_odds, 0, 6) - 3) / 1.5,
        "name.label": after == ":",
        "name.in_list": before in (",", "(") and after == ",",
        "name.before_code": _neighbour(after) in (OPAQUE, IDENTIFIER),
        "name.in_fragment": not written.has_stop,
        "name.alone": len(written.tokens) <= edit.end - edit.start + 1,
    }


def _may_be_miscased(typed: str, name: Name) -> bool:
    """An everyday word may be capitalised as a title, and odd capitals in a plain name make another: "RoBERTa"."""
    if name.miscased.log_odds < _LEAST_MISCASED_ODDS:
        return False
    if name.form.istitle():
        return bool(HELD_SHIFT.fullmatch(typed) or _TWO_WORDS_JOINED.fullmatch(typed))
    return not (typed.istitle() and name.everyday > _MOST_EVERYDAY)


def _is_in_series(text: str, start: int, end: int) -> bool:
    """As in "Github/Gitlab" or "Github-backed". With its capital it is no package's name, and paths are opaque."""
    before, after = _SERIES_BEFORE.search(text, max(0, start - _LONGEST_AFFIX), start), _SERIES_AFTER.match(text, end)
    return bool(before and after and (before[1] or after[1]))


def _is_acronym(form: str) -> bool:
    return form.removesuffix("s").isupper()


def _neighbour(token: str) -> str:
    return NEIGHBOUR_OF_SHAPE.get(shape_of(token, form := fold(token)), form) if token else EDGE


def _reason_for(form: str) -> str:
    if _is_acronym(form):
        return "This acronym is written in capitals."
    return "Names, languages and nationalities take a capital." if form.istitle() else "This name has capitals."


def _counts(name: Name, typed: str) -> Counts | None:
    usual, lower, capitalised = name.counts
    count = lower if typed.islower() else capitalised if typed == typed.capitalize() else None
    return None if count is None or count >= usual else Counts("_", ((name.form, usual), (typed, count)))
