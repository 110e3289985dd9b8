"""The masked model's answers, kept in the work folder, since they take far longer than all else in a calibration."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from eigenword.masked.hub import download
from eigenword.pack import Part
from eigenword.runtime import session
from eigenword.training.job import Job

if TYPE_CHECKING:
    from eigenword.masked.model import MaskedModel


@contextmanager
def remembering_model(job: Job, name: str, edits: Part | None = None) -> Iterator["MaskedModel"]:
    """The model of that name, fetched if need be. What it answers is saved even if the run is interrupted."""
    folder = download(name)
    from eigenword.masked.encoder import MaskedInput
    from eigenword.masked.model import MaskedModel

    model = MaskedModel(folder, edits)
    file = job.cache / f"answers-{folder.name}-{'int8' if session.is_usable() else 'float'}.npz"
    model.remembered = 1 << 30
    if file.exists():
        with np.load(file) as saved:
            questions = (
                MaskedInput(tuple(pieces), place) for pieces, place in json.loads(saved["questions"].tobytes())
            )
            model.answers.update(zip(questions, saved["answers"], strict=True))
    known = len(model.answers)
    try:
        yield model
    finally:
        if len(model.answers) > known:
            _save(model, file)


def _save(model: "MaskedModel", file: Path) -> None:
    questions = np.frombuffer(json.dumps(list(model.answers)).encode(), np.uint8)
    file.parent.mkdir(exist_ok=True)
    draft = file.with_suffix(".draft.npz")
    np.savez(draft, questions=questions, answers=np.array(list(model.answers.values())))
    draft.replace(file)
