"""Our own format: rows of `{"text", "edits": [{"start", "end", "fix": [...]}]}`."""

import json
from collections.abc import Iterable, Iterator

from eigenword.training.data.lines import Line, LineError
from eigenword.training.data.marked.text import Mark, MarkedText, merged

_ORIGIN = ("repo", "commit", "how")


def read(lines: Iterable[Line]) -> Iterator[MarkedText]:
    for line in lines:
        if not line.text.strip():
            continue
        try:
            row = json.loads(line.text)
        except (ValueError, RecursionError) as error:
            raise LineError(line, "not JSON") from error
        if not (isinstance(row, dict) and isinstance(row.get("text"), str) and isinstance(row.get("edits"), list)):
            raise LineError(line, 'a row needs a "text" and a list of "edits"')
        marks = merged(_mark(edit, len(row["text"]), line) for edit in row["edits"])
        yield MarkedText(row["text"], marks, *(str(row.get(key) or "") for key in _ORIGIN))


def as_line(marked: MarkedText) -> str:
    edits = [{"start": start, "end": end, "fix": fixes} for start, end, fixes in marked.marks]
    return json.dumps({"text": marked.text, "edits": edits} | {key: getattr(marked, key) for key in _ORIGIN})


def _mark(edit: object, length: int, line: Line) -> Mark:
    start, end, fix = (edit.get(key) if isinstance(edit, dict) else None for key in ("start", "end", "fix"))
    if not (isinstance(start, int) and isinstance(end, int) and 0 <= start <= end <= length):
        raise LineError(line, 'an edit needs a "start" and an "end" within its text')
    fixes = [fix] if isinstance(fix, str) else fix
    if not (isinstance(fixes, list) and fixes and all(isinstance(each, str) for each in fixes)):
        raise LineError(line, 'an edit needs a "fix": a list of the texts that would mend it')
    return Mark(start, end, tuple(fixes))
