"""What decides a document's findings, as one digest. It is made without loading numpy or a pack."""

import hashlib
import json
import os
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

from eigenword.detectors.spelling.hunspell import files_for
from eigenword.errors import EigenwordError
from eigenword.folders import MANIFEST, PACKAGE, shipped_folder
from eigenword.runtime import session
from eigenword.workspace.config import Config

_LARGEST_READ = 16_000_000
"""A larger file, such as a model's weights, is known by its place, size and time."""


def key_of(text: str, syntax: str, config: Config, judge: str | None) -> str | None:
    """None where a pack or the model cannot be made out. The check will then say why."""
    checker = _of_checker(config.language, config.packs, judge, config.deep and judge is None, config.model)
    if checker is None:
        return None
    kinds = None if config.kinds is None else sorted(config.kinds)
    digest = hashlib.sha256(json.dumps([checker, syntax, config.quotations, config.threshold, kinds]).encode())
    digest.update(text.encode("utf-8", "surrogatepass"))
    return digest.hexdigest()


@cache
def _of_checker(
    language: str, packs: tuple[Path, ...], judge: str | None, deep: bool, model: Path | None
) -> str | None:
    facts: list[object] = [_of_program(), language, judge]
    try:
        folders = [*filter(None, [shipped_folder(language)]), *packs]
        parts = [json.loads((folder / MANIFEST).read_bytes())["parts"] for folder in folders]
        facts += map(_of_pack, folders, parts)
        if deep:
            from eigenword.masked.hub import FILES, model_folder

            folder = model_folder(parts[0]["deep"]["settings"]["model"], model, language)
            facts.append(_of_files(folder / name for name in FILES))
    except (EigenwordError, OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError):
        return None
    return hashlib.sha256(json.dumps(facts).encode()).hexdigest()


@cache
def _of_program() -> list[object]:
    """The source itself, since an installation from git can change while its version stays."""
    files = (Path(folder, name) for folder, _, names in os.walk(PACKAGE) for name in names)
    sources = [file for file in files if file.name.endswith((".py", "licences.bin"))]
    return [sys.version_info[:2], session.is_wanted(), _of_files(sorted(sources, key=str))]


def _of_pack(folder: Path, parts: dict[str, Any]) -> list[object]:
    """An array's name holds its checksum. Meanings and a parser's grammar are text that a user may edit."""
    files = sorted(folder.iterdir())
    arrays = [file.stat().st_size for file in files if file.suffix == ".bin"]
    texts = [file for file in files if file.suffix == ".txt" or file.name == MANIFEST]
    if "grammar" in parts:
        texts.append(folder / parts["grammar"]["settings"]["file"])
    locales = parts["spelling"]["settings"].get("hunspell", ()) if "spelling" in parts else ()
    return [arrays, _of_files(texts), _of_files(files_for(locales))]


def _of_files(files: Iterable[Path]) -> str:
    digest = hashlib.sha256()
    for file in files:
        try:
            status = file.stat()
            is_large = status.st_size > _LARGEST_READ
            data = os.fsencode(f"{file.resolve()} {status.st_mtime_ns}") if is_large else file.read_bytes()
        except OSError:
            continue
        digest.update(os.fsencode(f"{file.name} {status.st_size} ") + data)
    return digest.hexdigest()
