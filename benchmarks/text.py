"""The prose that is measured on."""

from collections.abc import Iterable
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path
from typing import NamedTuple

from eigenword.markup import parse
from eigenword.training.data.lines import read_text

_PACKAGE = "networkx"
"""Its documentation is long enough, is pinned by the extra `benchmark`, and is in no pack's corpus."""
_LEAST_WORDS = 10


class Text(NamedTuple):
    name: str
    paragraphs: Iterable[str]


def of_file(file: Path) -> Text:
    return Text(f"`{file.name}`", filter(None, map(str.strip, read_text(file).split("\n"))))


def of_package() -> Text:
    """The whole paragraphs of the package's docstrings and comments, each once. It is read, never imported."""
    try:
        package = distribution(_PACKAGE)
    except PackageNotFoundError as error:
        raise ValueError(f"name a text, or install {_PACKAGE}, as `make benchmark` does") from error
    files = sorted(file for file in package.files or () if file.suffix == ".py" and "tests" not in file.parts)
    prose = (passage.text for file in files for passage in parse(file.read_text(encoding="utf-8"), "python"))
    whole = (text for text in prose if len(text.split()) >= _LEAST_WORDS and text[0].isupper() and text.endswith("."))
    return Text(f"the docstrings of {_PACKAGE} {package.version}", dict.fromkeys(whole))
