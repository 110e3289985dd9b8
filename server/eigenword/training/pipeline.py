"""One run of training: the corpus is encoded, the recipe's parts are made in turn, and the pack is published.

Whatever is finished stays in the work folder with a stamp of what it was made from, so a run resumes.
"""

import hashlib
import json
import os
import shutil
from collections.abc import Collection, Iterator, Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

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
    """If any, the parts to make afresh. The rest stay as the work folder, or else the earlier pack, has them."""
    scheduler: str | None = None


def train_pack(run: TrainingRun) -> None:
    tables = run.recipe.parts
    if unknown := [name for name in run.only if name not in tables]:
        raise EigenwordError(f"--only {unknown[0]}: the recipe's parts are {', '.join(tables)}")
    _check_destination(run.out)
    store = _PartStore(run.work / "pack", run.language)
    if run.only and (run.out / MANIFEST).exists():
        store.adopt(Pack(run.out))
    _check_libraries(run, store.stamps)
    corpus_stamp = _stamp([(source.name, _digest(source.path)) for source in run.sources])
    with workers(sum(source.size for source in run.sources), run.scheduler) as executor:
        corpus = _encoded_corpus(run, corpus_stamp, executor)
        recipe, home = run.recipe.content, run.recipe.folder
        job = Job(corpus, language(run.language), run.sets, recipe, run.data, run.work, executor, home)
        for name, table in tables.items():
            inputs = [_digest(file) for folder in (run.data, home) for file in _files_named(table, folder)]
            needed = [store.entry(other) for other in run.recipe.needs(name)]
            stamp = _stamp([corpus_stamp, run.language, run.sets, table, inputs, needed])
            if name in run.only or not (run.only or store.stamps.get(name) == stamp):
                store.put(_make(name, job, run.recipe), {name: stamp})
    _publish(run, store)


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


def _encoded_corpus(run: TrainingRun, stamp: str, executor: Executor) -> Corpus:
    folder = run.work / "corpus"
    stamp_file = folder / "stamp"
    if not (stamp_file.exists() and stamp_file.read_text() == stamp):
        stamp_file.unlink(missing_ok=True)
        read_corpus(run.sources, executor, language(run.language).token).save(folder)
        stamp_file.write_text(stamp)
    return Corpus.load(folder)


def _publish(run: TrainingRun, store: "_PartStore") -> None:
    about = {
        "language": run.language,
        "recipe": run.recipe.content,
        "sources": [{"name": source.name, "bytes": source.size} for source in run.sources],
    }
    wanted = {"cohorts", *run.recipe.parts}
    write_pack(run.out, about, {name: part for name, part in _parts(Pack(store.folder)).items() if name in wanted})
    for report in sorted((run.work / "reports").glob("*")):
        shutil.copyfile(report, run.out / report.name)


class _PartStore:
    """The pack of the parts that have been made so far, and the stamp of each."""

    def __init__(self, folder: Path, language: str) -> None:
        self.folder, self._language = folder, language
        manifest = Pack(folder).manifest if (folder / MANIFEST).exists() else {}
        self.stamps: dict[str, str] = manifest.get("stamps", {})
        self.put({}, {})

    def entry(self, name: str) -> Any:
        """Tells one part from any other, since arrays are named after their checksums."""
        return self._entries().get(name)

    def put(self, parts: Mapping[str, Part], stamps: Mapping[str, str]) -> None:
        self.stamps |= stamps
        write_pack(self.folder, {"language": self._language, "stamps": self.stamps}, parts, keep=self._entries())

    def adopt(self, pack: Pack) -> None:
        self.put({name: part for name, part in _parts(pack).items() if name not in self._entries()}, {})

    def _entries(self) -> dict[str, Any]:
        return Pack(self.folder).parts if (self.folder / MANIFEST).exists() else {}


def _parts(pack: Pack) -> dict[str, Part]:
    return {name: pack.part(name, entry["version"]) for name, entry in pack.parts.items()}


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


def _stamp(ingredients: object) -> str:
    return hashlib.sha256(json.dumps(ingredients, sort_keys=True, default=str).encode()).hexdigest()
