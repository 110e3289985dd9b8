"""The experiment that Powers left undone: grammars on discovered eigenunits beside grammars on listed ones.

    python benchmarks/eigenunits.py RECIPE CORPUS...

The sets and the listed suffixes are the recipe's. Prints a Markdown table of means over the sets.
"""

import argparse
import tempfile
from pathlib import Path
from statistics import fmean

from eigenword.training.pipeline import Order, train_pack
from eigenword.training.recipe import Recipe
from eigenword.training.set_report import REPORT, read_report
from eigenword.training.sets import read_sets
from eigenword.training.sources import find_sources

SIZES = (50, 172, 500, 2000)
EXAMPLES = range(300, 10_001)
"""Smaller sets give noisy figures, and larger ones would take most of the time."""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("recipe", type=Path)
    parser.add_argument("corpus", nargs="+", type=Path)
    arguments = parser.parse_args()
    recipe = Recipe.read(arguments.recipe)
    assert recipe.sets_file
    sources, sets = find_sources(arguments.corpus), read_sets(recipe.sets_file)
    suffixes = recipe.parts["differential"]["suffixes"]
    reports = {}
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        for size in SIZES:
            listed = {"eigenwords": [size - len(suffixes)], "suffixes": suffixes}
            for units, table in ("listed", listed), ("discovered", {"eigenwords": [size], "discover": True}):
                trial = Recipe({"differential": table | {"diameters": [10]}})
                train_pack(Order(sources, recipe.content["language"], sets, trial, work, work, work / "out"))
                rows = [row for row in read_report(work / "out" / REPORT) if _is_compared(row)]
                reports[size, units] = {row["set"]: row for row in rows}
                sets = [tuple(row["set"].split()) for row in rows]

    print(f"{len(sets)} sets\n\n| Size | Units | Discrimination | Slips found | False alarms | Environments |")
    print("| --- " * 6 + "|")
    for (size, units), report in reports.items():
        rows = [report[" ".join(words)] for words in sets]
        told, caught, false = (fmean(float(r[c]) for r in rows) for c in ("discrimination", "caught", "false_alarms"))
        stored = sum(int(row["environments"]) for row in rows)
        print(f"| {size:,} | {units} | {told:.1%} | {caught:.1%} | {false:.2%} | {stored:,} |")


def _is_compared(row: dict[str, str]) -> bool:
    return bool(row["held_back"]) and sum(map(int, row["occurrences"].split())) in EXAMPLES


if __name__ == "__main__":
    main()
