"""Capitals in an ordinary word: a held shift key, and a small word that is capitalised in mid-sentence."""

import math
import re

from eigenword.confusions.edit import Edit
from eigenword.detectors.mechanics.suspects import Convention, Suspect, Written
from eigenword.detectors.mechanics.usage import Fact, UsageTable
from eigenword.languages.base import Language
from eigenword.text.tokens import fold

_LEAST_SHIFTED, _LEAST_SHORT_SHIFTED = math.log(2e-6), math.log(2e-4)
"""Log shares of tokens. Three letters, as in "IDs", or a small first one, as in "cURL", are more often a name."""
HELD_SHIFT = re.compile(r"[A-Z]{2}[a-z]+(?:['’][a-z]+)?|[a-z][A-Z]{2,}")


class StrayCapitalRules:
    def __init__(self, usage: UsageTable, language: Language) -> None:
        self._usage, self._language = usage, language

    def at(self, written: Written, at: int) -> Suspect | None:
        return self._held_shift(written, at) or self._in_mid_sentence(written, at)

    def _held_shift(self, written: Written, at: int) -> Suspect | None:
        token = written.tokens[at]
        if not HELD_SHIFT.fullmatch(token) or (share := self._usage.get(Fact.SHARE, word := fold(token))) is None:
            return None
        if share < (_LEAST_SHORT_SHIFTED if len(token) == 3 or token[0].islower() else _LEAST_SHIFTED):
            return None
        is_in_title = (
            written.follows_capital(at) or 3 * sum(map(str.istitle, written.tokens[1:])) >= len(written.tokens) - 2
        )
        meant = word.capitalize() if at == 0 or is_in_title or not written.has_stop else word
        features = {"shift.share": (share - _LEAST_SHIFTED) / 3, "shift.first": at == 0}
        message = f"“{token}” looks like a slip of the shift key. Did you mean “{meant}”?"
        return Suspect(Convention.SHIFT, Edit(at, at + 1, (meant,)), features, message)

    def _in_mid_sentence(self, written: Written, at: int) -> Suspect | None:
        """A word that mostly opens sentences, as in "For example, If it fails". A title would have more capitals."""
        token, before, after = written.tokens[at], written.token(at - 1), written.token(at + 1)
        if len(token) < 2 or not token.istitle() or (word := token.lower()) not in self._language.capitals.openers:
            return None
        # After other words it is as often a label's description, or a sentence whose stop was left out.
        goes_on = before == "," or (
            before in self._language.function_words and before not in self._language.prepositions
        )
        if not (goes_on and written.has_stop and after.islower() and after.isalpha()):
            return None
        features = {"stray.after_comma": float(before == ",")}
        message = f"“{token}” has a capital in the middle of a sentence. Did you mean “{word}”?"
        return Suspect(Convention.STRAY, Edit(at, at + 1, (word,)), features, message, (1, 1))
