"""What an edit changes, and its kind."""

import re
from typing import NamedTuple

from eigenword.evaluation.scoring.lexicon import Lexicon
from eigenword.evaluation.scoring.word_lists import ScoringLists, has_ending
from eigenword.text.differences import shared_ends
from eigenword.training.data.marked import splice

SLIP_KINDS = ("confusion", "a/an", "agreement", "preposition", "form", "possessive", "missing", "extra", "spacing")
SPELLING, OTHER = "spelling", "other"
FURTHER_KINDS = (SPELLING, "capital", "comma", "hyphen", "punctuation", "order", OTHER)
# The rule has its own tokens, so that the checker's may change without changing the scores.
_TOKEN = re.compile(r"[^\W_]+(?:['’][^\W_]+)*|\S")
_REACH = 1000
_LONG_WORD = 5


class WordChange(NamedTuple):
    """The tokens that differ, from the offset `at`. Either side may be empty, or several words."""

    at: int
    typed: str
    meant: str


def change_of(text: str, start: int, end: int, fix: str) -> WordChange | None:
    """A doubled word is both copies for one, whichever of them the edit deletes."""
    base = max(text.rfind("\n\n", 0, start), start - _REACH, 0)
    limit = text.find("\n\n", end, end + _REACH)
    paragraph = text[base : limit if limit >= 0 else end + _REACH]
    tokens = list(_TOKEN.finditer(paragraph))
    written = [token[0] for token in tokens], _TOKEN.findall(splice(paragraph, start - base, end - base, fix))
    old, new = ([_plain(token).lower() for token in side] for side in written)
    if old == new:  # capitals count only where nothing else changes
        old, new = (list(map(_plain, side)) for side in written)
    if old == new:
        return None
    head, tail = shared_ends(old, new)
    typed, meant = old[head : len(old) - tail], new[head : len(new) - tail]
    if head and not meant and typed == [old[head - 1]]:
        head, typed, meant = head - 1, typed * 2, typed
    at = tokens[head].start() if head < len(old) else len(paragraph)
    return WordChange(base + at, " ".join(typed), " ".join(meant))


class KindRule:
    def __init__(self, lexicon: Lexicon, lists: ScoringLists) -> None:
        self._lexicon, self.lists = lexicon, lists

    def kind(self, typed: str, meant: str) -> str:
        if typed.lower() == meant.lower():
            return "capital"
        if {typed, meant} == {"", ","}:
            return "comma"
        if {typed, meant} == {"", "-"} or typed.replace(" - ", "") == meant.replace(" - ", ""):
            return "hyphen"
        if not re.search(r"\w", typed + meant):
            return "punctuation"
        return "order" if sorted(typed.split()) == sorted(meant.split()) else self._of_words(typed, meant) or OTHER

    def _of_words(self, typed: str, meant: str) -> str | None:
        if not typed or not meant:
            return ("extra" if typed else "missing") if (typed or meant) in self.lists.small_words else None
        if " " in typed + meant:
            return self._of_several(typed, meant)
        bare = typed.replace("'", "")
        is_noun_in_s = bare.endswith("s") and bare not in self.lists.pronouns_in_s
        if is_noun_in_s and bare == meant.replace("'", "") and bare in self._lexicon:
            return "possessive"
        return self._of_one(typed, meant)

    def _of_several(self, typed: str, meant: str) -> str | None:
        if typed == f"{meant} {meant}":
            return "extra" if meant.isalpha() else None
        words = f"{typed} {meant}".split()
        is_respaced = len(words) == 3 and typed.replace(" ", "") == meant.replace(" ", "")
        return "spacing" if is_respaced and all(word in self._lexicon for word in words) else None

    def _of_one(self, typed: str, meant: str) -> str | None:
        lexicon, lists, pair = self._lexicon, self.lists, frozenset((typed, meant))
        if typed == meant or meant not in lexicon or pair & lists.taste:
            return None
        if pair <= lists.articles:
            return "a/an"
        if typed not in lexicon:
            return SPELLING if typed.isalpha() and len(typed) > 1 else None
        if pair <= lists.prepositions:
            return "preposition"
        if pair in lists.number_pairs:
            return "agreement"
        short, long = sorted((typed, meant), key=len)
        if lexicon.are_regional(typed, meant) or has_ending(short, long, lists.dialect_endings):
            return None
        if lexicon.sound_alike(typed, meant):
            return "confusion"
        if lexicon.share_a_lemma(typed, meant) and "'" not in long and short not in lists.without_forms:
            return "agreement" if has_ending(short, long, lists.number_endings) else "form"
        return "confusion" if _distance(typed, meant) <= (2 if len(short) >= _LONG_WORD else 1) else None


def _plain(token: str) -> str:
    return token.replace("’", "'")


def _distance(one: str, other: str) -> int:
    """Optimal string alignment: the edits between two words, a swap of neighbours counting as one."""
    rows = [list(range(len(other) + 1))]  # [len(one) + 1, len(other) + 1]
    for i, letter in enumerate(one, 1):
        row = [i]
        for j, other_letter in enumerate(other, 1):
            row.append(min(rows[-1][j] + 1, row[-1] + 1, rows[-1][j - 1] + (letter != other_letter)))
            if i > 1 and j > 1 and (letter, one[i - 2]) == (other[j - 2], other_letter):
                row[j] = min(row[j], rows[-2][j - 2] + 1)
        rows.append(row)
    return rows[-1][-1]
