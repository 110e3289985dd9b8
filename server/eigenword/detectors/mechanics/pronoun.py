"""A pronoun such as "I" in lower case, told from the variable by its neighbours."""

import math
import re
from functools import lru_cache

from eigenword.confusions.edit import Edit
from eigenword.detectors.mechanics.suspects import Convention, Suspect, Written
from eigenword.detectors.mechanics.usage import Fact, UsageTable
from eigenword.languages.capitals import CapitalRules
from eigenword.text.tokens import fold

# Log shares of a word's uses that stand beside the pronoun.
_OF_VERB = math.log(0.012)
"""Verbs and adverbs follow it this often."""
_OF_OWN_VERB = math.log(0.3)
""""Am", "think" and "don't" follow little else."""
_OF_VARIABLES_VERB = math.log(5e-4)
""""Is", "has" and "in" are below this."""
_OF_NOUN = math.log(2e-3)
""""Node", "index" and "of" precede it less often than this."""
_NEVER = -12.0


class PronounRule:
    def __init__(self, usage: UsageTable, rules: CapitalRules) -> None:
        self._usage, self._rules = usage, rules
        self._alone = re.compile(rf"(?<!\S){re.escape(rules.pronoun)} (?=([a-z]+|[=<>+]))")
        self._has_variable = lru_cache(1)(self._find_variable)

    def at(self, written: Written, at: int) -> Suspect | None:
        """For a token that is the pronoun in lower case, perhaps with a contracted verb."""
        word, after = fold(written.tokens[at]), fold(written.token(at + 1))
        is_contracted = word != self._rules.pronoun
        follows = self._usage.get(Fact.AFTER_PRONOUN, after) or _NEVER
        if not (word in self._usage.names if is_contracted else self._is_pronoun(written, at, follows)):
            return None
        features = {
            "pronoun.contracted": is_contracted,
            "pronoun.verb": 0 if is_contracted else max(0, follows - _OF_VERB) / 2,
        }
        meant = word.capitalize()
        message = f"The pronoun “{meant[0]}” always takes a capital." + f" Did you mean “{meant}”?" * is_contracted
        return Suspect(Convention.PRONOUN, Edit(at, at + 1, (meant,)), features, message, (0, int(not is_contracted)))

    def _is_pronoun(self, written: Written, at: int, follows: float) -> bool:
        before, after = fold(written.token(at - 1)), fold(written.token(at + 1))
        if follows >= _OF_OWN_VERB or (before, "") in self._rules.around_pronoun:
            return True
        if (before, after) in self._rules.around_pronoun:
            return len(written.token(at - 2)) > 1
        if follows < _OF_VERB or self._has_variable(written.text):
            return False
        is_after_noun = bool(before) and (self._usage.get(Fact.BEFORE_PRONOUN, before) or _NEVER) < _OF_NOUN
        return not (is_after_noun and after in self._rules.modals)

    def _find_variable(self, passage: str) -> bool:
        return any(
            not after.isalpha() or (self._usage.get(Fact.AFTER_PRONOUN, after) or 0) < _OF_VARIABLES_VERB
            for after in self._alone.findall(passage)
        )
