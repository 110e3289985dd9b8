"""The experiment that Powers left undone: grammars on discovered eigenunits beside grammars on listed ones.

    python benchmarks/eigenunits.py RECIPE CORPUS...

The sets and the listed suffixes are the recipe's. Prints a Markdown table of means over the sets.
"""

import argparse
import tempfile
from pathlib import Path
from statistics import fmean

from eigenword.training.data.corpus import read_corpus
from eigenword.training.data.sets import read_sets
from eigenword.training.data.sources import find_sources
from eigenword.training.parts.differential.examples import count_forms
from eigenword.training.parts.differential.report import REPORT, read_report
from eigenword.training.pipeline import TrainingRun, train_pack
from eigenword.training.recipe import Recipe
from eigenword.training.workers import workers

SIZES = (50, 172, 500, 2000)
EXAMPLES = range(500, 5_001)
"""Smaller sets give noisy figures, and larger ones would take most of the time."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("corpus", nargs="+", type=Path)
    arguments = parser.parse_args()
    recipe = Recipe.read(arguments.recipe)
    assert recipe.sets_file
    sources = find_sources(arguments.corpus)
    with workers(corpus_bytes=0) as executor:
        counts, _ = count_forms(read_corpus(sources, executor).stream)
    sets = [words for words in read_sets(recipe.sets_file) if sum(counts[word] for word in words) in EXAMPLES]
    suffixes = recipe.parts["differential"]["suffixes"]
    reports = {}
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        for size in SIZES:
            listed = {"eigenwords": [size - len(suffixes)], "suffixes": suffixes}
            for units, table in ("listed", listed), ("discovered", {"eigenwords": [size], "discover": True}):
                trial = Recipe({"differential": table | {"diameters": [10]}})
                train_pack(TrainingRun(sources, recipe.content["language"], sets, trial, work, work, work / "out"))
                reports[size, units] = {r["set"]: r for r in read_report(work / "out" / REPORT) if r["held_back"]}
                sets = [tuple(name.split()) for name in reports[size, units]]

    print(f"{len(sets)} sets\n\n| Size | Units | Discrimination | Slips found | False alarms | Environments |")
    print("| --- " * 6 + "|")
    for (size, units), report in reports.items():
        rows = [report[" ".join(words)] for words in sets]
        told, caught, false = (fmean(float(r[c]) for r in rows) for c in ("discrimination", "caught", "false_alarms"))
        stored = sum(int(row["environments"]) for row in rows)
        print(f"| {size:,} | {units} | {told:.1%} | {caught:.1%} | {false:.2%} | {stored:,} |")


if __name__ == "__main__":
    main()
