"""Which sentences of a file were changed by one or two small edits."""

import re
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

from eigenword.markup import parse
from eigenword.text.tokens import OPAQUE, TOKEN, fold, is_word, sentence_spans
from eigenword.training.data.marked import Mark, MarkedText, splice

_WORDS_OF_A_SENTENCE = range(5, 71)
_MOST_EDITS = 2
_MOST_TOKENS_OF_AN_EDIT = 3
_MOST_TRIED = 20
"""Of the new sentences in a changed stretch, so many on each side are tried as the mended form of an old one."""


def sentences_in(text: str, syntax: str) -> list[str]:
    """Each on one line, so that a paragraph that is only wrapped anew has not changed."""
    return [
        " ".join(passage.text[start:end].split())
        for passage in parse(text, syntax)
        for start, end in sentence_spans(passage.text)
    ]


def mended_sentences(before: Sequence[str], after: Sequence[str]) -> Iterator[tuple[MarkedText, str]]:
    """Each old sentence with its edits, and the new one. Neither may stand in both versions."""
    old_ones, new_ones = set(before), set(after)
    for change, i, i_end, j, j_end in SequenceMatcher(None, before, after).get_opcodes():
        if change != "replace":
            continue
        for place, old in enumerate(before[i:i_end]):
            if old in new_ones or len(old.split()) not in _WORDS_OF_A_SENTENCE:
                continue
            nearby = range(max(j, j + place - _MOST_TRIED), min(j_end, j + place + _MOST_TRIED + 1))
            rivals = ((_marks(old, after[k]), k) for k in nearby if after[k] not in old_ones)
            if best := min(((len(marks), abs(k - j - place), marks, k) for marks, k in rivals if marks), default=None):
                yield MarkedText(old, best[2]), after[best[3]]


def _marks(old: str, new: str) -> tuple[Mark, ...]:
    """Empty unless small edits of words and punctuation make the one sentence of the other."""
    olds, news = list(TOKEN.finditer(old)), list(TOKEN.finditer(new))
    before, after = [token[0] for token in olds], [token[0] for token in news]
    most_changed = _MOST_EDITS * _MOST_TOKENS_OF_AN_EDIT
    if len(set(before) - set(after)) > most_changed or abs(len(before) - len(after)) > most_changed:
        return ()
    edits = [each[1:] for each in SequenceMatcher(None, before, after, False).get_opcodes() if each[0] != "equal"]
    sizes = [max(i_end - i, j_end - j) for i, i_end, j, j_end in edits]
    if not 0 < len(edits) <= _MOST_EDITS or max(sizes) > _MOST_TOKENS_OF_AN_EDIT or 2 * sum(sizes) > len(before):
        return ()
    marks = []
    for i, i_end, j, j_end in edits:
        typed, meant = before[i:i_end], after[j:j_end]
        if not all(map(_is_prose, typed + meant)):
            return ()
        wanted = before[:i] + meant + before[i_end:]
        # Where an edit changes the spaces too, as a hyphen does, its mark takes in the tokens beside it.
        for left, right in (0, 0), (1, 0), (0, 1), (1, 1):
            if min(i, j) >= left and i_end + right <= len(olds) and j_end + right <= len(news):
                start, end = _span(olds, i - left, i_end + right)
                fix = new[slice(*_span(news, j - left, j_end + right))]
                if TOKEN.findall(splice(old, start, end, fix)) == wanted:
                    marks.append(Mark(start, end, (fix,)))
                    break
    return tuple(marks) if TOKEN.findall(MarkedText(old, tuple(marks)).mended) == after else ()


def _span(tokens: Sequence[re.Match[str]], first: int, last: int) -> tuple[int, int]:
    """No tokens have an empty span, where the next one starts."""
    start = tokens[first].start() if first < len(tokens) else tokens[-1].end()
    return start, tokens[last - 1].end() if first < last else start


def _is_prose(token: str) -> bool:
    """A new number, address or identifier is a change of fact, and mends no slip."""
    if not any(character.isalnum() for character in token):
        return OPAQUE not in token
    return is_word(fold(token))
