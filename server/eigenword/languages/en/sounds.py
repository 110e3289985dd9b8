"""The first sound of an English token, which chooses between "a" and "an"."""

import re

from eigenword.languages.base import Onset, onset_of_letter

VOWELS = "aeiouéèáàíóúäöü"
_VOWEL_NAMED_LETTERS = "aefhilmnorsx"
_SILENT_H = re.compile(r"hour|honest|hono(?!l)|heir(?!ar)|hors$")
_EITHER_WAY = re.compile(r"histor|hypothe|herb|homage|habitual|heroic|uber|ur$|uy|ui[a-z]{2}|yt|unary|ye?tt")
_GLIDE = re.compile(
    r"eu(?!ler)|ew|one(?!r)|once|oui|ubi|ubu|uu|url|uk|ug[a]|u[dfstv][aeiou]|ur[aeiouy]|unanim|ua|ui|ux"
    r"|uni(?!n|m(?!od)|d(?!i[rm])|ron|ss|gn|ll|te?[mr])|u(?![a-z]*[aeiouy])(?!n|p$|gh)"
)
_SAYABLE_START = re.compile(
    r"(?:[fhlmnrs]|f[jlr]|ll|mc[a-z]*|mn|rh|s[chklmnptvw]|sc[hlr]|sh[lmrw]|sp[hlr]|sq(?=u)|str)[aeiouy]"
)
# Letters that begin with the same sort of sound whether they are said or spelt.
_PLAIN_STARTS = dict.fromkeys("aiAI", Onset.VOWEL) | dict.fromkeys("bcdgjkpqtvwzBCDGJKPQTVWZ", Onset.CONSONANT)
_READ_AS_WORDS = frozenset(("sql", "src", "str", "std", "msg"))


def onset(token: str) -> Onset:
    if token[:1] in _PLAIN_STARTS and token.isascii():
        return _PLAIN_STARTS[token[0]]
    if token.startswith("SQL"):  # "sequel" to some, as in SQLite
        return Onset.UNCLEAR
    if token[:1].isdecimal():
        return _onset_of_number(token)
    letters = re.match(r"[A-Z]{2,}(?![a-z]{2})|[A-Z]+(?=[A-Z])|[A-Za-z][a-z]*", token)
    if not letters or (token[letters.end() : letters.end() + 1].isalpha() and not token.isascii()):
        return onset_of_letter(token, VOWELS)
    word = letters[0].lower()
    spelt = Onset.VOWEL if word[0] in _VOWEL_NAMED_LETTERS else Onset.CONSONANT
    if len(word) == 1:
        return spelt
    said = _onset_of_word(word)
    # Capitals may be read as a word (NASA) or letter by letter (FBI), and few two-letter ones are words.
    if letters[0].isupper() and said != spelt:
        cannot_be_said = word[0] in "fhlmnrs" and not _SAYABLE_START.match(word) and word not in _READ_AS_WORDS
        is_spelt = len(word) == 2 or (word[0] == "u" and len(word) == 3) or cannot_be_said
        return spelt if is_spelt else Onset.UNCLEAR
    return said


def _onset_of_word(word: str) -> Onset:
    if _EITHER_WAY.match(word):
        return Onset.UNCLEAR
    if _SILENT_H.match(word):
        return Onset.VOWEL
    if _GLIDE.match(word):
        return Onset.CONSONANT
    if word[0] in "fhlmnrsx" and not _SAYABLE_START.match(word):
        is_initialism = not re.search("[aeiouy]", word) and word not in _READ_AS_WORDS
        return Onset.VOWEL if is_initialism or (word[0] == "x" and word[1] not in "aeiy") else Onset.UNCLEAR
    return onset_of_letter(word, VOWELS)


def _onset_of_number(token: str) -> Onset:
    digits = re.split(r"[^\d]", token)[0]
    if digits[0] == "8":
        return Onset.VOWEL
    if digits[:2] in ("11", "18") and len(digits) % 3 != 0:
        # 1800 is "eighteen hundred" or "one thousand eight hundred".
        return Onset.VOWEL if len(digits) % 3 == 2 else Onset.UNCLEAR
    return Onset.UNCLEAR if digits[0] == "0" else Onset.CONSONANT
