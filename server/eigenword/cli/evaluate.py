"""Measure recall, precision, false alarms and suggestions on text whose errors are known.

A .jsonl file has marked errors, in rows of {"text", "edits": [{"start", "end", "fix": [...]}]}. With --proofread,
the errors are whatever the engine changed. Any other text is taken to be clean, and errors are put into a copy.
"""

import argparse
import json
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from eigenword.cli.options import add_checker_options, configured
from eigenword.cli.terminal import printable
from eigenword.errors import EigenwordError
from eigenword.workspace.config import find_config

if TYPE_CHECKING:
    from eigenword.confusions.cohorts import Cohorts
    from eigenword.evaluation.cases import Case


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="marked errors, a raw text, or clean files and folders")
    add("--proofread", type=Path, metavar="FILE", help="the proofread copy of the one raw text")
    add("--sets", type=Path, metavar="FILE", help="the confusion sets to report by, and to put into clean text")
    add("--plot", type=Path, metavar="FILE", help="draw precision against recall, as SVG")
    add("--format", choices=("text", "json"), default="text", help="(default: text)")
    add_checker_options(parser)


def run(arguments: argparse.Namespace) -> int:
    from eigenword.checker import Checker
    from eigenword.engine.engine import load_packs
    from eigenword.evaluation import report
    from eigenword.evaluation.figures import evaluate
    from eigenword.evaluation.sorting import Sorter
    from eigenword.evaluation.spoiling import cohorts_of_sets
    from eigenword.training.data.sets import read_sets

    _validate(arguments)
    config = configured(find_config(Path("-")), arguments)
    loaded_packs = load_packs(config.language, config.packs, arguments.judge)
    sets_files = (
        [arguments.sets] if arguments.sets else [f for p in loaded_packs for f in p.pack.folder.glob("sets.txt")]
    )
    sets = [words for file in sets_files for words in read_sets(file)]
    cases = list(
        _cases(
            arguments.paths, arguments.proofread, cohorts_of_sets(sets) if arguments.sets else loaded_packs[-1].cohorts
        )
    )
    checker = Checker(
        language=config.language, packs=config.packs, judge=arguments.judge, deep=config.deep, model=config.model
    )
    evaluation = evaluate(cases, checker, Sorter(loaded_packs, sets), config.threshold, config.kinds)
    if not evaluation.words:
        raise EigenwordError(f"{arguments.paths[0]}: there is no prose to measure on")
    if arguments.format == "json":
        print(json.dumps(report.as_json(evaluation)))
    else:
        print(*map(printable, report.as_lines(evaluation)), sep="\n", flush=True)
    if arguments.plot:
        arguments.plot.write_text(report.precision_chart(evaluation), encoding="utf-8")
    return 0


def _validate(arguments: argparse.Namespace) -> None:
    if arguments.proofread and len(arguments.paths) > 1:
        raise EigenwordError("--proofread is the copy of one raw text, but several are named")
    if plot := arguments.plot:
        if plot.suffix.lower() != ".svg":
            raise EigenwordError(f"{plot}: the plot is drawn as SVG, so its name must end in .svg")
        if not plot.parent.is_dir():
            raise EigenwordError(f"{plot.parent}: no such folder")


def _cases(paths: Sequence[Path], proofread: Path | None, cohorts: "Cohorts") -> Iterator["Case"]:
    import numpy as np

    from eigenword.evaluation.cases import is_marked, marked_cases, proofread_case
    from eigenword.evaluation.spoiling import clean_cases, spoilt

    random = np.random.default_rng(0)
    for path in paths:
        if proofread:
            yield proofread_case(path, proofread)
        elif is_marked(path):
            yield from marked_cases(path)
        else:
            for clean in clean_cases([path]):
                yield from (clean, spoilt(clean, cohorts, random))
