"""A flag as its labeller sees it: in its sentence, with nothing that tells how sure the checker was, or why."""

from collections.abc import Sequence

from eigenword.evaluation.verdicts.pooling import PooledFlag
from eigenword.markup import Passage
from eigenword.text.differences import shared_ends
from eigenword.text.tokens import OPAQUE, sentence_spans
from eigenword.training.data.collection.edits import on_one_line

_LEAST_CONTEXT = 25
"""Characters. A flag nearer than this to the edge of its sentence is shown with the neighbouring sentence."""
_MOST_WORDS_A_SIDE = 40
_LONGEST_CODE = 60
_SOURCE_A_SIDE = 120


def shown(flag: PooledFlag, passages: Sequence[Passage]) -> tuple[str, str]:
    """What sort of text the flag is in, and its sentence with ⟦typed → suggested⟧."""
    source, genre = flag.document.text, flag.document.source.genre
    # A footnote lies inside the passage that it interrupts, so the last that holds the flag is its own.
    holding = (each for each in reversed(passages) if each.start <= flag.start < each.start + each.ends[-1])
    passage = next(holding, None)
    before, after = _sentence_around(flag, passage) if passage else _source_around(flag)
    typed, mended = (
        (before + on_one_line(middle) + after).split() for middle in (source[flag.start : flag.end], flag.replacement)
    )
    head, tail = shared_ends(typed, mended)
    if typed == mended:
        head = len((before + "x").split()) - 1
        tail = max(0, len(typed) - head - 1)
    elif head + tail == min(len(typed), len(mended)):  # a side would be empty, so both take a neighbour
        is_doubled = 0 < head < len(typed) and typed[head - 1].lower() == typed[head].lower()
        head, tail = (head, tail - 1) if tail and not is_doubled else (max(0, head - 1), tail)
    old, new = (" ".join(words[head : len(words) - tail]) for words in (typed, mended))
    left, right = typed[:head], typed[len(typed) - tail :]
    if len(left) > _MOST_WORDS_A_SIDE:
        left = ["…", *left[-_MOST_WORDS_A_SIDE:]]
    if len(right) > _MOST_WORDS_A_SIDE:
        right = [*right[:_MOST_WORDS_A_SIDE], "…"]
    sentence = " ".join([*left, f"⟦{old} → {new}⟧", *right])
    return f"{genre}, clipped" if passage and passage.clipped else genre, sentence


def _sentence_around(flag: PooledFlag, passage: Passage) -> tuple[str, str]:
    source, start, end = flag.document.text, passage.text_offset(flag.start), passage.text_offset(flag.end)
    near = [(a, b) for a, b in sentence_spans(passage.text) if b > start - _LEAST_CONTEXT and a < end + _LEAST_CONTEXT]
    return _with_code(source, passage, near[0][0], start), _with_code(source, passage, end, near[-1][1])


def _source_around(flag: PooledFlag) -> tuple[str, str]:
    """A saved flag may lie in text that the scanners no longer take for prose."""
    source = flag.document.text
    return on_one_line(source[: flag.start][-_SOURCE_A_SIDE:]), on_one_line(source[flag.end :][:_SOURCE_A_SIDE])


def _with_code(source: str, passage: Passage, start: int, end: int) -> str:
    def written(index: int) -> str:
        code = on_one_line(source[slice(*passage.source_span(index, index + 1))])
        code = f"`{inner}`" if (inner := passage.code_at(index)) else code
        return code if len(code) <= _LONGEST_CODE else f"{code[: _LONGEST_CODE - 10]}…{code[-9:]}"

    return "".join(written(at) if passage.text[at] == OPAQUE else passage.text[at] for at in range(start, end))
