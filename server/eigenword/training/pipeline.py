"""One run of training: the corpus is encoded, the recipe's parts are made in turn, and the pack is published.

Whatever is finished stays in the work folder with a stamp of what it was made from, so a run resumes.
"""

import hashlib
import os
import shutil
from collections.abc import Collection, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.folders import MANIFEST
from eigenword.languages import language
from eigenword.pack import Pack, Part, write_pack
from eigenword.training.data.corpus import Corpus, read_corpus
from eigenword.training.data.sources import Source
from eigenword.training.job import Job
from eigenword.training.parts.differential.trainer import train_with_cohorts
from eigenword.training.recipe import Recipe
from eigenword.training.trainers import TRAINERS
from eigenword.training.work import WorkFolder, stamp_of
from eigenword.training.workers import workers


@dataclass(frozen=True)
class TrainingRun:
    """What `eigenword train` is asked for."""

    sources: Sequence[Source]
    language: str
    sets: Sequence[Sequence[str]]
    recipe: Recipe
    data: Path
    work: Path
    out: Path
    only: Collection[str] = ()
    """If any, the parts to train from scratch. The rest come from the work folder, or else from an earlier pack."""
    scheduler: str | None = None
    resume: bool = False
    """Whether the parts in `only` keep their progress, as all do in a run without `only`."""


def train_pack(run: TrainingRun) -> None:
    recipe = run.recipe
    if unknown := [name for name in run.only if name not in recipe.parts]:
        raise EigenwordError(f"--only {unknown[0]}: the recipe's parts are {', '.join(recipe.parts)}")
    _check_destination(run.out)
    work = WorkFolder(run.work, run.language)
    if run.only:
        _adopt_other_parts(run, work)
    _check_libraries(run, work.stamps)
    corpus_stamp = stamp_of([(source.name, _digest(source.path)) for source in run.sources])
    with workers(sum(source.size for source in run.sources), run.scheduler) as executor:
        if not run.resume:
            work.empty(run.only)
        corpus = _encoded_corpus(run, work.corpus, corpus_stamp, executor)
        for name in recipe.order:
            if name in run.only or not run.only:
                _update(name, run, work, corpus, corpus_stamp, executor)
    _publish(run, work)


def _update(name: str, run: TrainingRun, work: WorkFolder, corpus: Corpus, corpus_stamp: str, pool: Executor) -> None:
    """Trains the part unless the work folder has it, made from the same table and inputs."""
    recipe, table = run.recipe, run.recipe.parts[name]
    needs = recipe.needs(name)
    needs += ["cohorts"] * ("differential" in needs)  # which it may have made too
    files = [_digest(file) for folder in (run.data, recipe.folder) for file in _files_named(table, folder)]
    inputs = stamp_of([corpus_stamp, run.language, run.sets, files, [work.entries.get(other) for other in needs]])
    stamp = stamp_of([inputs, table])
    if work.stamps.get(name) == stamp:
        return
    job = Job(
        corpus=corpus,
        language=language(run.language),
        sets=run.sets,
        recipe=recipe.content,
        data=run.data,
        home=recipe.folder,
        executor=pool,
        pack=work.inputs(needs),
        stamp=inputs,
        work=work.of_part(name),
        cache=work.cache,
        is_from_scratch=work.is_from_scratch(name),
    )
    work.finish(name, stamp, _make(name, job, recipe))


def _adopt_other_parts(run: TrainingRun, work: WorkFolder) -> None:
    """From the pack that is to be replaced, or else from the one beside the recipe."""
    others = run.recipe.parts.keys() - set(run.only)
    for folder in run.out, run.recipe.folder:
        is_wanted = others - work.entries.keys() and (folder / MANIFEST).exists()
        if is_wanted and (folder == run.out or Pack(folder).language == run.language):
            work.adopt(Pack(folder))
    for name in run.only:
        if lacking := [other for other in TRAINERS[name].builds_on if other in others - work.entries.keys()]:
            raise EigenwordError(
                f"--only {name}: it needs [{lacking[0]}], which is in neither the work folder nor {run.out}"
            )


def _check_destination(out: Path) -> None:
    """Before the work, not after it."""
    nearest = next(folder for folder in (out, *out.absolute().parents) if folder.exists())
    if not nearest.is_dir():
        raise EigenwordError(f"{nearest}: not a folder")
    if not os.access(nearest, os.W_OK):
        raise EigenwordError(f"{nearest}: no permission to write in the folder")


def _check_libraries(run: TrainingRun, made: Collection[str]) -> None:
    for name in run.only or [name for name in run.recipe.parts if name not in made]:
        if lacking := [library for library in TRAINERS[name].libraries if not find_spec(library)]:
            raise _lacks(name, lacking[0])


def _lacks(part: str, library: str | None) -> EigenwordError:
    return EigenwordError(f"training [{part}] needs {library}: install eigenword[train]")


def _make(name: str, job: Job, recipe: Recipe) -> dict[str, Part]:
    try:
        if name == "differential" and "cohorts" not in recipe.parts:
            return train_with_cohorts(job, recipe.settings[name])
        return {name: TRAINERS[name].train(job, recipe.settings[name])}
    except ModuleNotFoundError as error:
        raise _lacks(name, error.name) from error


def _encoded_corpus(run: TrainingRun, folder: Path, stamp: str, executor: Executor) -> Corpus:
    stamp_file = folder / "stamp"
    if not (stamp_file.exists() and stamp_file.read_text() == stamp):
        stamp_file.unlink(missing_ok=True)
        read_corpus(run.sources, executor, language(run.language).token).save(folder)
        stamp_file.write_text(stamp)
    return Corpus.load(folder)


def _publish(run: TrainingRun, work: WorkFolder) -> None:
    about = {
        "language": run.language,
        "recipe": run.recipe.content,
        "sources": [{"name": source.name, "bytes": source.size} for source in run.sources],
    }
    write_pack(run.out, about, work.parts({"cohorts", *run.recipe.parts}))
    for name in run.recipe.parts:
        for report in work.of_part(name).glob("*-report.tsv"):
            shutil.copyfile(report, run.out / report.name)


def _files_named(setting: object, folder: Path) -> Iterator[Path]:
    """The inputs of a part are the files that its settings name."""
    if isinstance(setting, dict | list):
        for inner in setting.values() if isinstance(setting, dict) else setting:
            yield from _files_named(inner, folder)
    elif isinstance(setting, str) and len(setting) < 200 and (folder / setting).is_file():
        yield folder / setting


def _digest(file: Path) -> str:
    with file.open("rb") as opened:
        return hashlib.file_digest(opened, "sha256").hexdigest()
