"""Cutting prose into sentences and tokens, alike for training and for checking."""

import re
import unicodedata
from collections.abc import Iterator

OPAQUE = "\ufffc"
"""Stands in a sentence for code, mathematics, a URL or a citation."""

# Combining marks, the soft hyphen and the invisible joiners stay inside their word.
_LETTER = r"[\w\u0300-\u036f\u00ad\u200c\u200d\u2060]"


def token_pattern(ending_of_code: str = "") -> re.Pattern[str]:
    """`ending_of_code` is a pattern for what a language adds to an opaque token, which stays part of it."""
    ending = rf"(?:(?:{ending_of_code})\b)?" if ending_of_code else ""
    return re.compile(
        rf"""
          (?:https?://|www\.)[^\s<>"\ufffc]*[\w/]
        | (?:(?<!\S)(?:--?|[.$@\#/\\]|~/)(?=[^\W\d]))?   # --flag .suffix $NAME /path
          \w{_LETTER}*+(?:(?:['’ʼ.@\\]|::|(?<=\d)[,:](?=\d))\w{_LETTER}*+)*
        | \ufffc{ending}
        | (?<=\s)-(?=\s) \s?                             # a dash, kept apart from the hyphen by its space
        | \.\.\.+ | --+
        | [^\s\u00ad\u200b-\u200d\u2060\ufeff\ufe0f]
        """,
        re.VERBOSE,
    )


TOKEN = token_pattern()
"""For text of any language. Whatever a judge reads is cut by `Language.token`."""
_STOP = re.compile(r"""(?<![.!?])[.!?]++["'’”»)\]]*+\s+""")
_LAST_WORD = re.compile(r"[\w.]*\Z")
_PLAIN_FORMS = str.maketrans(
    {"’": "'", "ʼ": "'", "‘": "'", "“": '"', "”": '"', "„": '"', "«": '"', "»": '"', "\u2011": "-", "\u2010": "-"}
    | {ligature: unicodedata.normalize("NFKC", ligature) for ligature in "ﬀﬁﬂﬃﬄﬅﬆ"}
    | dict.fromkeys("\u00ad\u200c\u200d\u2060")
)


def sentence_spans(text: str) -> Iterator[tuple[int, int]]:
    """The sentences of one paragraph. In doubt two stay joined, which costs less than a false cut."""
    start = 0
    for stop in _STOP.finditer(text):
        if stop.end() < len(text) and not _is_abbreviation(text, stop):
            yield start, stop.end()
            start = stop.end()
    if start < len(text):
        yield start, len(text)


def _is_abbreviation(text: str, stop: re.Match[str]) -> bool:
    if stop[0][0] != ".":
        return stop[0][1] in "\"'’”»)]" and text[stop.end()].islower()
    before = _LAST_WORD.search(text[max(0, stop.start() - 8) : stop.start()])
    word = before[0] if before else ""
    if not word[:1].isalpha():
        return False
    if len(word) == 1 or "." in word[-3:] or (len(word) <= 3 and word.istitle()):
        return True
    if word[1] == "." and text[stop.end()].islower():  # one letter and a longer piece, as in "f.eks." and "p.ex."
        return True
    return len(word) <= 3 and not text[stop.end()].isupper()


def fold(token: str) -> str:
    """The form under which a token is counted: lower case, composed, with plain quotes, dashes and letters."""
    if not token.isascii():
        token = unicodedata.normalize("NFC", token.translate(_PLAIN_FORMS)).replace("…", "...")
    if token in ("—", "–") or (token[:1] == "-" and len(token) > 1 and not token.strip().strip("-")):
        return "—"
    if token.startswith(("http://", "https://", "www.")):
        return OPAQUE
    return token.lower()


def is_word(form: str) -> bool:
    """Whether a folded token is made of letters, with apostrophes at most."""
    return form.replace("'", "").isalpha()


def in_style_of(typed: str, meant: str, apostrophe: str = "'") -> str:
    """A folded word with the capitals of the word that it replaces."""
    meant = meant.replace("'", apostrophe)
    if len(typed) > 1 and typed.isupper():
        return meant.upper()
    return meant[:1].upper() + meant[1:] if typed[:1].isupper() else meant
