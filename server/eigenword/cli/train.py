"""Learn a pack from a corpus."""

import argparse
import tempfile
from contextlib import ExitStack
from pathlib import Path

from eigenword.cli.terminal import counted, printable
from eigenword.errors import EigenwordError
from eigenword.languages.codes import is_code, normalise


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("corpus", nargs="+", type=Path, metavar="CORPUS", help="files and folders, plain or in .gz, .bz2 or .xz")
    add("--out", required=True, type=Path, metavar="DIR", help="the folder of the pack")
    add("--sets", type=Path, metavar="FILE", help="one confusion set on each line (default: proposed from the corpus)")
    add("--language", metavar="CODE", help="any language, shipped or not (default: the recipe's, or en)")
    add("--recipe", type=Path, metavar="FILE", help="the parts to train and their settings, in TOML")
    add("--data", type=Path, metavar="DIR", help="where the recipe's other inputs lie (default: beside the recipe)")
    add("--work", type=Path, metavar="DIR", help="keep finished steps here, so that a later run resumes")
    add("--only", nargs="+", default=[], metavar="PART", help="make these parts afresh and leave the others")
    add("--scheduler", metavar="ADDRESS", help="count on the Dask cluster at this address")


def run(arguments: argparse.Namespace) -> int:
    from eigenword.training.data.sets import read_sets
    from eigenword.training.data.sources import find_sources
    from eigenword.training.pipeline import TrainingRun, train_pack
    from eigenword.training.recipe import OWN_TEXT, Recipe

    out: Path = arguments.out
    recipe = Recipe.read(arguments.recipe) if arguments.recipe else Recipe(OWN_TEXT)
    language = arguments.language or recipe.content.get("language", "en")
    if not is_code(language):
        source = "--language" if arguments.language else f"{arguments.recipe}: language"
        raise EigenwordError(f"{source} must be a code such as 'en', 'en-GB' or 'da', not {language!r}")
    language = normalise(language)
    sets_file = arguments.sets or recipe.sets_file
    sets = read_sets(sets_file) if sets_file else []
    sources = find_sources(
        arguments.corpus, [path for path in (sets_file, arguments.recipe, out, arguments.work) if path]
    )
    try:
        with ExitStack() as stack:
            work = arguments.work or Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="eigenword-")))
            data = arguments.data or recipe.folder
            train_pack(
                TrainingRun(sources, language, sets, recipe, data, work, out, arguments.only, arguments.scheduler)
            )
    except OSError as error:
        raise EigenwordError(f"{error.filename or out}: {error.strerror or error}") from error
    if "differential" in (arguments.only or recipe.parts):
        _report(out, every_set=not arguments.recipe)
    print(f"Wrote the pack to {printable(str(out))}.")
    return 0


def _report(out: Path, every_set: bool) -> None:
    from eigenword.training.parts.differential.report import REPORT, read_report, summarise

    rows = read_report(out / REPORT)
    for row in rows:
        if every_set or row["verdict"] != "kept":
            print(printable(summarise(row)))
    if not rows:
        print("There is too little text to propose any confusion set; list some with --sets.")
    kept = sum(row["verdict"] == "kept" for row in rows)
    print(f"Kept {kept:,} of {counted(len(rows), 'set')}; the figures are in {printable(str(out / REPORT))}.")
