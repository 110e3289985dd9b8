"""An evaluation as text, as JSON and as a chart."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from eigenword.evaluation.chart import line_chart
from eigenword.evaluation.figures import ALL, REAL_WORD, Evaluation, Figures
from eigenword.evaluation.scoring.scores import Scores
from eigenword.evaluation.sorting import OTHER

_SETS_SHOWN = 20
_SCORE_HEADINGS = {"f_half": "F0.5", "per_100k": "per 100k words"}
_HEADINGS = ("errors", "found", "false alarms", "recall", "precision", "F0.5", "per 100k words", "hit", "miss", "none")


def as_json(evaluation: Evaluation) -> dict[str, Any]:
    curves = evaluation.curves()
    return {
        "words": evaluation.words,
        "threshold": evaluation.threshold,
        "kinds": {name: figures._asdict() for name, figures in evaluation.by_kind().items()},
        "sets": {name: figures._asdict() for name, figures in evaluation.by_set().items()},
        "calibration": [band._asdict() for band in evaluation.calibration()],
        "curves": {
            name: [{"threshold": t, "recall": at.recall, "precision": at.precision} for t, at in curve.items()]
            for name, curve in curves.items()
        },
    }


def as_lines(evaluation: Evaluation) -> Iterator[str]:
    yield f"Words: {evaluation.words:,}. Threshold: {evaluation.threshold:g}."
    yield from _figures("kind", evaluation.by_kind())
    if sets := evaluation.by_set():
        yield from _figures("set", dict(list(sets.items())[:_SETS_SHOWN]))
        if len(sets) > _SETS_SHOWN:
            yield f"and {len(sets) - _SETS_SHOWN:,} more, which --format json lists"
    if bands := evaluation.calibration():
        rows = [(f"{band.least:.2f} to {band.most:.2f}", *map(_cell, band[2:])) for band in bands]
        yield from ("", *table([("likelihood", "flags", "mean", "right"), *rows]))


def scores_as_json(scores: Scores, show: bool) -> dict[str, Any]:
    listed = {"disagreements": [each._asdict() for each in scores.disagreements]} if show else {}
    return {"words": scores.words, "kinds": scores.by_kind(), **listed}


def score_lines(name: str, scores: Scores, show: bool = False) -> Iterator[str]:
    yield f"Scores, on {scores.words:,} words:"
    rows = scores.by_kind()
    headings = ("set", "kind", *(_SCORE_HEADINGS.get(key, key) for key in rows[ALL]))
    # Each row names its set, so that grep can gather one kind from several.
    cells = [(Path(name).name, kind, *map(_score_cell, row.items())) for kind, row in rows.items()]
    yield from table([headings, *cells], labels=2)
    for verdict, kind, typed, meant, context in scores.disagreements if show else ():
        yield f"{verdict:<6}  {kind:<11}  {f'{typed} > {meant}':<24}  {context}"


def _figures(heading: str, rows: Mapping[str, Figures]) -> list[str]:
    cells = [(name, *map(_cell, row[:6]), f"{row[6]:,.1f}", *map(_cell, row[7:])) for name, row in rows.items()]
    return ["", *table([(heading, *_HEADINGS), *cells])]


def _score_cell(named: tuple[str, float]) -> str:
    return f"{named[1]:,.1f}" if named[0] == "per_100k" else _cell(named[1])


def _cell(value: float | None) -> str:
    return "-" if value is None else f"{value:,}" if isinstance(value, int) else f"{value:.3f}"


def table(rows: Sequence[Sequence[str]], labels: int = 1) -> list[str]:
    """The first `labels` columns stand to the left, and the others to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    aligners = ["<" if column < labels else ">" for column in range(len(widths))]
    return ["  ".join(map("{:{}{}}".format, row, aligners, widths)) for row in rows]


def precision_chart(evaluation: Evaluation) -> str:
    points = {
        name: {t: (at.recall, at.precision) for t, at in curve.items() if at.recall and at.precision is not None}
        for name, curve in sorted(evaluation.curves().items(), key=lambda item: item[0] != REAL_WORD)
        if name not in (OTHER, ALL)
    }
    return line_chart(
        {name: list(line.values()) for name, line in points.items() if line},
        title=f"Precision against recall; the rings are at a threshold of {evaluation.threshold:g}",
        x_label="recall",
        y_label="precision",
        rings={name: line[evaluation.threshold] for name, line in points.items() if evaluation.threshold in line},
    )
