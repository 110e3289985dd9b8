"""The part `grammar`: a copy of the grammar file, checked for mistakes."""

from pathlib import Path

import numpy as np

from eigenword.detectors.parsing.detector import VERSION, parse_file
from eigenword.errors import EigenwordError
from eigenword.pack import Part
from eigenword.training.job import Job, Settings


def train(job: Job, settings: Settings) -> Part:
    if "spelling" not in job.recipe:
        raise EigenwordError("the recipe's [grammar] needs the dictionary that [spelling] makes")
    file = job.home / settings["file"]
    try:
        data = file.read_bytes()
    except OSError as error:
        raise EigenwordError(f"{file}: {error.strerror}") from error
    parse_file(data, str(file))
    return Part(VERSION, {"text": np.frombuffer(data, np.uint8)}, {"file": Path(file).name})
