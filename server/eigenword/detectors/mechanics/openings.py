"""A sentence that starts in lower case."""

import math
import re
from collections.abc import Iterator

from eigenword.confusions.edit import Edit
from eigenword.detectors.mechanics.suspects import Convention, Suspect, Written, clamp
from eigenword.detectors.mechanics.usage import Fact, UsageTable
from eigenword.languages.base import Language
from eigenword.text.tokens import OPAQUE, fold

_END_OF_SENTENCE = re.compile(rf"(?:\A|[ (-])(?P<word>[^\W_]{{2,}}(?:['’][a-z]+)?|{OPAQUE})\)?(?P<mark>[.!?]) \Z")
_FIRST_WORD = re.compile(r"[a-z]+(?:['’][a-z]+)?(?:-[a-z]+)?,? (?![=<>|*+:-])")
_REACH = 40
_ABBREVIATED = math.log(0.08)
"""Lower case follows so many of an abbreviation's stops, and under 1% of an ordinary word's."""
_LONGEST_ABBREVIATION = 5
_LEAST_TOKENS = 4
_RARE_OPENING = math.log(3e-4)
"""A share of all sentences. Pronouns and "there" open more."""


class OpeningRule:
    def __init__(self, usage: UsageTable, language: Language) -> None:
        self._usage, self._rules, self._language = usage, language.capitals, language
        self._verbs = language.capitals.modals | {singular for singular, _ in language.agreeing_verbs}

    def suspects(self, written: Written) -> Iterator[Suspect]:
        """The splitter leaves two sentences joined when in doubt, so one may start after any stop."""
        tokens = written.tokens
        inner = [at + 1 for at, token in enumerate(tokens[:-1]) if token == "."] if "." in tokens[:-1] else ()
        for at in (0, *inner):
            if tokens[at].islower() and (suspect := self._at(written, at)):
                yield suspect

    def _at(self, written: Written, at: int) -> Suspect | None:
        word, start = fold(written.tokens[at]), written.spans[at][0]
        odds = self._usage.get(Fact.OPENING_ODDS, word)
        if odds is None or word in self._rules.programs or not _FIRST_WORD.match(written.text, start):
            return None
        share = self._usage.get(Fact.OPENING_SHARE, word) or 0
        # "timeout may be" names a parameter, as a common noun would have an article. "man-db" is a name too.
        is_subject = written.token(at + 1) in self._verbs and self._language.possessive(word)
        is_compound = written.token(at + 1) == "-" and word not in self._rules.affixes
        if share < _RARE_OPENING and (is_subject or is_compound or len(word) == 1):
            return None
        if start:
            features = self._after_stop(written.text, start)
        else:
            is_sentence = written.has_stop and len(written.tokens) >= _LEAST_TOKENS
            features = {"opening.of_passage": 1.0} if is_sentence else None
        if features is None:
            return None
        features |= {
            "opening.odds": (clamp(odds, -1, 5) - 3) / 1.5,
            "opening.share": (clamp(share, -12, -5) + 8) / 2,
            "opening.hyphenated": written.token(at + 1) == "-",
            "opening.in_fragment": not written.has_stop,
        }
        meant = word.capitalize()
        message = f"A sentence starts with a capital. Did you mean “{meant}”?"
        return Suspect(Convention.OPENING, Edit(at, at + 1, (meant,)), features, message, (2, 0))

    def _after_stop(self, text: str, start: int) -> dict[str, float] | None:
        """None unless a sentence ends there, and not an abbreviation, an ellipsis, a quotation or an item's number."""
        if not (end := _END_OF_SENTENCE.search(text, max(0, start - _REACH), start)):
            return None
        word, is_stop = fold(end["word"]), end["mark"] == "."
        goes_on = self._usage.get(Fact.GOES_ON, word)
        if is_stop and word.isdigit() and len(word) <= 2:
            return None
        if is_stop and word.isalpha() and not end[0].endswith("). "):
            is_abbreviation = len(word) <= _LONGEST_ABBREVIATION if goes_on is None else goes_on >= _ABBREVIATED
            # A short common word with a capital is a title or a field, as in "Gen." and "Math."
            is_abbreviation |= len(word) <= 4 and end["word"].istitle() and end.start() > 0 and self._is_ordinary(word)
            if is_abbreviation or word in self._rules.abbreviations:
                return None
        return {
            "opening.after_exclamation": end["mark"] == "!",
            "opening.after_question": end["mark"] == "?",
            "opening.after_code": not word.isalpha(),
            "opening.after_capital": end["word"][0].isupper(),
        }

    def _is_ordinary(self, word: str) -> bool:
        return self._usage.get(Fact.SHARE, word) is not None and word not in self._usage.names
