"""M2, the format of the CoNLL-2014 and BEA-2019 shared tasks: a line `S tokens`, then a line `A` for each edit.

Its sentences are tokenised, and a checker reads what writers type, so the tokens are joined up again.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

from eigenword.training.data.lines import Line, LineError, blocks
from eigenword.training.data.marked.text import Mark, MarkedText, merged

_EDIT = re.compile(r"A (-?\d{1,9}) (-?\d{1,9})\|\|\|(.*?)\|\|\|(.*?)\|\|\|")
_CLITIC = re.compile(r"n['’]t|['’](?:s|m|d|re|ve|ll)", re.IGNORECASE)
_LEANS_LEFT = re.compile(rf"{_CLITIC.pattern}|[.,;:!?%)\]}}”’/…]+", re.IGNORECASE)
_LEANS_RIGHT = re.compile(r"[(\[{“‘$£€#/]")
_HALVED = {("can", "not"), ("gon", "na"), ("wan", "na"), ("got", "ta")}
_ESCAPES = {"-LRB-": "(", "-RRB-": ")", "-LSB-": "[", "-RSB-": "]", "``": "“", "''": "”", "-NONE-": ""}


def read(lines: Iterable[Line]) -> Iterator[MarkedText]:
    for first, *edits in blocks(lines):
        if first.text.split()[0] != "S":
            raise LineError(first, "not M2: a sentence opens with a line 'S tokens'")
        tokens = _tokens(first.text.lstrip()[1:])
        text, starts = _joined(tokens)
        yield MarkedText(text, merged(mark for line in edits for mark in _marks(line, tokens, starts)))


def _tokens(text: str) -> list[str]:
    return [plain for token in text.split() if (plain := _ESCAPES.get(token, token))]


def _joined(tokens: Sequence[str]) -> tuple[str, list[int]]:
    """The text, and the offset of each token in it and of its end."""
    text, starts, open_quotes, is_glued = "", [], set[str](), True
    for number, token in enumerate(tokens):
        leans_left, leans_right = bool(_LEANS_LEFT.fullmatch(token)), bool(_LEANS_RIGHT.fullmatch(token))
        if token == "-":
            leans_left = leans_right = text[-1:].isalnum() and "".join(tokens[number + 1 : number + 2])[:1].isalnum()
        elif _is_second_half(tokens, number):
            leans_left = True
        elif token in open_quotes:
            leans_left = True
            open_quotes.remove(token)
        elif token == "'" and text.endswith("s") and token not in tokens[number + 1 :]:
            leans_left = True  # the writers' union
        elif token in ('"', "'"):
            leans_left, leans_right = number == len(tokens) - 1, True
            open_quotes.add(token)
        text += " " * (not (is_glued or leans_left))
        starts.append(len(text))
        text += token
        is_glued = leans_right
    return text, [*starts, len(text)]


def _marks(line: Line, tokens: Sequence[str], starts: Sequence[int]) -> Iterator[Mark]:
    if not (edit := _EDIT.match(line.text)):
        raise LineError(line, "not M2: an edit is 'A start end|||type|||correction|||…'")
    first, last = int(edit[1]), int(edit[2])
    if edit[3] == "noop":
        return
    if not 0 <= first <= last <= len(tokens):
        raise LineError(line, "the edit lies outside its sentence")
    for correction in edit[4].split("||"):
        # An annotator who cannot mend an error repeats it.
        if (fix := _tokens(correction)) != tokens[first:last]:
            yield _mark(tokens, starts, first, last, fix)


def _mark(tokens: Sequence[str], starts: Sequence[int], first: int, last: int, fix: list[str]) -> Mark:
    """An edit that touches a clitic or a hyphen takes in the word that this hangs on."""
    old = tokens[first:last]
    if first and (any(_is_bound(each[0]) for each in (old, fix) if each) or _is_second_half(tokens, first)):
        first, fix = first - 1, [tokens[first - 1], *fix]
    is_half = _is_second_half(tokens, last)
    if last < len(tokens) and (_CLITIC.fullmatch(tokens[last]) or ["-"] in (old[-1:], fix[-1:]) or is_half):
        last, fix = last + 1, [*fix, tokens[last]]
    end = starts[last - 1] + len(tokens[last - 1]) if first < last else starts[first]
    return Mark(starts[first], end, (_joined(fix)[0],))


def _is_second_half(tokens: Sequence[str], number: int) -> bool:
    return 0 < number < len(tokens) and (tokens[number - 1].lower(), tokens[number]) in _HALVED


def _is_bound(token: str) -> bool:
    return token in ("-", "'") or bool(_CLITIC.fullmatch(token))
