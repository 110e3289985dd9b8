"""A space before a mark, none after one, and a doubled mark."""

import math
import re
from bisect import bisect_left
from collections.abc import Iterator

from eigenword.confusions.edit import Edit
from eigenword.detectors.mechanics.suspects import Convention, Suspect, Written, clamp
from eigenword.detectors.mechanics.usage import Fact, UsageTable
from eigenword.languages.base import Language
from eigenword.text.tokens import OPAQUE, fold

RUN_ON = re.compile(r"([A-Za-z][a-z]+(?:['’][a-z]+)?)\.([A-Z][a-z]*(?:['’][a-z]+)?)")
"""A token that may be the end of one sentence and the start of the next."""
_ODD_MARK = re.compile(r"[,.;?!](?:(?<= .)|(?=[,.;A-Za-z]))")
_WORD = rf"(?:[^\W_]|[){OPAQUE}])"
_SMILEY = re.compile(r"[:;]-?\) \Z")
_SPACE_BEFORE = re.compile(rf"(?<={_WORD} )(?:[,;](?= [^ ,;.]|[A-Za-z]{{2}})|[.?!](?= [A-Z]|\Z))")
_DOUBLED = re.compile(rf"(?<={_WORD})(?:,,|;;|\.\.|,\.|, ,)(?= [^ ,;.]|\Z)")
_JOINED_PAIR = re.compile(r"[A-Za-z'’]+(?:[,;][A-Za-z]|[?!][A-Z])[A-Za-z'’]*[.,!?]?")
_OF_PROSE = re.compile(r"[^\W\d_]{2,}(?:['’]\w+)?|[aAI,.;:?!'\"‘’“”-]")
_MARK_NAMES = {",": "comma", ".": "full stop", ";": "semicolon", "?": "question mark", "!": "exclamation mark"}
_LEAST_OPENING_SHARE = math.log(3e-5)
_LEAST_AFTER_NAME = math.log(3e-3)
"""After a capitalised word, as in "Raft.Apply", only the commonest openings count."""
_LONGEST_COMMAND = 3
_RARE = -14.0


