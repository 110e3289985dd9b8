"""The file of verdicts: a label for each edit that was ever suggested and judged."""

import json
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from eigenword.errors import EigenwordError
from eigenword.training.data.collection.edits import MinimalEdit

RIGHT, FALSE_ALARM = "right", "false alarm"
LABELS = (RIGHT, "wrong fix", "taste", FALSE_ALARM)
_HEADER = ["# eigenword verdicts, format 1", "source\tversion\tfile\tstart\tend\told\tnew\tlabel"]


class VerdictKey(NamedTuple):
    source: str
    version: str
    file: str
    edit: MinimalEdit


def read_verdicts(path: Path) -> dict[VerdictKey, str]:
    try:
        lines = path.read_text(encoding="utf-8", errors="replace").removesuffix("\n").split("\n")
    except OSError as error:
        raise EigenwordError(f"{path}: {error.strerror}") from error
    if lines[: len(_HEADER)] != _HEADER:
        raise EigenwordError(f"{path}: it does not begin with “{_HEADER[0]}” and the names of the columns")
    verdicts: dict[VerdictKey, str] = {}
    for number, line in enumerate(lines[len(_HEADER) :], len(_HEADER) + 1):
        try:
            source, version, file, start, end, old, new, label = line.split("\t")
            key = VerdictKey(source, version, file, MinimalEdit(int(start), int(end), json.loads(old), json.loads(new)))
        except ValueError as error:
            raise EigenwordError(f"{path}:{number}: not a verdict: {error}") from error
        if label not in LABELS:
            raise EigenwordError(f"{path}:{number}: the label {label!r} is not one of {', '.join(LABELS)}")
        if verdicts.setdefault(key, label) != label:
            raise EigenwordError(f"{path}:{number}: an earlier line gives this edit another label")
    return verdicts


def write_verdicts(path: Path, verdicts: Mapping[VerdictKey, str]) -> None:
    """Sorted, so that a change shows as a small diff. The texts are JSON strings, which keeps their spaces in view."""
    lines = list(_HEADER)
    for (source, version, file, edit), label in sorted(verdicts.items()):
        old, new = (json.dumps(text, ensure_ascii=False) for text in (edit.old, edit.new))
        lines.append(f"{source}\t{version}\t{file}\t{edit.start}\t{edit.end}\t{old}\t{new}\t{label}")
    draft = path.with_suffix(".unfinished")
    draft.write_text("\n".join(lines) + "\n", encoding="utf-8", newline="\n")
    draft.replace(path)
