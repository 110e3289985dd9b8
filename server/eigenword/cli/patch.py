"""Fixes as a unified diff of the file's own bytes, so that `git apply` takes it whatever the encoding."""

import os
import re
import sys
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate
from pathlib import Path

from eigenword.cli.places import name_in_repository
from eigenword.cli.terminal import paint, printable, wants_colour
from eigenword.workspace.files import ByteEdit, splice

_CONTEXT = 3
_LINE = re.compile(rb"[^\n]*\n|[^\n]+")
_NEEDS_QUOTING = re.compile(rb'[^ -~]|["\\]')
_STYLES = {"-": "31", "+": "32", "@": "36"}


@dataclass
class _Hunk:
    """Lines `first` up to `last`, counted from 0, and the edits within them."""

    first: int
    last: int
    edits: list[ByteEdit]


def write_patch(file: Path, data: bytes, edits: Sequence[ByteEdit]) -> None:
    """A terminal is shown the patch as text. Anything else gets the exact bytes."""
    from_top = name_in_repository(file)
    lines = patch_lines(from_top or _name_from_here(file), data, edits, is_from_top=bool(from_top))
    if not sys.stdout.isatty():
        sys.stdout.buffer.writelines(lines)
        return
    for line in lines:
        text = printable(line.replace(b"\0", b"").rstrip(b"\r\n").decode(errors="backslashreplace").expandtabs())
        print(paint(text, _STYLES.get(text[:1], "") if wants_colour(sys.stdout) else ""))


def _name_from_here(file: Path) -> str:
    try:
        return Path(os.path.relpath(file)).as_posix()
    except ValueError:  # on another drive, from whose top the patch then applies
        return file.relative_to(file.anchor).as_posix()


def patch_lines(name: str, data: bytes, edits: Sequence[ByteEdit], is_from_top: bool = False) -> Iterator[bytes]:
    """Under git's own heading, a name starts from the top of the repository wherever the patch is applied."""
    lines = _LINE.findall(data)
    starts = [0, *accumulate(map(len, lines))]
    old_name, new_name = _quoted(f"a/{name}"), _quoted(f"b/{name}")
    if is_from_top:
        yield b"diff --git %s %s\n" % (old_name, new_name)
    end = b"\t\n" if " " in name else b"\n"
    yield from (b"--- " + old_name + end, b"+++ " + new_name + end)
    shift = 0
    for hunk in _hunks(edits, starts):
        first, last = max(0, hunk[0].first - _CONTEXT), min(len(lines), hunk[-1].last + _CONTEXT)
        body: list[bytes] = []
        position, growth = first, 0
        for change in hunk:
            new = _LINE.findall(splice(data, change.edits, starts[change.first], starts[change.last]))
            body += [b" " + line for line in lines[position : change.first]]
            body += [b"-" + line for line in lines[change.first : change.last]] + [b"+" + line for line in new]
            position, growth = change.last, growth + len(new) - (change.last - change.first)
        yield b"@@ -%d,%d +%d,%d @@\n" % (first + 1, last - first, first + 1 + shift, last - first + growth)
        shift += growth
        for line in body + [b" " + line for line in lines[position:last]]:
            yield from [line] if line.endswith(b"\n") else [line + b"\n", b"\\ No newline at end of file\n"]


def _hunks(edits: Sequence[ByteEdit], starts: Sequence[int]) -> list[list[_Hunk]]:
    hunks: list[list[_Hunk]] = []
    for edit in edits:
        first, last = bisect_right(starts, edit[0]) - 1, min(bisect_right(starts, edit[1]), len(starts) - 1)
        previous = hunks[-1][-1] if hunks else None
        if previous and first <= previous.last:
            previous.last = last
            previous.edits.append(edit)
        elif previous and first - previous.last <= 2 * _CONTEXT:
            hunks[-1].append(_Hunk(first, last, [edit]))
        else:
            hunks.append([_Hunk(first, last, [edit])])
    return hunks


def _quoted(name: str) -> bytes:
    """As git writes a name: odd bytes in octal between quotes."""
    raw = os.fsencode(name)
    escaped = _NEEDS_QUOTING.sub(lambda match: b"\\%03o" % ord(match[0]), raw)
    return raw if escaped == raw else b'"' + escaped + b'"'