class SpacingRules:
    def __init__(self, usage: UsageTable, language: Language) -> None:
        self._usage, self._articles, self._pronoun = usage, language.droppable, language.capitals.pronoun

    def suspects(self, written: Written) -> Iterator[Suspect]:
        done = 0
        for mark in _ODD_MARK.finditer(written.text, written.start, written.end):
            at = bisect_left(written.spans, (mark.start() + 1,)) - 1
            if at >= done and (suspect := self._at(written, at, mark.start())):
                done = suspect.edit.end
                yield suspect

    def _at(self, written: Written, at: int, offset: int) -> Suspect | None:
        token = written.tokens[at]
        if token not in _MARK_NAMES:
            return self._run_on(written, at)
        if at == 0:
            return None
        if _DOUBLED.match(written.text, offset):
            return self._doubled(written, at)
        if token == "," and at > 1 and _DOUBLED.match(written.text, max(0, offset - 2)):
            return self._doubled(written, at - 1)
        if _SPACE_BEFORE.match(written.text, offset) and not _SMILEY.search(written.text, max(0, offset - 4), offset):
            return self._space_before(written, at)
        return self._space_after(written, at, offset)

    def _space_before(self, written: Written, at: int) -> Suspect | None:
        """After an article the mark is spoken of, as in "split at a , or a ;"."""
        mark, before = written.tokens[at], written.tokens[at - 1]
        if before in self._articles or (len(before) == 1 and before.islower()):
            return None
        if "." in before.lstrip("0123456789.") or (before == ")" and not written.token(at - 2).isalpha()):
            return None  # the space keeps the mark out of a file's name or a formula
        if mark == "." and not (written.text[written.start].isalpha() or at > _LONGEST_COMMAND):  # as in "$ ls ."
            return None
        features = self._of_sentence(written) | {
            "space_before.comma": mark == ",",
            "space_before.semicolon": mark == ";",
            "space_before.after_word": self._share(before) > _RARE,
            "space_before.after_code": before == OPAQUE,
            "space_before.after_small_word": self._share(before) > math.log(2e-3),
        }
        if written.token(at + 1) and written.spans[at + 1][0] == written.spans[at][1]:
            edit = Edit(at, at + 2, written.tokens[at : at + 2])
            message = f"The space goes after the {_MARK_NAMES[mark]}, not before it."
        else:
            edit, message = Edit(at, at + 1, (mark,)), f"No space goes before {_with_article(mark)}."
        return Suspect(Convention.SPACE_BEFORE, edit, features, message, (1, 0))

    def _space_after(self, written: Written, at: int, offset: int) -> Suspect | None:
        """Only between two words that stand alone: "a,b,c" and "f(x,y)" are notation."""
        text, mark = written.text, written.tokens[at]
        run = text[text.rfind(" ", 0, offset) + 1 : end if (end := text.find(" ", offset)) >= 0 else len(text)]
        if not _JOINED_PAIR.fullmatch(run) or not written.token(at + 1)[:1].isalpha():
            return None
        left, _, right = tokens = written.tokens[at - 1 : at + 2]
        if (
            len(left) == 1
            or left.isupper()
            or (len(right) == 1 and fold(right) not in (*self._articles, self._pronoun))
        ):
            return None
        if not all(
            self._share(word) > _RARE or fold(word) in self._usage.names or len(word) == 1 for word in (left, right)
        ):
            return None
        features = self._of_sentence(written)
        message = f"A space goes after {_with_article(mark)}. Did you mean “{left}{mark} {right}”?"
        return Suspect(Convention.SPACE_AFTER, Edit(at - 1, at + 2, tokens), features, message)

    def _run_on(self, written: Written, at: int) -> Suspect | None:
        """ "out.We" is one token, like "fmt.Println". Only a word that often opens sentences tells them apart."""
        token, (start, end) = written.tokens[at], written.spans[at]
        if not (found := RUN_ON.fullmatch(token)) or self._usage.get(Fact.DOTTED_NAME, token) is not None:
            return None
        left, right = found.groups()
        is_pronoun = fold(right).partition("'")[0] == self._pronoun
        opens = -4.0 if is_pronoun else self._usage.get(Fact.OPENING_SHARE, fold(right)) or _RARE
        is_known = self._share(left) > _RARE
        least = _LEAST_OPENING_SHARE if left.islower() else _LEAST_AFTER_NAME
        if opens < least or not (is_known or fold(left) in self._usage.names):
            return None
        if at == 0 or written.text[start - 1] != " " or not written.text.startswith((" ", ", "), end):
            return None
        features = self._of_sentence(written) | {"run_on.opening_share": (clamp(opens, -11, -4) + 7) / 1.5}
        message = f"A space goes after a full stop. Did you mean “{left}. {right}”?"
        new = tuple(each.replace("’", "'") for each in (left, ".", right))
        return Suspect(Convention.RUN_ON, Edit(at, at + 1, new), features, message)

    def _doubled(self, written: Written, at: int) -> Suspect | None:
        first, second = written.token(at), written.token(at + 1)
        if first not in _MARK_NAMES or second not in _MARK_NAMES:
            return None
        if written.tokens[:at].count("(") > written.tokens[:at].count(")"):  # as in "f(x,, 2)"
            return None
        end = written.spans[at + 1][1]
        goes_on, rule = (
            written.text[end + 1 : end + 2].islower(),
            Convention.TWO_STOPS if first == "." else Convention.DOUBLED,
        )
        if goes_on and rule == Convention.TWO_STOPS:  # a short ellipsis
            return None
        kept = first if goes_on else second
        message = f"The {_MARK_NAMES[kept]} is doubled." if first == second else "One of these two marks is enough."
        return Suspect(rule, Edit(at, at + 2, (kept,)), self._of_sentence(written), message, (1, 0))

    def _share(self, token: str) -> float:
        return self._usage.get(Fact.SHARE, fold(token)) or _RARE

    def _of_sentence(self, written: Written) -> dict[str, float]:
        """Unmarked code and tables have symbols, numbers and single letters, and no final stop."""
        ordinary = sum(bool(_OF_PROSE.fullmatch(token)) for token in written.tokens) / len(written.tokens)
        return {"spacing.prose": (clamp(ordinary, 0.5, 0.9) - 0.85) * 6, "spacing.in_fragment": not written.has_stop}


def _with_article(mark: str) -> str:
    return f"{'an' if mark == '!' else 'a'} {_MARK_NAMES[mark]}"
