"""The sheet on which flags are labelled. What each of its lines stands for is kept in a file beside it."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from pathlib import Path

from eigenword.errors import EigenwordError
from eigenword.evaluation.verdicts.pooling import PooledFlag
from eigenword.evaluation.verdicts.showing import shown
from eigenword.markup import parse
from eigenword.training.data.collection import LABELS, MinimalEdit, VerdictKey

_UNLABELLED = "?"
_LABEL_OF = {spelling: label for label in LABELS for spelling in (label, label[0])}
_INSTRUCTIONS = (
    f"# Replace each {_UNLABELLED} by a label or its first letter: {', '.join(LABELS)}. See docs/collection.md.\n"
)


def write_sheet(path: Path, flags: Iterable[PooledFlag]) -> int:
    """Returns the number of lines. Flags that look alike share one, and the order of their digests shuffles them."""
    lines: dict[str, str] = {}
    keys: dict[str, list[VerdictKey]] = defaultdict(list)
    for document, of_document in groupby(flags, lambda flag: flag.document):
        passages = parse(document.text, document.syntax)
        for flag in of_document:
            line = "\t".join(shown(flag, passages))
            digest = hashlib.sha256(line.encode()).hexdigest()[:10]
            lines[digest] = f"{_UNLABELLED}\t{digest}\t{line}\n"
            keys[digest].append(flag.key)
    path.parent.mkdir(parents=True, exist_ok=True)
    _keys_file(path).write_text(json.dumps(keys), encoding="utf-8")
    path.write_text(_INSTRUCTIONS + "".join(lines[digest] for digest in sorted(lines)), encoding="utf-8")
    return len(lines)


def read_sheet(path: Path) -> dict[VerdictKey, str]:
    """The labels that have been filled in."""
    return dict(_labelled(path))


def has_unrecorded_labels(path: Path, recorded: Mapping[VerdictKey, str]) -> bool:
    return path.exists() and not read_sheet(path).keys() <= recorded.keys()


def _labelled(path: Path) -> Iterator[tuple[VerdictKey, str]]:
    lines = path.read_text(encoding="utf-8-sig", errors="replace").split("\n")
    try:
        keys = json.loads(_keys_file(path).read_bytes())
    except ValueError as error:
        raise EigenwordError(f"{_keys_file(path)}: not the keys of a sheet: {error}") from error
    for number, line in enumerate(lines, 1):
        label, digest, *_ = (cell.strip() for cell in f"{line}\t".split("\t"))
        if not line.strip() or line.startswith("#") or label == _UNLABELLED:
            continue
        if label not in _LABEL_OF:
            raise EigenwordError(f"{path}:{number}: the label {label[:20]!r} is not one of {', '.join(LABELS)}")
        if digest not in keys:
            raise EigenwordError(f"{path}:{number}: {_keys_file(path).name} knows no flag {digest!r}")
        for source, version, file, edit in keys[digest]:
            yield VerdictKey(source, version, file, MinimalEdit(*edit)), _LABEL_OF[label]


def _keys_file(sheet: Path) -> Path:
    return sheet.with_suffix(".keys.json")
