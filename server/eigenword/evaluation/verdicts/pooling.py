"""The flags that a checker raises in the collection's documents, and the file that keeps them for scoring again."""

import json
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from eigenword.checker import Checker
from eigenword.errors import EigenwordError
from eigenword.training.data.collection import SourceDocument, VerdictKey, minimal_edit

_FORMAT = 1


@dataclass(frozen=True)
class PooledFlag:
    """A finding with its first replacement, which is the one that is judged."""

    document: SourceDocument
    start: int
    end: int
    replacement: str
    likelihood: float
    kind: str
    safe: bool

    @property
    def key(self) -> VerdictKey:
        return self.document.key(minimal_edit(self.document.text, self.start, self.end, self.replacement))


def pool(
    checker: Checker, documents: Iterable[SourceDocument], least: float, kinds: Collection[str] | None
) -> list[PooledFlag]:
    """A finding that suggests nothing is given its own text, so that it can be judged too."""
    return [
        PooledFlag(
            document, each.start, each.end, (*each.replacements, each.text)[0], each.likelihood, each.kind, each.safe
        )
        for document in documents
        for each in checker.check(document.text, syntax=document.syntax, threshold=least, kinds=kinds)
    ]


def save_flags(path: Path, documents: Sequence[SourceDocument], flags: Iterable[PooledFlag]) -> None:
    """A document without flags is listed too, which tells it from one that was not checked."""
    rows: dict[str, list[object]] = {_name(document): [] for document in documents}
    for flag in flags:
        rows[_name(flag.document)].append(
            (flag.start, flag.end, flag.replacement, flag.likelihood, flag.kind, flag.safe)
        )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps({"format": _FORMAT, "flags": rows}), encoding="utf-8")


def load_flags(path: Path, documents: Sequence[SourceDocument]) -> list[PooledFlag]:
    try:
        saved = json.loads(path.read_bytes())
        if saved["format"] != _FORMAT:
            raise ValueError(f"its format is {saved['format']}")
        if lacking := [name for name in map(_name, documents) if name not in saved["flags"]]:
            raise EigenwordError(f"{path}: that run did not check {lacking[0]}")
        flags = (PooledFlag(document, *row) for document in documents for row in saved["flags"][_name(document)])
        return [flag for flag in flags if flag.end <= len(flag.document.text)]
    except (ValueError, TypeError, KeyError) as error:
        raise EigenwordError(f"{path}: not a file of flags: {error}") from error


def _name(document: SourceDocument) -> str:
    return f"{document.source.name} {document.source.version} {document.file}"
