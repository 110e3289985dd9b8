"""The smallest real model that fits, for the tests of the second opinion. It is downloaded once, to the usual cache."""

import subprocess
import sys
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import pytest

NAME = "distilbert/distilbert-base-uncased"
HAS_EXTRA = all(map(find_spec, ("huggingface_hub", "safetensors", "tokenizers")))


def small_model() -> Path:
    return fetched(NAME)


@cache
def fetched(name: str) -> Path:
    if not HAS_EXTRA:
        pytest.skip("the extra 'deep' is absent; `make test-deep` installs it and downloads two models, 770 MB in all")
    from eigenword.masked.hub import downloaded

    if not downloaded(name):
        subprocess.run([sys.executable, "-m", "eigenword", "download", name], check=True, timeout=1800)
    return downloaded(name)
