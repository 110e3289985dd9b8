"""Quoted speech, whose grammar is the speaker's. Its spelling is still the author's."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from functools import lru_cache

from eigenword.languages.base import SpeechCues

_KINDS_OF_DIALECT = ("agreement", "inflection", "missing", "extra")
_DOUBLE = re.compile(r"""(?<![\w.,!?])["“](?=\S)[^"“”]*+(?:["”]|\Z)""")
"""Speech that goes on in the next paragraph is not closed."""
_ANY = re.compile(rf"""{_DOUBLE.pattern}|(?<![\w.,!?])['‘](?=[^\W\d])(?:[^'‘’]++|(?<![,.!?…—-])['’])*+(?:['’]|\Z)""")
_SHORT_SINGLE = re.compile(r"""['‘](?:[^'‘’]++|['’](?=\w)|(?<=in)['’]|(?<=\bo)['’]|(?<=\ban)['’])*+['’]""")
"""Ends at a mark that is no apostrophe, where no punctuation stands before the closing one."""
_ELIDED = re.compile(r""".?.\w*(?:in|\bo|\ban)['’]| ’\w++.""")
"""A word such as "nothin’" or "’cause", with the two characters before it and the one after."""
_WORD = re.compile(r"\w++")
_CLAUSE_BEFORE = re.compile(r"""[^.!?"“”]*+\Z""")
_CLAUSE_AFTER = re.compile(r"""(?:\b(?:Mrs?|Ms|Dr)\.|[^.!?"“”])*+""")
_ENDS_SENTENCE = re.compile(r"""[.!?…—]["”'’]?\Z""")
_REACH = 60
_WORDS_OF_A_TAG = 6


def is_dialect(text: str, span: tuple[int, int], kind: str, cues: SpeechCues | None) -> bool:
    is_elided = kind in ("spelling", "confusion") and _ELIDED.fullmatch(text, max(0, span[0] - 2), span[1] + 1)
    if cues is None or not (kind in _KINDS_OF_DIALECT or is_elided):
        return False
    spans = _speech(text, cues)
    following = bisect_left(spans, span[:1])
    return following > 0 and span[1] <= spans[following - 1][1]


@lru_cache(maxsize=16)
def _speech(text: str, cues: SpeechCues) -> list[tuple[int, int]]:
    spans: list[tuple[int, int]] = []
    for start, end in _quotations(text):
        if _is_speech(text, start, end, cues, follows_speech=bool(spans)):
            spans.append((start, end))
    return spans


def _quotations(text: str) -> Iterator[tuple[int, int]]:
    position, pattern = 0, _ANY
    while quotation := pattern.search(text, position):
        start, end = quotation.span()
        if text[start] in "'‘":
            if short := _SHORT_SINGLE.match(text, start, end):
                end = short.end()
            elif text[start + 1].islower() and text[end - 1] not in "'’":  # an apostrophe, as in 'em
                position, pattern = start, _DOUBLE
                continue
        yield start, end
        position = end


def _is_speech(text: str, start: int, end: int, cues: SpeechCues, follows_speech: bool) -> bool:
    """Anything else in quotation marks, such as a title or a program's message, is checked in full."""
    lead = _CLAUSE_BEFORE.search(text[max(0, start - _REACH) : start])
    tail = _CLAUSE_AFTER.match(text, end, end + _REACH)
    assert lead and tail
    is_whole = bool(_ENDS_SENTENCE.search(text, end - 2, end)) or end == len(text)
    before, after = _words(lead[0])[-_WORDS_OF_A_TAG:], _words(tail[0])[:_WORDS_OF_A_TAG]
    if is_whole and tail[0].lstrip()[:1].isupper() and cues.verbs.isdisjoint(after[:3]):
        after = []  # the next sentence
    around = {*before, *after}
    if not cues.of_writing.isdisjoint(around) and cues.past_verbs.isdisjoint(around):
        return False
    if not cues.of_programs.isdisjoint(around):
        return False
    if not cues.verbs.isdisjoint(around) or not cues.pronouns.isdisjoint(_words(text[start:end])):
        return True
    is_punctuated = text[start:end].rstrip("\"”'’").endswith(tuple(",.!?…—"))
    return (is_punctuated or is_whole) if follows_speech else is_punctuated and not before


def _words(text: str) -> list[str]:
    return _WORD.findall(text.lower())
