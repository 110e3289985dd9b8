"""CoNLL-U, with typos marked as Universal Dependencies marks them.

A misspelt word has `Typo=Yes` and its `CorrectForm`. The later pieces of a wrongly split word have the relation
`goeswith`, and a space that is missing or stray has `CorrectSpaceAfter`.
"""

from collections.abc import Iterable, Iterator, Sequence

from eigenword.training.data.conllu import ConlluToken, parse_conllu
from eigenword.training.data.lines import Line
from eigenword.training.data.marked.text import Mark, MarkedText


def read(lines: Iterable[Line]) -> Iterator[MarkedText]:
    return (_marked(sentence.tokens) for sentence in parse_conllu(lines))


def _marked(tokens: Sequence[ConlluToken]) -> MarkedText:
    """Tokens that are wrongly split or joined make one mark."""
    text = fix = ""
    marks, start, is_whole = [], 0, False
    for token, following in zip(tokens, [*tokens[1:], None], strict=True):
        text += token.row.form
        if not _continues(token):
            # The correct form of a split word stands on its first piece, and is that of the whole.
            is_whole = any("CorrectForm" in word.notes for word in token.words)
        fix += "" if _continues(token) and is_whole else _corrected(token)
        space = "" if token.row.notes.get("SpaceAfter") == "No" or not following else " "
        wanted = {"Yes": " ", "No": ""}.get(_space_after(token), space)
        if following and (_continues(following) or wanted != space):
            text, fix = text + space, fix + ("" if _continues(following) else wanted)
            continue
        if fix != text[start:]:
            marks.append(Mark(start, len(text), (fix,)))
        text += space
        start, fix = len(text), ""
    return MarkedText(text, tuple(marks))


def _continues(token: ConlluToken) -> bool:
    """Whether it is a later piece of a split word."""
    return token.words[0].deprel == "goeswith"


def _corrected(token: ConlluToken) -> str:
    spaces = [" " * (word.notes.get("CorrectSpaceAfter") == "Yes") for word in token.words[:-1]]
    fixes = [word.notes.get("CorrectForm") for word in token.words]
    if not any(fixes) and not any(spaces):
        return token.row.notes.get("CorrectForm", token.row.form)
    forms = ["" if fix == "_" else fix or word.form for fix, word in zip(fixes, token.words, strict=True)]
    return "".join(f"{form}{space}" for form, space in zip(forms, [*spaces, ""], strict=True))


def _space_after(token: ConlluToken) -> str:
    return token.row.notes.get("CorrectSpaceAfter") or token.words[-1].notes.get("CorrectSpaceAfter", "")
