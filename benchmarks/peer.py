"""Scores Harper by the rule, and on the sets, of `eigenword evaluate`. Needs the extra `benchmark`."""

import argparse
import sys
from collections.abc import Iterator
from pathlib import Path

from harper import Dialect, Linter, SuggestionKind

from eigenword import EigenwordError
from eigenword.engine.engine import load_packs
from eigenword.evaluation.evaluator import cases_of, kind_rule
from eigenword.evaluation.report import score_lines
from eigenword.evaluation.scoring.scores import Flag, Scores


def flags_in(text: str, linter: Linter) -> Iterator[Flag]:
    """A paragraph at a time, since Harper is slower on one long text."""
    offset = 0
    for paragraph in text.split("\n\n"):
        for lints in linter.organized_lints(paragraph, language="plaintext").values():
            for lint in lints:
                fix = lint.problem_text
                for best in lint.suggestions[:1]:
                    fix = fix * (best.kind == SuggestionKind.INSERT_AFTER) + best.replacement_text
                yield offset + lint.span.start, offset + lint.span.end, fix
        offset += len(paragraph) + 2


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.peer", description=__doc__)
    parser.add_argument("sets", nargs="+", type=Path, help="marked errors, or clean plain text")
    parser.add_argument("--lexicon", type=Path, help="as for eigenword evaluate")
    arguments = parser.parse_args()
    rule, linter = kind_rule(load_packs("en", [], None), arguments.lexicon), Linter(Dialect.AMERICAN)
    for path in arguments.sets:
        scores = Scores(rule)
        for case in cases_of(path):
            scores.add(case, flags_in(case.text, linter))
        print(*score_lines(str(path), scores), "", sep="\n")


if __name__ == "__main__":
    try:
        main()
    except EigenwordError as error:
        sys.exit(f"benchmarks: {error}")
