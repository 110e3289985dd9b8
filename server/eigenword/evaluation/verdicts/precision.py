"""Counting verdicts, and the tables that give them. A flag without a verdict is counted, and is not right."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import sqrt
from statistics import fmean

from eigenword.evaluation.verdicts.pooling import PooledFlag
from eigenword.markup import parse
from eigenword.text.tokens import TOKEN, fold, is_word
from eigenword.training.data.collection import FALSE_ALARM, LABELS, RIGHT, SourceDocument, VerdictKey

_BAND_EDGES = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0)
_Z = 1.96
"""For an interval of 95%."""
_COLUMNS = ("flags", *LABELS, "unlabelled", "precision", "95% interval", "mean likelihood")


@dataclass(frozen=True)
class JudgedFlag:
    flag: PooledFlag
    label: str | None


def wilson_interval(right: int, count: int) -> tuple[float, float]:
    centre, spread = right + _Z**2 / 2, _Z * sqrt(right * (count - right) / count + _Z**2 / 4)
    return max(0, centre - spread) / (count + _Z**2), (centre + spread) / (count + _Z**2)


def words_in(documents: Iterable[SourceDocument]) -> int:
    passages = (passage for document in documents for passage in parse(document.text, document.syntax))
    return sum(is_word(fold(token)) for passage in passages for token in TOKEN.findall(passage.text))


def report(
    flags: Iterable[PooledFlag], labels: Mapping[VerdictKey, str], words: int, threshold: float
) -> Iterator[str]:
    """The bands show all the flags. The other rows show those that reach the threshold."""
    pooled = [JudgedFlag(flag, labels.get(flag.key)) for flag in flags]
    shown = [each for each in pooled if each.flag.likelihood >= threshold]
    yield _line("", _COLUMNS)
    yield _row(f"from {threshold:g} up", shown)
    yield _row("safe fixes", [each for each in shown if each.flag.safe])
    yield "by kind"
    for kind in sorted({each.flag.kind for each in shown}):
        yield _row(f"  {kind}", [each for each in shown if each.flag.kind == kind])
    yield "by genre"
    for genre in sorted({each.flag.document.source.genre for each in shown}):
        yield _row(f"  {genre}", [each for each in shown if each.flag.document.source.genre == genre])
    yield "by likelihood"
    for low, high in reversed(list(pairwise(sorted({0, threshold, *_BAND_EDGES})))):
        if band := [each for each in pooled if low <= each.flag.likelihood < high or each.flag.likelihood == high == 1]:
            yield _row(f"  {low:g} to {high:g}", band)
    right, alarms, unlabelled = (_count(shown, label) for label in (RIGHT, FALSE_ALARM, None))
    rates = (100_000 * count / max(1, words) for count in (right, alarms, len(shown) - right))
    yield "In 100,000 words: {:.1f} right flags, {:.1f} false alarms, {:.1f} flags that are not right.".format(*rates)
    if unlabelled:
        yield f"{unlabelled:,} of these {len(shown):,} flags lack a verdict, so the precision is only a lower bound."


def _count(flags: Iterable[JudgedFlag], label: str | None) -> int:
    return sum(each.label == label for each in flags)


def _row(name: str, flags: Sequence[JudgedFlag]) -> str:
    cells = [f"{count:,}" for count in (len(flags), *(_count(flags, label) for label in (*LABELS, None)))]
    if flags:
        right, likelihood = _count(flags, RIGHT), fmean(each.flag.likelihood for each in flags)
        low, high = wilson_interval(right, len(flags))
        cells += f"{right / len(flags):.1%}", f"{low:.0%} to {high:.0%}", f"{likelihood:.1%}"
    return _line(name, cells)


def _line(name: str, cells: Sequence[str]) -> str:
    return f"{name:14}" + "".join(cell.rjust(len(column) + 2) for cell, column in zip(cells, _COLUMNS, strict=False))
