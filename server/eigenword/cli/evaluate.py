"""Measure recall, precision, false alarms and suggestions on text whose errors are known.

A .jsonl, .m2 or .conllu file, compressed or not, has marked errors. With --proofread, the errors are whatever the
proofreader changed. Any other text is taken to be clean, and errors are put into a copy.
"""

import argparse
import json
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from eigenword.cli.options import add_checker_options, configured
from eigenword.cli.terminal import printable
from eigenword.cli.wildcards import expand
from eigenword.errors import EigenwordError
from eigenword.workspace.config import find_config

if TYPE_CHECKING:
    from eigenword.evaluation.figures import Evaluation
    from eigenword.evaluation.scoring.scores import Scores


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH", help="marked errors, a raw text, or clean files and folders")
    add("--proofread", type=Path, metavar="FILE", help="the proofread copy of the one raw text")
    add("--scores-only", action="store_true", help="give only each PATH's scores, which is quicker")
    add("--show", action="store_true", help="list each scored error that is missed, and each false flag")
    add(
        "--lexicon",
        type=Path,
        metavar="FILE",
        help="the words that sort edits into kinds (default: the pack's)",
    )
    add("--sets", type=Path, metavar="FILE", help="the confusion sets to report by, and to put into clean text")
    add("--plot", type=Path, metavar="FILE", help="draw precision against recall, as SVG")
    add("--format", choices=("text", "json"), default="text", help="(default: text)")
    add_checker_options(parser)


def run(arguments: argparse.Namespace) -> int:
    from eigenword.evaluation.evaluator import Evaluator, cases_of
    from eigenword.evaluation.report import precision_chart

    arguments.paths = [Path(name) for name in expand(map(str, arguments.paths))]
    _validate(arguments)
    config = configured(find_config(Path("-")), arguments)
    # Every file is read first, so that a bad one stops the run before the long part.
    sets = {str(path): list(cases_of(path, arguments.proofread)) for path in arguments.paths}
    evaluator = Evaluator(config, arguments.judge, arguments.sets, arguments.lexicon, arguments.scores_only)
    scores = {name: evaluator.measure(cases) for name, cases in sets.items()}
    if not evaluator.has_read_prose:
        raise EigenwordError(f"{arguments.paths[0]}: there is no prose to measure on")
    evaluation = None if arguments.scores_only else evaluator.evaluation
    if arguments.format == "json":
        print(json.dumps({"threshold": config.threshold} | _as_json(evaluation, scores, arguments.show)))
    else:
        print("\n".join(map(printable, _lines(evaluation, scores, arguments.show))).strip(), flush=True)
    if arguments.plot:
        arguments.plot.write_text(precision_chart(evaluator.evaluation), encoding="utf-8")
    return 0


def _validate(arguments: argparse.Namespace) -> None:
    if arguments.proofread and len(arguments.paths) > 1:
        raise EigenwordError("--proofread is the copy of one raw text, but several are named")
    if arguments.scores_only and (arguments.plot or arguments.sets):
        raise EigenwordError("--scores-only leaves out what --plot and --sets are for")
    if plot := arguments.plot:
        if plot.suffix.lower() != ".svg":
            raise EigenwordError(f"{plot}: the plot is drawn as SVG, so its name must end in .svg")
        if not plot.parent.is_dir():
            raise EigenwordError(f"{plot.parent}: no such folder")


def _as_json(evaluation: "Evaluation | None", scores: Mapping[str, "Scores"], show: bool) -> dict[str, Any]:
    from eigenword.evaluation import report

    of_sets = {name: report.scores_as_json(each, show) for name, each in scores.items()}
    return (report.as_json(evaluation) if evaluation else {}) | {"scores": of_sets}


def _lines(evaluation: "Evaluation | None", scores: Mapping[str, "Scores"], show: bool) -> Iterator[str]:
    from eigenword.evaluation import report

    yield from report.as_lines(evaluation) if evaluation else ()
    for name, each in scores.items():
        yield from ("", *report.score_lines(name, each, show))
