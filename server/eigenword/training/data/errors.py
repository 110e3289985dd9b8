"""Real writers' errors, from rows of `{"text", "edits": [{"start", "end", "fix": [...]}]}`."""

import json
import lzma
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from eigenword.errors import EigenwordError
from eigenword.text.tokens import TOKEN, fold


class Mistake(NamedTuple):
    """Folded tokens from `start` on, and what they were mended to. Several tokens are joined by spaces."""

    start: int
    typed: str
    meant: str


@dataclass(frozen=True)
class MarkedSentence:
    text: str
    mended: str
    tokens: list[str]
    mistakes: list[Mistake]
    origin: str
    """Sentences of one origin, such as a commit, are no independent evidence of how common a slip is."""


def read_error_corpus(file: Path, token: re.Pattern[str] = TOKEN) -> list[MarkedSentence]:
    try:
        data = lzma.decompress(file.read_bytes()) if file.suffix == ".xz" else file.read_bytes()
        return [
            _marked(json.loads(line), str(number), token)
            for number, line in enumerate(data.splitlines())
            if line.strip()
        ]
    except (OSError, lzma.LZMAError, ValueError, LookupError, TypeError) as error:
        raise EigenwordError(f"{file}: cannot read this error corpus: {error}") from error


def _marked(row: dict[str, Any], number: str, token: re.Pattern[str]) -> MarkedSentence:
    text = mended = row["text"]
    for edit in sorted(row["edits"], key=lambda edit: -edit["start"]):
        mended = mended[: edit["start"]] + edit["fix"][0] + mended[edit["end"] :]
    tokens = token.findall(text)
    return MarkedSentence(text, mended, tokens, list(_mistakes(row, tokens, token)), row.get("commit", number))


def _mistakes(row: dict[str, Any], tokens: list[str], token: re.Pattern[str]) -> Iterator[Mistake]:
    forms = [fold(each) for each in tokens]
    for edit in row["edits"]:
        changed = row["text"][: edit["start"]] + edit["fix"][0] + row["text"][edit["end"] :]
        typed, meant, start = forms, [fold(each) for each in token.findall(changed)], 0
        while start < min(len(typed), len(meant)) and typed[start] == meant[start]:
            start += 1
        typed, meant = typed[start:], meant[start:]
        while typed and meant and typed[-1] == meant[-1]:
            typed.pop()
            meant.pop()
        if typed or meant:
            yield Mistake(start, " ".join(typed), " ".join(meant))
