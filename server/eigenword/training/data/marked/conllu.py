"""CoNLL-U, with typos marked as Universal Dependencies marks them.

A misspelt word has `Typo=Yes` and its `CorrectForm`. The later pieces of a wrongly split word have the relation
`goeswith`, and a space that is missing or stray has `CorrectSpaceAfter`.
"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from eigenword.training.data.marked.text import Line, LineError, Mark, MarkedText, blocks

_COLUMNS = 10
_FORM, _RELATION, _MISC = 1, 7, 9
_ID = re.compile(r"(\d{1,9})(?:-(\d{1,9})|(\.\d+))?")


@dataclass
class _Token:
    """What the writer typed between two spaces or marks: one word, or a contraction of several."""

    form: str
    misc: dict[str, str]
    words: list[tuple[str, dict[str, str]]]
    continues: bool = False
    """Whether it is a later piece of a split word."""


def read(lines: Iterable[Line]) -> Iterator[MarkedText]:
    for block in blocks(lines):
        if tokens := _tokens(line for line in block if not line.text.startswith("#")):
            yield _marked(tokens)


def _tokens(lines: Iterable[Line]) -> list[_Token]:
    tokens: list[_Token] = []
    last_word = 0
    for line in lines:
        cells = line.text.split("\t")
        if len(cells) != _COLUMNS or not (numbered := _ID.fullmatch(cells[0])):
            raise LineError(line, f"not CoNLL-U: a word has a number and {_COLUMNS} columns, apart by tabs")
        number, end_of_range, is_empty_node = numbered.groups()
        if is_empty_node:
            continue
        misc = {name: value for name, _, value in (each.partition("=") for each in cells[_MISC].split("|"))}
        if int(number) > last_word or not tokens:
            tokens.append(_Token(cells[_FORM], misc, []))
            last_word = int(end_of_range or number)
        if not end_of_range:
            tokens[-1].continues |= cells[_RELATION] == "goeswith" and not tokens[-1].words
            tokens[-1].words.append((cells[_FORM], misc))
    return tokens


def _marked(tokens: Sequence[_Token]) -> MarkedText:
    """Tokens that are wrongly split or joined make one mark."""
    text = fix = ""
    marks, start, is_whole = [], 0, False
    for token, following in zip(tokens, [*tokens[1:], None], strict=True):
        text += token.form
        if not token.continues:
            # The correct form of a split word stands on its first piece, and is that of the whole.
            is_whole = any("CorrectForm" in misc for _, misc in token.words)
        fix += "" if token.continues and is_whole else _corrected(token)
        space = "" if token.misc.get("SpaceAfter") == "No" or not following else " "
        wanted = {"Yes": " ", "No": ""}.get(_space_after(token), space)
        if following and (following.continues or wanted != space):
            text, fix = text + space, fix + ("" if following.continues else wanted)
            continue
        if fix != text[start:]:
            marks.append(Mark(start, len(text), (fix,)))
        text += space
        start, fix = len(text), ""
    return MarkedText(text, tuple(marks))


def _corrected(token: _Token) -> str:
    spaces = [" " * (misc.get("CorrectSpaceAfter") == "Yes") for _, misc in token.words[:-1]]
    forms = [misc.get("CorrectForm") for _, misc in token.words]
    if not any(forms) and not any(spaces):
        return token.misc.get("CorrectForm", token.form)
    forms = ["" if fix == "_" else fix or form for fix, (form, _) in zip(forms, token.words, strict=True)]
    return "".join(f"{form}{space}" for form, space in zip(forms, [*spaces, ""], strict=True))


def _space_after(token: _Token) -> str:
    return token.misc.get("CorrectSpaceAfter") or (
        token.words[-1][1].get("CorrectSpaceAfter", "") if token.words else ""
    )
