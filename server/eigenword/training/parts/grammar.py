"""The part `grammar`: a copy of the grammar file, checked for mistakes."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from eigenword.detectors.parsing.detector import VERSION, parse_file
from eigenword.errors import EigenwordError
from eigenword.pack import Part
from eigenword.training.job import Job


@dataclass(frozen=True, kw_only=True)
class GrammarSettings:
    file: str


def train(job: Job, settings: GrammarSettings) -> Part:
    file = job.home / settings.file
    try:
        data = file.read_bytes()
    except OSError as error:
        raise EigenwordError(f"{file}: {error.strerror}") from error
    parse_file(data, str(file))
    return Part(VERSION, {"text": np.frombuffer(data, np.uint8)}, {"file": Path(file).name})
