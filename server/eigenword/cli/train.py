"""Learn a pack from a corpus."""

import argparse
import shutil
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path

from eigenword.cli.terminal import counted, printable
from eigenword.cli.wildcards import expand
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
    add("--only", nargs="+", default=[], metavar="PART", help="train these parts from scratch, and keep the others")
    add("--resume", action="store_true", help="with --only: keep those parts' progress, and go on from it")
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
    meanings = _meanings_beside(sets_file, arguments.recipe)
    no_corpus = [path for path in (sets_file, meanings, arguments.recipe, out, arguments.work) if path]
    sources = find_sources([Path(name) for name in expand(map(str, arguments.corpus))], no_corpus)
    try:
        with ExitStack() as stack:
            work = arguments.work or Path(stack.enter_context(_scratch_folder()))
            data = arguments.data or recipe.folder
            only, scheduler, resume = arguments.only, arguments.scheduler, arguments.resume
            train_pack(TrainingRun(sources, language, sets, recipe, data, work, out, only, scheduler, resume))
        if meanings:
            with suppress(shutil.SameFileError):
                shutil.copyfile(meanings, out / meanings.name)
    except OSError as error:
        raise EigenwordError(f"{error.filename or out}: {error.strerror or error}") from error
    if "differential" in (arguments.only or recipe.parts):
        _report(out, every_set=not arguments.recipe)
    print(f"Wrote the pack to {printable(str(out))}.")
    return 0


def _scratch_folder() -> tempfile.TemporaryDirectory[str]:
    """Windows cannot remove a file that is still mapped, and that must not hide the run's own result."""
    return tempfile.TemporaryDirectory(prefix="eigenword-", ignore_cleanup_errors=True)


def _meanings_beside(*files: Path | None) -> Path | None:
    from eigenword.engine.meanings import MEANINGS, Meanings

    found = next((beside for file in files if file and (beside := file.with_name(MEANINGS)).is_file()), None)
    if found:
        Meanings(found)  # so that a mistake in it is reported before the training
    return found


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
